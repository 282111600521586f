// The land under an instance whose places have coordinates.
import { computed, signal } from "@preact/signals";
import type { landFrom } from "../drawing/land";
import { isMap } from "../instance/read";
import { doc } from "../state/work/workspace";
import { isFirstScreen } from "./firstScreen";

const drawers = signal<Partial<Record<"europe" | "world", ReturnType<typeof landFrom>>>>({});

export const onMap = computed(() => isMap(doc.value));
/** The first screen makes do with a smaller atlas. */
const atlas = computed(() => (onMap.value ? (isFirstScreen.value ? "europe" : "world") : undefined));
/** This is undefined until the atlas is loaded. */
export const landAround = computed(() => atlas.value && (drawers.value.world ?? drawers.value[atlas.value]));

export function loadLand(): void {
  const wanted = atlas.value;
  if (!wanted || landAround.peek()) return;
  const text = wanted === "europe" ? import("virtual:europe") : import("world-atlas/land-50m.json?raw");
  Promise.all([import("../drawing/land"), text]).then(
    ([{ landFrom }, { default: text }]) => {
      drawers.value = { ...drawers.peek(), [wanted]: landFrom(text) };
    },
    // The network can be read without it.
    () => {},
  );
}
