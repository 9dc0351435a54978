/** Fetches the rarely used part of Python's standard library at the moment that something imports it. */

const FINDER = `
import sys, zipimport

class RestOfLibrary:
    @staticmethod
    def find_spec(name, path=None, target=None):
        if name not in modules:
            return None
        if not fetch():
            raise ImportError(f"{name} could not be fetched: check the connection", name=name)
        return zipimport.zipimporter("/".join([archive, *name.split(".")[:-1]])).find_spec(name)

modules = frozenset(modules.split())
sys.meta_path.append(RestOfLibrary)
`;
const ARCHIVE = "/lib/rest.zip";

/**
 * @param {import("pyodide").PyodideAPI} pyodide
 * @param {string} url
 * @param {string[]} modules
 */
export function importOnDemand(pyodide, url, modules) {
  let present = false;

  // An import statement cannot wait for a promise, and a worker may block.
  function fetch() {
    if (present) return true;
    const request = new XMLHttpRequest();
    request.open("GET", url, false);
    request.responseType = "arraybuffer";
    try {
      request.send();
    } catch {
      return false;
    }
    present = request.status === 200;
    if (present) pyodide.FS.writeFile(ARCHIVE, new Uint8Array(request.response));
    return present;
  }

  pyodide.runPython(FINDER, {
    globals: pyodide.toPy({ fetch, archive: ARCHIVE, modules: modules.join(" ") }),
  });
}
