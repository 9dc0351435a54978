/** Studies: edit a plan, supply its files, run it. */

import { useRef } from "preact/hooks";
import { toBase64 } from "../../files/base64.js";
import { download } from "../../lib/download.js";
import { models } from "../../state/catalog.js";
import { model } from "../../state/document.js";
import { Button, Card, Labelled, Menu } from "../../ui/index.js";
import { Drafts, useDraft } from "../drafts.js";
import { BringBack, JobStatus, RunButton } from "../parts.jsx";
import { Findings } from "./Findings.jsx";
import { job, progress, report, runStudy, supplied } from "./study.js";

const MAX_PLAN_BYTES = 1e6;
const MAX_FILES_BYTES = 50e6;

const plans = new Drafts(
  "plan",
  (name) => import(`../../../../docs/plans/${name}.json`, { with: { type: "text" } }),
);

/** @param {File[]} files */
async function addFiles(files) {
  if (files.reduce((sum, file) => sum + file.size, 0) > MAX_FILES_BYTES) {
    throw new Error(`These files hold over ${MAX_FILES_BYTES / 1e6} MB: run this study with the command.`);
  }
  for (const file of files) {
    const content = toBase64(new Uint8Array(await file.arrayBuffer()));
    supplied.value = { ...supplied.value, [file.name]: content };
  }
}

export function Studies() {
  const { name } = model.value;
  const plan = useDraft(plans, name);
  if (plan === undefined) return null;
  /** @param {File[]} files */
  const openPlan = async ([file]) => {
    if (file.size > MAX_PLAN_BYTES) throw new Error(`${file.name} is too large to be a plan.`);
    plans.replace(name, await file.text());
  };
  const papers = models.map((each) => ({
    label: each.title,
    onSelect: () => plans.reset(name, each.name),
  }));
  const actions = (
    <>
      <BringBack drafts={plans} model={name} />
      <Menu label="A paper's plan" items={papers} />
    </>
  );
  const names = Object.keys(supplied.value);
  return (
    <>
      <Card title="Study" actions={actions}>
        <div class="stack">
          <p class="muted">
            A plan runs each algorithm, at each ε, on generated families or your own files, over sizes and
            seeds. The same plan runs with <code>makespan study plan.json --out results</code>.
          </p>
          <Labelled label="Plan (JSON)">
            <textarea
              class="lab-plan"
              rows={16}
              spellcheck={false}
              value={plan}
              onInput={({ currentTarget }) => plans.set(name, currentTarget.value)}
            />
          </Labelled>
          <div class="row">
            <RunButton job={job} onRun={() => runStudy(plan)}>
              {job.stopped.value ? "Go on with the study" : "Run the study"}
            </RunButton>
            <FileButton label="Open a plan" onFiles={openPlan} />
            <Button onClick={() => download("plan.json", plan, "application/json")}>Save the plan</Button>
            <FileButton label="Add files" multiple onFiles={addFiles} />
          </div>
          {names.length > 0 && (
            <div class="row">
              <p class="muted">Files that the plan may name: {names.join(", ")}</p>
              <Button small variant="quiet" onClick={() => (supplied.value = {})}>
                Remove them
              </Button>
            </div>
          )}
          {job.doing.value && (
            <progress
              aria-label="Runs done"
              value={progress.value.finished}
              max={progress.value.total || 1}
            />
          )}
          <JobStatus job={job} />
        </div>
      </Card>
      {report.value && <Findings report={report.value} />}
    </>
  );
}

/** @param {{label: string, multiple?: boolean, onFiles: (files: File[]) => Promise<void>}} props */
function FileButton({ label, multiple, onFiles }) {
  const input = useRef(/** @type {HTMLInputElement | null} */ (null));
  /** @param {{currentTarget: HTMLInputElement}} event */
  const take = ({ currentTarget }) => {
    const files = [...(currentTarget.files ?? [])];
    currentTarget.value = "";
    job.clear();
    if (files.length > 0) onFiles(files).catch((error) => job.fail(error));
  };
  return (
    <>
      <Button onClick={() => input.current?.click()}>{label}</Button>
      <input ref={input} type="file" hidden aria-label={label} multiple={multiple} onChange={take} />
    </>
  );
}
