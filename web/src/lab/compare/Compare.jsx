/** Compare: every algorithm on the current instance, their log book, two charts, and an ε sweep. */

import { signal, useSignalEffect } from "@preact/signals";
import { formatNumber } from "../../lib/format.js";
import { best, edited, instance, model, revision, settings, stale } from "../../state/document.js";
import { solving } from "../../state/solver.js";
import { Card } from "../../ui/index.js";
import { Job } from "../job.js";
import { enter, entriesOf } from "../logbook.js";
import { JobStatus, RunButton, Setting } from "../parts.jsx";
import { LogBook } from "./LogBook.jsx";
import { Pair } from "./Pair.jsx";
import { Sweep } from "./Sweep.jsx";

const job = new Job();
/** Why some algorithms gave no schedule. @type {import("@preact/signals").Signal<{of?: symbol, reasons: string[]}>} */
const skipped = signal({ reasons: [] });

/** @param {symbol} subject @param {import("../../types.js").View} view */
function enterSolved(subject, view) {
  const { algorithm, guarantee, seconds } = view.result;
  const scheme = model.peek().algorithms.find(({ name }) => name === algorithm)?.uses_epsilon;
  const label = scheme && guarantee ? `${algorithm}, ε = ${formatNumber(guarantee - 1, 4)}` : algorithm;
  enter(subject, label, view, seconds);
}

function runAll() {
  const subject = revision.value;
  skipped.value = { of: subject, reasons: [] };
  /** @param {{running?: string, skipped?: string, view?: import("../../types.js").View}} news */
  const onProgress = (news) => {
    if (news.running) job.doing.value = `Running ${news.running}…`;
    if (news.skipped) skipped.value = { of: subject, reasons: [...skipped.value.reasons, news.skipped] };
    if (news.view) enterSolved(subject, news.view);
  };
  job.run("Running…", "lab.compare", { ...settings.value, instance: instance.value }, { onProgress });
}

export function Compare() {
  useSignalEffect(() => {
    if (stale.value || solving.value) return;
    if (best.value) enterSolved(revision.value, best.value);
    if (edited.value) enter(revision.value, "Edited by hand", edited.value, null);
  });
  const entries = entriesOf(revision.value);
  const reasons = skipped.value.of === revision.value ? skipped.value.reasons : [];
  return (
    <>
      <Card title="Log book">
        <div class="stack">
          <p class="muted">
            The schedules found for this instance: by the algorithms, by your own code, and by moving jobs on
            the chart.
          </p>
          <div class="row lab-controls">
            {model.value.algorithms.some(({ uses_epsilon }) => uses_epsilon) && <Setting name="epsilon" />}
            <Setting name="time_limit" unit="s" />
            <RunButton job={job} onRun={runAll}>
              Run all algorithms
            </RunButton>
          </div>
          <JobStatus job={job} />
          {entries.length > 0 && <LogBook entries={entries} />}
          {reasons.map((reason) => (
            <p key={reason} class="callout">
              {reason}
            </p>
          ))}
        </div>
      </Card>
      {entries.length > 1 && <Pair entries={entries} />}
      <Sweep />
    </>
  );
}
