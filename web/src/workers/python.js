/** The worker that runs Python. It answers one request at a time; web/src/python/worker.js is the other end. */

import { importOnDemand } from "./library.js";

/** @param {string} path From the site's root. */
const site = (path) => new URL(`../${path}`, import.meta.url).href;

/** @param {string} path */
async function fetchFile(path) {
  const response = await fetch(site(path));
  if (!response.ok) throw new Error(`${path.split("/").pop()} could not be fetched (${response.status})`);
  return response;
}

/** Pyodide only logs a failed download and then waits for ever, so watch its downloads from here. */
function watchDownloads() {
  const plain = self.fetch;
  /** @type {Promise<never>} */
  const failure = new Promise((_, reject) => {
    self.fetch = (resource, options) => {
      const name = String(resource).split("/").pop();
      const response = plain(resource, options);
      response.then(
        ({ ok, status }) => {
          if (ok) postMessage({ type: "loading" });
          else reject(new Error(`${name} could not be fetched (${status})`));
        },
        () => reject(new Error(`${name} could not be fetched`)),
      );
      return response;
    };
  });
  return { failure, end: () => Object.assign(self, { fetch: plain }) };
}

async function readLock() {
  const lock = await (await fetchFile(RUNTIME.lock)).json();
  for (const entry of Object.values(lock.packages)) {
    if (entry.file_name.includes("/")) entry.file_name = site(entry.file_name);
  }
  return lock;
}

async function load() {
  /** @type {Promise<typeof import("pyodide")>} */
  const loader = import(site(`${RUNTIME.pyodide}pyodide.mjs`));
  const [pyodide, wheel] = await Promise.all([
    loader.then(({ loadPyodide, version }) =>
      loadPyodide({
        indexURL: site(RUNTIME.pyodide),
        stdLibURL: site(RUNTIME.coreLibrary),
        lockFileContents: readLock(),
        packageBaseUrl: `https://cdn.jsdelivr.net/pyodide/v${version}/full/`,
      }),
    ),
    fetchFile(RUNTIME.wheel).then((response) => response.arrayBuffer()),
  ]);
  postMessage({ type: "loading" });
  importOnDemand(pyodide, site(RUNTIME.restLibrary), RUNTIME.restModules);
  pyodide.FS.writeFile("/lib/makespan.whl", new Uint8Array(wheel));
  pyodide.runPython("import sys; sys.path.insert(0, '/lib/makespan.whl'); import makespan.bridge.page");
  return { pyodide, handle: pyodide.pyimport("makespan.bridge.handle") };
}

const downloads = watchDownloads();
const started = Promise.race([load(), downloads.failure]).finally(downloads.end);
started.then(
  () => postMessage({ type: "ready" }),
  (error) => postMessage({ type: "failed", text: error.message }),
);

/** @type {Set<string>} */
const installed = new Set();

/** @param {import("pyodide").PyodideAPI} pyodide @param {string[]} packages */
async function install(pyodide, packages) {
  for (const name of packages.filter((each) => !installed.has(each))) {
    try {
      await pyodide.loadPackage("micropip", { messageCallback() {}, errorCallback() {} });
      await pyodide.pyimport("micropip").install(name);
      installed.add(name);
    } catch (error) {
      const cause = String(error)
        .trim()
        .split("\n")
        .findLast((line) => /^[\w.]+(Error|Exception)\b/.test(line));
      const message = `${name} could not be installed${navigator.onLine ? `. ${cause ?? ""}` : ": you are offline."}`;
      return { message, cause: message, job: null, field: "packages", others: [] };
    }
  }
  return null;
}

self.onmessage = async ({ data: { request, packages } }) => {
  const { pyodide, handle } = await started;
  try {
    const error = await install(pyodide, packages);
    const emit = (/** @type {string} */ text) => postMessage({ type: "progress", text });
    postMessage({ type: "reply", text: error ? JSON.stringify({ error }) : handle(request, emit) });
  } catch (error) {
    console.error(error);
    postMessage({ type: "crashed", text: String(error).trim().split("\n").pop() });
  }
};
