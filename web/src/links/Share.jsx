import { useState } from "preact/hooks";
import { saveInstance } from "../files/saving.js";
import { formatNumber } from "../lib/format.js";
import { groupingOf, instance, settings, shown, stale, work } from "../state/document.js";
import { showError } from "../state/notices.js";
import { opening } from "../state/open.js";
import { faults, reviewing } from "../state/review.js";
import { Button, Labelled, Popover } from "../ui/index.js";
import { encodeLink } from "./codec.js";

/** Chat and mail programs may cut a link that is longer. */
const SAFE_LENGTH = 2000;

async function makeLink() {
  await opening.value;
  const [fault] = reviewing.value ? [] : faults.value;
  if (fault) throw new Error(`Mend this before you share it: ${fault.message}`);
  const grouping = shown.value && !stale.value ? groupingOf(shown.value) : work.value.unplayed?.best;
  const fragment = await encodeLink({ instance: instance.value, settings: settings.value, grouping });
  return { url: `${location.origin}${location.pathname}#${fragment}`, scheduled: Boolean(grouping) };
}

export function Share() {
  const [link, setLink] = useState(/** @type {{url: string, scheduled: boolean} | null} */ (null));
  const [copied, setCopied] = useState("");

  function share() {
    setLink(null);
    setCopied("");
    makeLink().then(setLink, showError);
  }

  /** @param {string} url */
  async function copy(url) {
    try {
      await navigator.clipboard.writeText(url);
      setCopied("Copied.");
    } catch {
      setCopied("The browser would not copy it. Select the link and copy it by hand.");
    }
  }

  return (
    <div class="anchor">
      <Button icon="link" data-testid="share" aria-expanded={link !== null} onClick={share}>
        Share
      </Button>
      {link && (
        <Popover label="Share" class="share stack" onClose={() => setLink(null)}>
          <Labelled label={`A link to these jobs${link.scheduled ? " and this schedule" : ""}`}>
            <input
              readOnly
              data-testid="share-url"
              value={link.url}
              onFocus={(event) => event.currentTarget.select()}
            />
          </Labelled>
          <p class="muted">The link itself holds everything. Nothing is uploaded.</p>
          {link.url.length > SAFE_LENGTH && (
            <p class="callout warning">
              This link is long: {formatNumber(link.url.length)} characters. Chat and mail programs may cut
              it, so a file is safer.
            </p>
          )}
          <div class="row">
            <Button variant="primary" onClick={() => copy(link.url)}>
              Copy link
            </Button>
            {link.url.length > SAFE_LENGTH && <Button onClick={() => saveInstance()}>Download a file</Button>}
            <span role="status">{copied}</span>
          </div>
        </Popover>
      )}
    </div>
  );
}
