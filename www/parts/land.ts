// The land under an instance whose places have coordinates.
import { computed, signal } from "@preact/signals";
import { isMap } from "../instance/read";
import { doc } from "../state/work/workspace";

const drawer = signal<typeof import("../drawing/land") | undefined>(undefined);

export const onMap = computed(() => isMap(doc.value));
/** Nothing until it is loaded. */
export const landAround = computed(() => (onMap.value ? drawer.value?.landAround : undefined));

export function loadLand(): void {
  const keep = (module: typeof drawer.value) => {
    drawer.value = module;
  };
  // The network can be read without it.
  if (onMap.value) import("../drawing/land").then(keep, () => {});
}
