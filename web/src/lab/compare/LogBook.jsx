/** The log book's table. */

import { formatNumber, formatPercent, formatSeconds } from "../../lib/format.js";
import { area } from "../../state/area.js";
import { setBest, setEdited } from "../../state/document.js";
import { Button } from "../../ui/index.js";
import { referenceOf } from "../logbook.js";
import { DataTable } from "../parts.jsx";

/** @typedef {import("../logbook.js").Entry} Entry */

const TITLES = ["Schedule", "Makespan", "Gap", "Promised ratio", "Observed ratio", "Time", "Chart"];

/** @param {Entry} entry */
function adopt({ view, seconds }) {
  (seconds === null ? setEdited : setBest)(view);
  area.value = "plan";
}

/** @param {{entries: Entry[]}} props */
export function LogBook({ entries }) {
  const { best, proved, value } = referenceOf(entries);
  const rows = entries.map((entry) => {
    const { makespan, gap, status, guarantee } = entry.view.result;
    return [
      `${entry.number}. ${entry.label}`,
      formatNumber(makespan),
      status === "optimal" ? "optimal" : formatPercent(gap),
      guarantee === null ? "none" : formatNumber(guarantee, 5),
      `${proved ? "" : "≤ "}${formatNumber(value ? makespan / value : 1, 6)}`,
      entry.seconds === null ? "–" : formatSeconds(entry.seconds),
      <Button
        key="use"
        small
        variant="quiet"
        aria-label={`Use ${entry.number}. ${entry.label}`}
        onClick={() => adopt(entry)}
      >
        Use
      </Button>,
    ];
  });
  const rowClass = (/** @type {number} */ row) =>
    +entries[row].view.result.makespan === best ? "lab-best" : undefined;
  return (
    <>
      <DataTable
        label="Schedules"
        titles={TITLES}
        rows={rows}
        numeric={(column) => column > 0}
        rowClass={rowClass}
      />
      <p class="muted">
        {proved
          ? `Observed ratios are against the proved optimum, ${formatNumber(value)}.`
          : `No optimum is proved, so observed ratios are against the best bound, ${formatNumber(value)}: the true ratios are no higher.`}{" "}
        A gap is what that run proved by itself.
      </p>
    </>
  );
}
