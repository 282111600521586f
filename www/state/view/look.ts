import { computed } from "@preact/signals";
import { PALETTES } from "../../lib/palette";
import { choice } from "../../lib/signals";
import { theme, wideWindow } from "./preferences";
import { presenting } from "./presenting";

/** Paper is white, whatever the theme. */
export const [printing, showOnPaper] = choice(false);
export const palette = computed(() => PALETTES[printing.value ? "light" : theme.value]);
export const boldness = computed(() => (presenting.value ? 1.5 : wideWindow.value ? 1.15 : 1));
