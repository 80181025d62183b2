// The plots against the driver's angle. Their cursor is a DOM element, so that the animation
// never repaints them.
import { byId, element } from "./dom.js";
import { Layers, mount } from "./figures.js";
import { locate } from "./motion.js";

/** @import { Scene } from "./types.js" */

const DEGREE = Math.PI / 180;
/** During a drag the stage comes first: the plots follow this many milliseconds later. */
const LAG = 120;

export class Plots {
  /** @type {Scene | undefined} */
  #scene;
  /** @type {import("./figures.js").Mounted | undefined} */
  #figure;
  #timer = 0;
  #t = 0;

  /** @param {(t: number) => void} onSeek */
  constructor(onSeek) {
    this.panels = [...byId("plots").querySelectorAll("figure")].map((root) => {
      const { plot: name = "", unit = "" } = root.dataset;
      const readout = element("span", { className: "readout" });
      const cursor = element("div", { className: "cursor" });
      const area = element("div", { className: "plot" }, element("div", { id: `figure-${name}` }), cursor);
      root.querySelector("figcaption")?.append(readout);
      root.append(area);
      area.onclick = area.onpointermove = (/** @type {MouseEvent} */ event) => {
        const scale = this.#figure?.views.get(name).frame.x_scale;
        if (!scale || !(event.buttons || event.type === "click")) return;
        const degrees = scale.invert(event.clientX - area.getBoundingClientRect().left);
        onSeek(Math.max(0, Math.min(degrees, scale.source_range.end)) * DEGREE);
      };
      return { name, root, unit, readout, cursor };
    });
  }

  /** @param {Parameters<typeof mount>[0]} figure */
  async mount(figure) {
    this.#figure = await mount(figure);
    for (const view of this.#figure.views.values()) {
      view.repainted.connect(() => this.draw(this.#t, false));
    }
    this.#fill();
  }

  /** @param {Scene} scene */
  show(scene) {
    this.#scene = scene;
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#fill(), LAG);
  }

  #fill() {
    const scene = this.#scene;
    if (!scene || !this.#figure) return;
    const layers = new Layers(this.#figure.document);
    const span = scene.lobesShown * scene.period;
    const range = this.#figure.document.get_model_by_name("driver_angle");
    range.bounds = null; // Or the old bounds would hold the new range back.
    range.setv({ start: 0, end: span / DEGREE });
    range.bounds = [0, span / DEGREE];
    for (const { name, root } of this.panels) {
      const plot = scene.plots[name];
      root.hidden = !plot;
      if (!plot) continue;
      const count = Math.ceil(span / plot.t[plot.t.length - 1] - 1e-4);
      const xs = repeated(plot.t, count, true).map((t) => t / DEGREE);
      const lines = plot.lines.map((line) => repeated(line, count, name === "angle"));
      for (const index of [0, 1]) {
        layers.set(`${name}_${index}`, lines[index] ? { xs: [xs], ys: [lines[index]] } : { xs: [], ys: [] });
      }
      this.#figure.views.get(name).model.y_range.setv(extent(lines));
    }
    this.draw(this.#t, true);
  }

  /**
   * @param {number} t
   * @param {boolean} withReadouts
   */
  draw(t, withReadouts) {
    this.#t = t;
    const scene = this.#scene;
    if (!scene || !this.#figure) return;
    const span = scene.lobesShown * scene.period;
    const degrees = (t > span + 1e-9 ? t % span : t) / DEGREE;
    for (const { name, unit, readout, cursor } of this.panels) {
      const plot = scene.plots[name];
      if (!plot) continue;
      cursor.style.translate = `${this.#figure.views.get(name).frame.x_scale.compute(degrees)}px`;
      if (!plot.lines.length) readout.textContent = "";
      if (!withReadouts || !plot.lines.length) continue;
      const value = locate(plot.t, t)[name === "angle" ? "total" : "read"](plot.lines[0]);
      readout.textContent = value.toFixed(unit ? 1 : 3).replace(/^-(?=[0.]*$)/, "").replace("-", "−") + unit;
    }
  }
}

/**
 * @param {Float32Array} lobe
 * @param {number} count
 * @param {boolean} addsUp Whether each lobe starts where the last one ended.
 */
function repeated(lobe, count, addsUp) {
  const gain = addsUp ? lobe[lobe.length - 1] : 0;
  const all = new Float64Array(lobe.length * count);
  return all.map((_, i) => lobe[i % lobe.length] + gain * Math.floor(i / lobe.length));
}

/** @param {Float64Array[]} lines */
function extent(lines) {
  let [least, greatest] = [Infinity, -Infinity];
  for (const line of lines) {
    for (const value of line) {
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
  }
  const size = Math.max(Math.abs(least), Math.abs(greatest));
  const margin = size < 1e-7 ? 1 : Math.max(0.08 * (greatest - least), 0.02 * size);
  return least > greatest ? {} : { start: least - margin, end: greatest + margin };
}
