// Fetches the site's own files, and reads what py/centrode/web/wire.py writes.

/** @param {Uint8Array} bytes A whole buffer. */
export function decode(bytes) {
  const start = bytes.indexOf(10) + 1;
  return JSON.parse(new TextDecoder().decode(bytes.subarray(0, start)), (_, value) => {
    const [Kind, place] = value?.f32 ? [Float32Array, value.f32] : [Uint8Array, value?.bytes];
    return Array.isArray(place) ? new Kind(/** @type {ArrayBuffer} */ (bytes.buffer), start + place[0], place[1]) : value;
  });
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
