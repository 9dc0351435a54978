import { signal } from "@preact/signals";

/** What the main column shows. @type {import("@preact/signals").Signal<"plan" | "lab">} */
export const area = signal("plan");
