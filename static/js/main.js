// Builds the page's parts and joins them.
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { Exporter } from "./exporter.js";
import { mount } from "./figures.js";
import { bindFiles } from "./files.js";
import { Gallery } from "./gallery.js";
import { Panel } from "./panel.js";
import { Player } from "./player.js";
import { Plots } from "./plots.js";
import { showDimensions, showFindings, showTeeth } from "./report.js";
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
  const panel = new Panel(catalogue.families, {
    edit(change, intent) {
      if (intent.unfinished && session.engine.running) player.rest();
      session.edit(change, intent);
    },
    switchTo(family) {
      editor.opensNext = true;
      session.switchTo(family);
    },
    adopt: (design) => session.replace({ design }),
  });

  /** @param {Finding} finding */
  function visit({ driver_angle: t = 0, point = [0, 0] }) {
    editor.setActive(false);
    player.seek(t);
    stage.visit(point);
    byId("stage").scrollIntoView({ block: "nearest" });
  }

  /** @type {Session} */
  const session = new Session({
    showScene(scene, isNewDesign) {
      stage.show(scene, isNewDesign);
      plots.show(scene);
      player.show(scene);
      showDimensions(scene.dimensions);
      showTeeth(scene.teeth);
      showFindings(scene.findings, { visit, adopt: (design) => session.replace({ design }) });
    },
    showDesign(answer, isNewDesign) {
      panel.show(answer, isNewDesign);
      gallery.showCredit(answer.link);
      exporter.show(answer);
    },
    showSketch: (answer, isNewDesign) => editor.show(answer, isNewDesign),
    showStep: (share) => exporter.showStep(share),
    wantsPreview: () => exporter.dialog.open,
    showProblem: (problem) => panel.showProblem(problem),
    preset: (link) => gallery.preset(link),
  });
  const editor = new Editor(session, stage, plots, player);
  const exporter = new Exporter(session, stage);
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
  showNotice(`The page could not be loaded (${error.message}). Check the connection, then retry.`, [
    ["Retry", () => location.reload()],
  ]);
});
