/**
 * The service worker. It keeps a whole release, so that the site works offline.
 *
 * Files are named by their content, so a page only ever loads files of its own release. The page itself
 * comes from the network when that answers, which picks up a new release at once.
 */

const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const HOME = scope.registration.scope;
/** Other sites may share the origin, and with it the caches. */
const PREFIX = `makespan ${HOME} `;
const PATIENCE_MS = 3000;

async function keepRelease() {
  const cache = await caches.open(PREFIX + RELEASE.name);
  try {
    await Promise.all(
      RELEASE.files.map(async (file) => {
        const response = (await caches.match(file)) ?? (await fetch(file, { cache: "force-cache" }));
        const sound = response.ok ? response : await fetch(file, { cache: "reload" });
        if (!sound.ok) throw new Error(`${file}: ${sound.status}`);
        await cache.put(file, sound);
      }),
    );
  } catch (error) {
    await caches.delete(PREFIX + RELEASE.name);
    throw error;
  }
  await scope.skipWaiting();
}

/** The release before this one stays, for tabs that still run it. */
async function dropOldReleases() {
  const others = (await caches.keys()).filter(
    (key) => key.startsWith(PREFIX) && key !== PREFIX + RELEASE.name,
  );
  await Promise.all(others.slice(0, -1).map((key) => caches.delete(key)));
  await scope.clients.claim();
}

async function page() {
  const options = { cache: /** @type {const} */ ("no-cache"), signal: AbortSignal.timeout(PATIENCE_MS) };
  const text = await fetch(HOME, options)
    .then((response) => (response.ok ? response.text() : RELEASE.page))
    .catch(() => RELEASE.page);
  return new Response(text, { headers: { "Content-Type": "text/html; charset=utf-8" } });
}

scope.addEventListener("install", (event) => event.waitUntil(keepRelease()));
scope.addEventListener("activate", (event) => event.waitUntil(dropOldReleases()));
scope.addEventListener("message", (event) => event.source?.postMessage({ release: RELEASE.name }));
scope.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(HOME)) return;
  const path = request.url.slice(HOME.length).replace(/[?#].*/, "");
  if (request.mode === "navigate" && ["", "index.html"].includes(path)) event.respondWith(page());
  else if (/^(assets|python)\//.test(path)) {
    event.respondWith(caches.match(request, { ignoreVary: true }).then((kept) => kept ?? fetch(request)));
  }
});
