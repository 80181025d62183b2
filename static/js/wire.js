// Fetches the site's own files, and reads what py/centrode/web/wire.py writes.

/** @param {Uint8Array} bytes A whole buffer. */
export function decode(bytes) {
  const start = bytes.indexOf(10) + 1;
  return JSON.parse(new TextDecoder().decode(bytes.subarray(0, start)), (_, value) => (
    Array.isArray(value?.f32) ? new Float32Array(bytes.buffer, start + value.f32[0], value.f32[1]) : value
  ));
}

/** @param {string} name A file of this version of the site. */
export const appUrl = (name) => new URL(`../${name}`, import.meta.url).href;

/** @param {string} name */
export async function fetchFile(name) {
  const response = await fetch(appUrl(name));
  if (!response.ok) throw new Error(`${name}: HTTP ${response.status}`);
  return response;
}

/** @param {string} name */
export const fetchData = async (name) => (await fetchFile(name)).json();

/** @param {string} name */
export const fetchAnswer = async (name) => decode(new Uint8Array(await (await fetchFile(name)).arrayBuffer()));
