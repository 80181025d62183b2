// Draws a scene at a moment, in the chosen view.
import { byId } from "./dom.js";
import { Layers } from "./figures.js";
import { compose, invert, locate, place, pose } from "./motion.js";
import { overlays } from "./overlays.js";
import { Viewport } from "./viewport.js";

/** @import { Placement, Scene, View } from "./types.js" */

const WHEELS = /** @type {const} */ (["driver", "driven"]);
const STILL = { x: 0, y: 0, angle: 0 };

export class Stage {
  /** @type {Scene | undefined} */
  #scene;
  /** @type {View} */
  #view = "axles";
  /** @type {Set<string>} */
  #shown = new Set();
  /** @type {ReturnType<typeof overlays> | undefined} */
  #overlays;
  #t = 0;

  /** @param {import("./figures.js").Mounted} figure */
  constructor({ document, views }) {
    this.layers = new Layers(document);
    this.viewport = new Viewport(views.get("stage"));
    byId("view").onchange = () => this.#readControls(true);
    byId("overlays").onchange = () => this.#readControls(false);
  }

  /**
   * @param {Scene} scene
   * @param {boolean} isNewDesign
   */
  show(scene, isNewDesign) {
    this.#scene = scene;
    this.#readControls(isNewDesign);
  }

  /**
   * Closes in on a point of the frame in which both axles are fixed.
   * @param {[number, number]} point
   */
  visit([x, y]) {
    if (!this.#scene) return;
    const spot = compose(this.#camera(this.#scene), { x, y, angle: 0 });
    this.viewport.fit();
    this.viewport.look(spot.x, spot.y, this.viewport.scale * 5);
  }

  /** @param {boolean} refit */
  #readControls(refit) {
    if (!this.#scene) return;
    this.#view = /** @type {View} */ (byId("view", HTMLSelectElement).value);
    const boxes = [...byId("overlays").querySelectorAll("input")];
    this.#shown = new Set(boxes.filter((box) => box.checked).map((box) => box.name));
    const wanted = ["fan", "orbit", "path"].some((name) => this.#shown.has(name));
    this.#overlays = wanted ? overlays(this.#scene, this.#fixedWheel) : undefined;
    // The overlays reach as far as the rolling wheel does, whichever wheel is drawn still.
    this.viewport.frame(this.#scene.bounds[wanted ? this.#fixedWheel : this.#view], refit);
    this.draw(this.#t);
  }

  get #fixedWheel() {
    return this.#view === "driver" ? "driver" : "driven";
  }

  /**
   * Takes the frame in which both axles are fixed to the frame of the view.
   * @param {Scene} scene
   */
  #camera(scene) {
    if (this.#view === "axles") return STILL;
    return compose(pose(scene, 0)[this.#view], invert(pose(scene, this.#t)[this.#view]));
  }

  /** @param {number} t The driver's angle. */
  draw(t) {
    this.#t = t;
    const scene = this.#scene;
    if (!scene) return;
    const camera = this.#camera(scene);
    const now = pose(scene, t);
    const at = { driver: compose(camera, now.driver), driven: compose(camera, now.driven) };
    const marked = this.#shown.has("marks");

    for (const name of WHEELS) {
      const wheel = scene.wheels[name];
      const rings = wheel.body.map((ring) => place(ring, at[name]));
      this.layers.set(`${name}_body`, [[rings.map((r) => r.xs)]], [[rings.map((r) => r.ys)]]);
      const edges = marked ? [wheel.edge, wheel.marks] : [wheel.edge];
      this.#lines(`${name}_edge`, edges.map((points) => place(points, at[name])));
      this.#lines(`${name}_radius`, [place([...wheel.axle, now.radius, 0], camera)]);
    }
    this.#lines("rolled", marked ? this.#rolledArcs(scene, camera) : []);
    this.#dots("axles", WHEELS.flatMap((name) => scene.wheels[name].axle), camera);
    this.#dots("contact", [now.radius, 0], camera);
    const faults = scene.findings.filter(({ severity }) => severity === "fault");
    this.#dots("flags", faults.flatMap(({ mark }) => [...(mark ?? [])]), at.driven);

    const fixed = at[this.#fixedWheel];
    for (const name of /** @type {const} */ (["fan", "orbit", "path"])) {
      const points = this.#shown.has(name) && this.#overlays?.[name];
      this.#lines(name, points ? [place(points, fixed)] : []);
    }
    this.#dots("centres", (this.#shown.has("fan") && this.#overlays?.centres) || [], fixed);
  }

  /**
   * The stretch of each wheel that has rolled since this lobe began. The two are equally long.
   * @param {Scene} scene
   * @param {Placement} camera
   */
  #rolledArcs(scene, camera) {
    const { within, step } = locate(scene, this.#t);
    const inLobe = pose(scene, within);
    return WHEELS.map((name) => (
      place(scene.wheels[name].lobe.subarray(0, 2 * step + 2), compose(camera, inLobe[name]))
    ));
  }

  /**
   * @param {string} name
   * @param {ReturnType<typeof place>[]} lines
   */
  #lines(name, lines) {
    this.layers.set(name, lines.map((line) => line.xs), lines.map((line) => line.ys));
  }

  /**
   * @param {string} name
   * @param {ArrayLike<number>} points
   * @param {Placement} placement
   */
  #dots(name, points, placement) {
    const { xs, ys } = place(points, placement);
    this.layers.set(name, xs, ys);
  }
}
