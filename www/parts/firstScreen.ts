import { computed } from "@preact/signals";
import { parameter } from "../state/view/address";
import { FIRST_INSTANCE } from "../state/work/examples";
import { work } from "../state/work/workspace";

/** Whether the example that the page opens on is there, unchanged. */
export const isFirstScreen = computed(
  () => work.value.source === "example" && work.value.doc.name === FIRST_INSTANCE.name && !parameter("run"),
);
