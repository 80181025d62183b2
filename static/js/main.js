// Builds the page's parts and joins them.
import { byId } from "./dom.js";
import { mount } from "./figures.js";
import { bindFiles } from "./files.js";
import { Form } from "./form.js";
import { Gallery } from "./gallery.js";
import { Player } from "./player.js";
import { Plots } from "./plots.js";
import { showDimensions, showFindings } from "./report.js";
import { Session } from "./session.js";
import { Stage } from "./stage.js";
import { setState, showNotice } from "./status.js";
import { fetchData } from "./wire.js";

/** @import { Catalogue, Finding } from "./types.js" */

async function start() {
  /** @type {[Catalogue, any]} */
  const [catalogue, figures] = await Promise.all([
    fetchData("catalogue.json"),
    fetchData("figures.json"),
  ]);
  const stage = new Stage(await mount(figures.stage), figures.roles);
  const plots = new Plots((t) => player.seek(t));
  const player = new Player((t, withReadouts) => {
    stage.draw(t);
    plots.draw(t, withReadouts);
  });
  const gallery = new Gallery(catalogue, (link) => session.open(link, {}));
  const form = new Form(byId("fields"), (change, intent) => {
    if (intent.unfinished && session.engine.running) player.rest();
    session.edit(change, intent);
  });
  const family = byId("family", HTMLSelectElement);
  family.append(...catalogue.families.map(({ name, title }) => new Option(title, name)));
  family.onchange = () => session.open(catalogue.families[family.selectedIndex].link, {});

  /** @param {Finding} finding */
  function visit({ driver_angle: t = 0, point = [0, 0] }) {
    player.seek(t);
    stage.visit(point);
    byId("stage").scrollIntoView({ block: "nearest" });
  }

  const session = new Session({
    showScene(scene, isNewDesign) {
      stage.show(scene, isNewDesign);
      plots.show(scene);
      player.show(scene);
      showDimensions(scene.dimensions);
      showFindings(scene.findings, { visit, adopt: (design) => session.replace({ design }) });
    },
    showDesign(answer, isNewDesign) {
      family.value = answer.design?.family;
      byId("summary").textContent = answer.form.summary;
      form.show(answer.form.fields, isNewDesign);
      gallery.showCredit(answer.link);
    },
    showProblem: (problem) => form.showProblem(problem),
    preset: (link) => gallery.preset(link),
  });
  bindFiles(session);
  session.engine.start();
  await session.open(location.hash);
  await plots.mount(figures.plots);
}

// A click outside a dialog or a menu closes it.
addEventListener("click", ({ target }) => {
  if (target instanceof HTMLDialogElement) target.close();
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (target instanceof Node && !menu.contains(target)) menu.removeAttribute("open");
  }
});

start().catch((error) => {
  console.error(error);
  setState("error");
  showNotice(`The page could not be loaded (${error.message}). Check the connection, then retry.`, {
    retry: () => location.reload(),
  });
});
