/** Builds the static site in dist/. Every file but index.html and the service worker is named by its content. */

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "./bundle.js";
import { cached, folderDigest, python, ROOT, read, shortDigest, write } from "./files.js";
import { addRuntime } from "./runtime.js";

async function catalog() {
  const script = "web/build/catalog.py";
  const inputs = [folderDigest("pysrc"), folderDigest("web/examples"), read(script)];
  const folder = await cached("examples", inputs, (draft) =>
    writeFileSync(join(draft, "catalog.json"), python(script)),
  );
  return read(folder, "catalog.json").toString();
}

/** @type {import("./files.js").Site} */
const site = new Map();
const worker = await bundle(site, "workers/python.js", { RUNTIME: await addRuntime(site) });
const constants = { CATALOG: await catalog(), PYTHON_WORKER: worker.script };
const main = await bundle(site, "main.jsx", constants, { splitting: true });

const icon = `assets/icon-${shortDigest(read("web/icon.svg"))}.svg`;
site.set(icon, read("web/icon.svg"));
const links = [
  `<link rel="icon" href="${icon}">`,
  `<link rel="stylesheet" href="${main.style}">`,
  ...main.imports.map((path) => `<link rel="modulepreload" href="${path}">`),
  `<script type="module" src="${main.script}"></script>`,
];
const template = read("web/index.html").toString().replace("<!-- assets -->", links.join("\n    "));
const name = shortDigest(template, ...site.keys());
const page = template.replace("<html", `<html data-release="${name}"`);

const release = { name, page, files: [...site.keys()] };
await bundle(site, "workers/offline.js", { RELEASE: release }, { entryNames: "[name]", format: "iife" });
site.set("index.html", page).set(".nojekyll", "");
write(site, join(ROOT, "dist"));
console.log(`Release ${name} is in dist/`);
