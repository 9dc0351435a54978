import { signal } from "@preact/signals";

/** The laboratory's open view. */
export const tab = signal("compare");
