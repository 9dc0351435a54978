import "./lists.css";
import { useEffect, useState } from "preact/hooks";
import { plural } from "../lib/format.js";
import { models } from "../state/catalog.js";
import { current, EXAMPLE_ID, model } from "../state/document.js";
import { showError } from "../state/notices.js";
import { openBlank, switchTo } from "../state/open.js";
import { listDocuments } from "../state/records.js";
import { forget, load, saveNow, storageTrouble } from "../state/saving.js";
import { Button, Dialog } from "../ui/index.js";

/** @typedef {import("../state/records.js").Summary} Summary */

/** @param {Summary} summary */
function describe({ model, jobs, updated }) {
  const when = new Date(updated).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return [models.find(({ name }) => name === model)?.title ?? model, plural(jobs, "job"), when].join(" · ");
}

/** The list of saved instances. @param {{onClose: () => void}} props */
export function Saved({ onClose }) {
  const [summaries, setSummaries] = useState(/** @type {Summary[] | null} */ (null));
  const [doomed, setDoomed] = useState("");

  async function refresh() {
    saveNow();
    const all = await listDocuments().catch(() => []);
    setSummaries(all.filter(({ id }) => !id.startsWith(EXAMPLE_ID)));
  }
  useEffect(() => void refresh(), []);

  /** @param {string} id */
  async function open(id) {
    onClose();
    if (id === current.value.id) return;
    const document = await load(id);
    if (document) switchTo(document);
    else showError("That instance is no longer there: it was deleted in another tab.");
  }

  /** @param {Summary} summary */
  function actions({ id, name }) {
    if (id === current.value.id) return <span class="badge">Open now</span>;
    if (id !== doomed)
      return (
        <Button
          variant="quiet"
          icon="trash"
          title={`Delete ${name || "Untitled"}`}
          onClick={() => setDoomed(id)}
        />
      );
    return (
      <Button small class="danger" onClick={() => forget(id).then(refresh)} onBlur={() => setDoomed("")}>
        Delete for good
      </Button>
    );
  }

  function startEmpty() {
    openBlank(model.value.name);
    onClose();
  }

  const footer = (
    <Button icon="plus" onClick={startEmpty}>
      New instance
    </Button>
  );
  return (
    <Dialog title="Saved instances" onClose={onClose} footer={footer}>
      <p class={storageTrouble.value ? "callout danger" : "muted"}>
        {storageTrouble.value || "Whatever you open or edit is kept in this browser as you go."}
        {summaries?.length === 0 && " There is nothing here yet."}
      </p>
      <ul class="saved-list">
        {summaries?.map((summary) => (
          <li key={summary.id}>
            <button type="button" onClick={() => open(summary.id).catch(showError)}>
              <b>{summary.name || "Untitled"}</b>
              <span class="muted">{describe(summary)}</span>
            </button>
            {actions(summary)}
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
