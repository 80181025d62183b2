// Runs in the worker: fetches the runtime's files and tells the page how far they are.
import { appUrl, fetchData } from "../wire.js";

const networkFetch = fetch;

export class Downloads {
  #received = 0;
  #expected = 0;
  #reportedAt = 0;

  /** @param {Record<string, {url: string, size: number}>} files */
  constructor(files) {
    this.files = files;
  }

  static async open() {
    return new Downloads(await fetchData("downloads.json"));
  }

  /** @param {string} name */
  url(name) {
    return appUrl(this.files[name].url);
  }

  /**
   * Starts a download. The response can be read at once; `done` settles with its last byte.
   * @param {string} name
   */
  start(name) {
    const { size } = this.files[name];
    if (this.#received >= this.#expected) this.#received = this.#expected = 0;
    this.#expected += size;
    // A worker that started before the service worker did may be out of its reach.
    const response = networkFetch(this.url(name)).catch(async (error) => {
      const stored = await globalThis.caches?.match(this.url(name)).catch(() => undefined);
      return stored ?? Promise.reject(error);
    });
    const done = response.then(async (answer) => {
      const reader = answer.ok && answer.clone().body?.getReader();
      if (!reader) throw new Error(`HTTP ${answer.status}`);
      let count = 0;
      for (let part = await reader.read(); !part.done; part = await reader.read()) {
        count += part.value.length;
        this.#count(part.value.length);
      }
      if (count !== size) throw new Error("incomplete");
    }).catch((error) => {
      this.#received = this.#expected = 0;
      throw new Error(`${name}: ${error.message}`);
    });
    return { response, done };
  }

  /** @param {number} bytes */
  #count(bytes) {
    this.#received += bytes;
    if (this.#received < this.#expected && performance.now() - this.#reportedAt < 80) return;
    this.#reportedAt = performance.now();
    postMessage({ progress: { received: this.#received, expected: this.#expected } });
  }
}
