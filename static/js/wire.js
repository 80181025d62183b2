// Reads what py/centrode/web/wire.py writes, from the worker or from the built site.

/** @param {string} text */
export function decode(text) {
  return JSON.parse(text, (_, value) => {
    if (typeof value?.f32 !== "string") return value;
    const characters = atob(value.f32);
    const bytes = new Uint8Array(characters.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
    return new Float32Array(bytes.buffer);
  });
}

/** @param {string} name A file of this version of the site. */
export const appUrl = (name) => new URL(`../${name}`, import.meta.url).href;

/** @param {string} name */
export async function fetchData(name) {
  const response = await fetch(appUrl(name));
  if (!response.ok) throw new Error(`${name}: HTTP ${response.status}`);
  return decode(await response.text());
}
