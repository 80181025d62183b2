// PyScript imports this in its worker in place of pyodide.mjs. It starts every download at once,
// reports progress, and hands back a Pyodide that holds NumPy and Centrode.
import { Downloads } from "./downloads.js";
import "../no-database.js";
import { inflate, install } from "./packs.js";

export const version = "centrode";

/** @param {object} options */
export async function loadPyodide(options) {
  const downloads = await Downloads.open();
  // These are small, and nothing can be compiled without them, so they queue first.
  const modules = Promise.all(["pyodide.js", "pyodide.asm.js"].map((name) => import(downloads.url(name))));
  const lock = fetch(downloads.url("pyodide-lock.json")).then((response) => response.text());
  const own = ["pyodide.asm.wasm", "python_stdlib.zip"].map((name) => ({
    url: downloads.url(name),
    ...downloads.start(name),
  }));
  const packs = ["pyscript.pack", "numpy.pack", "centrode.pack"].map((name) => downloads.start(name));

  // Pyodide fetches its own two files by URL, and must get the downloads already under way.
  const networkFetch = globalThis.fetch;
  globalThis.fetch = (resource, init) => {
    const started = own.find(({ url }) => url === String(resource));
    return started ? started.response.then(typed) : networkFetch(resource, init);
  };

  async function boot() {
    const [loader, engine] = await modules;
    return loader.loadPyodide({
      ...options,
      indexURL: new URL(".", downloads.url("pyodide.js")).href,
      lockFileContents: await lock,
      createPyodideModule: engine.default,
    });
  }

  const [pyodide, contents] = await Promise.all([
    boot(),
    Promise.all(packs.map(({ response, done }) => done.then(() => response).then(inflate))),
    ...own.map(({ done }) => done),
  ]);
  globalThis.fetch = networkFetch;
  own.length = 0;
  contents.forEach((pack, index) => install(pyodide, pack, index ? undefined : pyodide.FS.cwd()));
  packs.length = contents.length = 0;
  pyodide.runPython("import gc; gc.disable()"); // Imports make no garbage; worker.py turns it on.
  // py/centrode/web/worker.py exports this. Other requests are answered while it downloads.
  /** @type {any} */ (globalThis).installLibrary = async (/** @type {string} */ name) => {
    const { response, done } = downloads.start(`${name}.pack`);
    install(pyodide, await done.then(() => response).then(inflate));
  };
  return pyodide;
}

/**
 * Browsers compile WebAssembly only under its own type, which some servers do not know.
 * @param {Response} response
 */
function typed(response) {
  const headers = { "Content-Type": "application/wasm" };
  const mistyped = response.url.endsWith(".wasm")
    && response.headers.get("Content-Type") !== headers["Content-Type"];
  return mistyped ? new Response(response.body, { headers, status: response.status }) : response;
}
