// What the page says about itself: its state, loading progress, and notices.
import { byId } from "./dom.js";

/** @param {"loading" | "solving" | "ready" | "error"} state */
export function setState(state) {
  document.body.dataset.state = state;
  byId("loading").hidden = state !== "loading";
}

/** @param {boolean} stale Whether the picture belongs to an earlier design. */
export function setStale(stale) {
  document.body.classList.toggle("stale", stale);
  byId("stale").hidden = !stale;
}

/** @param {import("./python.js").Progress} progress */
export function showProgress({ received, expected }) {
  const megabytes = (/** @type {number} */ bytes) => (bytes / 1e6).toFixed(1);
  const bar = byId("progress", HTMLProgressElement);
  if (received < expected) bar.value = received / expected;
  else bar.removeAttribute("value");
  byId("loading-text").textContent = received < expected
    ? `Loading Python: ${megabytes(received)} of ${megabytes(expected)} MB`
    : "Starting Python";
}

/**
 * @param {string} text
 * @param {{retry?: () => void, dismiss?: () => void}} actions
 */
export function showNotice(text, actions) {
  byId("notice-text").textContent = text;
  byId("notice").hidden = false;
  for (const name of /** @type {const} */ (["retry", "dismiss"])) {
    byId(name).hidden = !actions[name];
    byId(name).onclick = () => {
      hideNotice();
      actions[name]?.();
    };
  }
}

export function hideNotice() {
  byId("notice").hidden = true;
}
