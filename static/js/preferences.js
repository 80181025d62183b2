// The visitor's own settings. They are a convenience, so the page does without if storage is shut.

/** @param {"theme" | "language"} name */
export function recall(name) {
  try {
    return localStorage.getItem(`centrode.${name}`);
  } catch {
    return null;
  }
}

/**
 * @param {"theme" | "language"} name
 * @param {string} value
 */
export function remember(name, value) {
  try {
    localStorage.setItem(`centrode.${name}`, value);
  } catch {
    // It then holds for this visit only.
  }
}
