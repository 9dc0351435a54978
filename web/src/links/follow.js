import { openDocument } from "../state/open.js";
import { decodeLink } from "./codec.js";

/** Open the link in the address, now and whenever it changes. It then leaves the address, so that a reload keeps later edits. */
export function followLinks() {
  function follow() {
    const fragment = location.hash.slice(1);
    if (!fragment) return;
    openDocument(decodeLink(fragment)).then(() => {
      history.replaceState(history.state, "", location.pathname + location.search);
    });
  }
  addEventListener("hashchange", follow);
  follow();
}
