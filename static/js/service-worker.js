// Keeps a whole release of the site for use offline. The build puts RELEASE above this text.
//
// A release is used only once every file of it is stored. All but index.html have addresses that
// no other release shares, so a page can only ever get the files of its own release.
/* global RELEASE */

/** @type {any} */
const worker = self;
/** @type {{version: string, sizes: Record<string, number>}} */
// @ts-expect-error The build defines it.
const { version, sizes } = RELEASE;
const SCOPE = worker.registration.scope;
// Copies of the site under one host share its caches, so each names its own.
const PREFIX = `centrode ${SCOPE} `;
const PAGE = new URL("index.html", SCOPE).href;

const ownCaches = async () => (await caches.keys()).filter((name) => name.startsWith(PREFIX));

/** @param {string} url */
async function stored(url) {
  for (const cacheName of url === PAGE ? [PREFIX + version] : await ownCaches()) {
    const response = await caches.match(url, { cacheName });
    if (response) return response;
  }
  return undefined;
}

/**
 * @param {Cache} cache
 * @param {string} path
 */
async function store(cache, path) {
  const url = new URL(path, SCOPE).href;
  if (await cache.match(url)) return; // An interrupted attempt got this far.
  const hashed = path.includes("/");
  const response = (hashed && await stored(url)) || await fetch(url, { cache: hashed ? "default" : "reload" });
  const body = await response.blob();
  // Hosts may add to a page, so that is known by its version and not by its size.
  const right = url === PAGE ? (await body.text()).includes(version) : body.size === sizes[path];
  if (!response.ok || !right) throw new Error(`${path} did not arrive whole`);
  await cache.put(url, new Response(body, { headers: { "Content-Type": response.headers.get("Content-Type") ?? "" } }));
}

async function storeRelease() {
  const cache = await caches.open(PREFIX + version);
  const paths = Object.keys(sizes).values();
  await Promise.all([0, 1, 2].map(async () => {
    for (const path of paths) await store(cache, path);
  }));
  await worker.skipWaiting();
}

/** The last whole release stays too: a page of it may still be open, and want a library. */
async function takeOver() {
  const older = (await ownCaches()).filter((name) => name !== PREFIX + version);
  const marks = await Promise.all(older.map((cacheName) => caches.match(SCOPE, { cacheName })));
  const previous = older.findLast((_, index) => marks[index]);
  await Promise.all(older.filter((name) => name !== previous).map((name) => caches.delete(name)));
  await (await caches.open(PREFIX + version)).put(SCOPE, new Response(version));
  await worker.clients.claim();
}

worker.addEventListener("install", (/** @type {any} */ event) => event.waitUntil(storeRelease()));
worker.addEventListener("activate", (/** @type {any} */ event) => event.waitUntil(takeOver()));
worker.addEventListener("message", (/** @type {MessageEvent} */ event) => event.ports[0]?.postMessage(version));
worker.addEventListener("fetch", (/** @type {any} */ event) => {
  const url = event.request.url.split(/[?#]/)[0];
  if (event.request.method !== "GET" || !url.startsWith(SCOPE)) return;
  event.respondWith(
    stored(url === SCOPE ? PAGE : url).catch(() => undefined).then((found) => found ?? fetch(event.request)),
  );
});
