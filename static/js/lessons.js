// The lesson card. Python checks each task on the solved design.
import { button, byId, element } from "./dom.js";
import { t } from "./language.js";

/** @import { Answer, Lesson } from "./types.js" */

export class Lessons {
  /** @type {number | undefined} */
  current;

  /**
   * @param {Lesson[]} lessons
   * @param {(lesson: Lesson) => void} onStart
   */
  constructor(lessons, onStart) {
    this.lessons = lessons;
    this.onStart = onStart;
    byId("show-lessons").onclick = () => this.start(this.current ?? 0);
    byId("lesson-restart").onclick = () => this.start(this.current ?? 0);
    byId("lesson-next").onclick = () => this.start((this.current ?? 0) + 1);
    byId("lesson-close").onclick = () => {
      this.current = undefined;
      this.render();
      byId("show-lessons").focus();
    };
  }

  /** @param {number} index */
  start(index) {
    this.current = index;
    this.render();
    this.show({});
    this.onStart(this.lessons[index]);
    byId("lesson-title").focus();
  }

  render() {
    const { current, lessons } = this;
    byId("lesson").hidden = current === undefined;
    if (current === undefined) return;
    const { title, paragraphs, task } = lessons[current];
    byId("lesson-title").textContent = t(title);
    byId("lesson-text").replaceChildren(...paragraphs.map((text) => element("p", {}, t(text))));
    byId("lesson-task").textContent = t(task);
    byId("lesson-next").hidden = current === lessons.length - 1;
    byId("lesson-steps").replaceChildren(...lessons.map((lesson, index) => Object.assign(
      button(String(index + 1), () => this.start(index)),
      { title: t(lesson.title), ariaPressed: String(index === current) },
    )));
  }

  /** @param {Pick<Answer, "task">} answer */
  show({ task }) {
    byId("lesson-feedback").textContent = task ? `${task.done ? "✓ " : ""}${task.feedback}` : "";
    byId("lesson").dataset.done = String(Boolean(task?.done));
    byId("lesson-next").classList.toggle("primary", Boolean(task?.done));
  }
}
