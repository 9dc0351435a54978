import { download } from "../lib/download.js";
import { call } from "../python/client.js";
import { groupingOf, instance, shown, stale } from "../state/document.js";
import { showError } from "../state/notices.js";
import { Menu } from "../ui/index.js";
import { fromBase64 } from "./base64.js";

/** @typedef {import("../types.js").View} View */

const printing = () => import("../print/index.js");

/** What can be made of a schedule: a file with this ending, or something else. @type {{label: string, hint: string, ending?: string, make: (view: View) => Promise<any>}[]} */
const OUTPUTS = [
  {
    label: "Schedule as xlsx",
    hint: "A workbook, one job a row",
    ending: "-schedule.xlsx",
    make: (view) => table(view, "xlsx", ["openpyxl"]),
  },
  {
    label: "Schedule as CSV",
    hint: "The same, as plain text",
    ending: "-schedule.csv",
    make: (view) => table(view, "csv", []),
  },
  {
    label: "Print run sheets…",
    hint: "A page for each machine",
    make: async (view) => (await printing()).printRunSheets(view),
  },
  {
    label: "Chart as PNG",
    hint: "For slides and messages",
    ending: ".png",
    make: async (view) => (await printing()).chartPng(view),
  },
  {
    label: "Chart as SVG",
    hint: "Sharp at any size",
    ending: ".svg",
    make: async (view) => (await printing()).chartSvg(view),
  },
  {
    label: "Result as JSON",
    hint: "The schedule, its bound and gap",
    ending: "-result.json",
    make: async (view) => `${JSON.stringify(view.result)}\n`,
  },
];

export function ExportMenu() {
  const view = stale.value ? null : shown.value;
  const items = OUTPUTS.map(({ label, hint, ending, make }) => ({
    label,
    hint: view ? hint : "Solve first",
    disabled: !view,
    async onSelect() {
      const name = stem();
      try {
        const content = view && (await make(view));
        if (ending) download(name + ending, content);
      } catch (error) {
        showError(error);
      }
    },
  }));
  const jobs = {
    label: "Instance as JSON",
    hint: "The jobs and parameters, to open again",
    onSelect: saveInstance,
  };
  return <Menu label="Export" icon="download" items={[...items, jobs]} />;
}

/** The instance's name, in a form that any file system takes. */
function stem() {
  const words = String(instance.value.name ?? "").match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["makespan"];
  return [...words.join("-").toLowerCase()].slice(0, 60).join("");
}

/** @param {View} view @param {string} format @param {string[]} packages */
async function table(view, format, packages) {
  const request = { instance: instance.value, grouping: groupingOf(view), format };
  return fromBase64((await call("files.write", request, { packages })).data);
}

/** Works without Python and on unfinished work, so that there is always a way to keep it. */
function saveInstance() {
  const { jobs, ...rest } = instance.value;
  const head = JSON.stringify({ version: 1, ...rest }).slice(0, -1);
  const lines = jobs.map((job) => JSON.stringify(job)).join(",\n  ");
  download(`${stem()}.json`, `${head},\n "jobs": [\n  ${lines}\n]}\n`, "application/json");
}
