import "./ui/index.js";
import { render } from "preact";
import { App } from "./app/App.jsx";
import { keepForOffline } from "./app/offline.js";
import { followLinks } from "./links/follow.js";
import { startPython } from "./python/client.js";
import { reviewEdits } from "./state/review.js";
import { restoreAndKeepSaving } from "./state/saving.js";
import { stopOnEdit } from "./state/solver.js";

startPython();
await restoreAndKeepSaving();
followLinks();
stopOnEdit();
reviewEdits();
keepForOffline();
render(<App />, document.body);
