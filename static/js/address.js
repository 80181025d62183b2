// Keeps the design in the URL: one history entry to a gesture.

/** Browsers refuse history writes that come much faster than this, in milliseconds. */
const INTERVAL = 350;

export class Address {
  /** @type {unknown} */
  #gesture;
  #writtenAt = -Infinity;
  #timer = 0;
  /** @type {(() => void) | undefined} */
  #postponed;

  /** @param {(link: string) => void} onNavigate */
  constructor(onNavigate) {
    this.onNavigate = onNavigate;
    // By the time of this event, a late write may have put the previous design back in the URL.
    addEventListener("hashchange", ({ newURL }) => this.follow(new URL(newURL).hash));
  }

  /** Opens the design that the browser has gone to. */
  follow(link = location.hash) {
    clearTimeout(this.#timer);
    this.#gesture = this.#postponed = undefined;
    this.onNavigate(link);
  }

  /**
   * @param {string} link
   * @param {unknown} gesture A new one starts a history entry. Without one, this entry is rewritten.
   * @param {boolean} unfinished More is coming, as in a drag, so the write may wait.
   */
  write(link, gesture, unfinished) {
    clearTimeout(this.#timer);
    this.#postponed = () => {
      if (link === location.hash) return;
      // Inside a course page, Back belongs to that page.
      const isNew = window === parent && gesture !== undefined && gesture !== this.#gesture;
      this.#gesture = gesture;
      this.#writtenAt = performance.now();
      try {
        history[isNew ? "pushState" : "replaceState"](null, "", link);
      } catch {
        this.write(link, gesture, true);
      }
    };
    const wait = this.#writtenAt + INTERVAL - performance.now();
    if (unfinished && wait > 0) this.#timer = window.setTimeout(() => this.flush(), wait);
    else this.flush();
  }

  flush() {
    const write = this.#postponed;
    this.#postponed = undefined;
    write?.();
  }
}
