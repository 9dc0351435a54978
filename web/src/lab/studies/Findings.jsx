/** A study's summary, plots and downloads. The files are the ones that the command writes. */

import { download } from "../../lib/download.js";
import { plural } from "../../lib/format.js";
import { Button, Card } from "../../ui/index.js";
import { DataTable } from "../parts.jsx";
import { forgetRuns } from "./study.js";

const MOST_NOTICES = 5;

/** @param {{report: import("./study.js").Report}} props */
export function Findings({ report }) {
  const files = Object.entries(report.files);
  const forget = (
    <Button small variant="quiet" onClick={forgetRuns}>
      Forget these runs
    </Button>
  );
  return (
    <Card title={report.name ?? "Results"} actions={forget}>
      <div class="stack">
        <p data-testid="study-tally">
          {report.finished} of {plural(report.total, "run")} done. Running a plan again repeats none of them.
        </p>
        <div class="row">
          {files.map(([name, text]) => (
            <Button key={name} small icon="download" onClick={() => download(name, text)}>
              {name}
            </Button>
          ))}
        </div>
        <DataTable
          label="Summary"
          titles={report.titles}
          rows={report.lines}
          numeric={(column) => column >= report.word_columns}
        />
        <p class="muted">{report.note}</p>
        {report.notices.length > 0 && (
          <div class="callout">
            {report.notices.slice(0, MOST_NOTICES).map((notice) => (
              <p key={notice}>{notice}</p>
            ))}
            {report.notices.length > MOST_NOTICES && (
              <p>
                And {report.notices.length - MOST_NOTICES} more. Each run has its own message in runs.csv.
              </p>
            )}
          </div>
        )}
        <div class="lab-pictures">
          {files
            .filter(([name]) => name.endsWith(".svg"))
            .map(([name, text]) => (
              <img
                key={name}
                src={`data:image/svg+xml,${encodeURIComponent(text)}`}
                alt={text.match(/<title>(.*?)</)?.[1]}
              />
            ))}
        </div>
      </div>
    </Card>
  );
}
