// Draws a scene at a moment, in the chosen view.
import { byId } from "./dom.js";
import { compose, invert, locate, pose } from "./motion.js";
import { overlays } from "./overlays.js";
import { Painter } from "./painter.js";
import { Viewport } from "./viewport.js";

/** @import { Placement, Scene, View } from "./types.js" */

const WHEELS = /** @type {const} */ (["driver", "driven"]);
const OVERLAYS = /** @type {const} */ (["fan", "orbit", "path"]);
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

  /**
   * @param {import("./figures.js").Mounted} figure
   * @param {import("./painter.js").Roles} roles
   */
  constructor({ document, views }, roles) {
    this.painter = new Painter(document, roles);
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
    const wanted = OVERLAYS.some((name) => this.#shown.has(name));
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
    const { painter } = this;

    for (const name of WHEELS) {
      const { body, open, marks, axle } = scene.wheels[name];
      painter.body(`${name}_${open ? "unclosed" : "body"}`, body, at[name]);
      if (open) painter.line(`${name}_edge`, body[0], at[name]);
      if (marked) painter.line(`${name}_edge`, marks, at[name]);
      painter.line(`${name}_radius`, [...axle, now.radius, 0], camera);
      painter.dots("axles", axle, camera);
    }
    if (marked) this.#drawRolledArcs(scene, camera);
    painter.dots("contact", [now.radius, 0], camera);
    for (const { severity, mark } of scene.findings) {
      if (mark && severity === "fault") painter.dots("flags", mark, at.driven);
    }
    if (this.#overlays) {
      const fixed = at[this.#fixedWheel];
      for (const name of OVERLAYS) if (this.#shown.has(name)) painter.line(name, this.#overlays[name], fixed);
      if (this.#shown.has("fan")) painter.dots("centres", this.#overlays.centres, fixed);
    }
    painter.show();
  }

  /**
   * The stretch of each wheel that has rolled since this lobe began. The two are equally long.
   * @param {Scene} scene
   * @param {Placement} camera
   */
  #drawRolledArcs(scene, camera) {
    const { within, step } = locate(scene, this.#t);
    const inLobe = pose(scene, within);
    for (const name of WHEELS) {
      const arc = scene.wheels[name].lobe.subarray(0, 2 * step + 2);
      this.painter.line("rolled", arc, compose(camera, inLobe[name]));
    }
  }
}
