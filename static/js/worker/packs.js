// Runs in the worker: unpacks what py/centrode/web/builder/packs.py writes.

/**
 * @param {import("./downloads.js").Downloads} downloads
 * @param {string} name
 */
export async function fetchPack(downloads, name) {
  const { response, done } = downloads.start(`${name}.pack`);
  await done;
  const stream = (await response).body?.pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * @param {any} pyodide
 * @param {Uint8Array} pack
 * @param {string} root
 */
export function install(pyodide, pack, root = pyodide.runPython("import site; site.getsitepackages()[0]")) {
  let offset = pack.indexOf(10) + 1;
  for (const [name, size] of JSON.parse(new TextDecoder().decode(pack.subarray(0, offset)))) {
    const path = `${root}/${name}`;
    pyodide.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    pyodide.FS.writeFile(path, pack.subarray(offset, (offset += size)), { canOwn: true });
  }
  pyodide.runPython("import importlib; importlib.invalidate_caches()");
}
