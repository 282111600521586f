// The theme, the language and where the page is hosted, remembered between visits.
import { computed, signal } from "@preact/signals";
import type { Theme } from "../../lib/palette";
import { recall, store } from "../../lib/stored";
import { type Language, language, speak } from "../../lib/words/language";
import { parameter } from "./address";

interface Stored {
  /** Version 2 adds `host`. */
  version: 2;
  theme?: Theme;
  language?: Language;
  host?: string;
}

const KEY = "antlane-preferences";

/** A link may ask for a language or a theme, which holds until the user chooses another. */
function asked(): Partial<Stored> {
  const [language, theme] = [parameter("lang"), parameter("theme")];
  return { ...(language && { language: language as Language }), ...(theme && { theme: theme as Theme }) };
}

const stored = signal<Partial<Stored>>({});
const system = signal({ dark: false, still: false, wide: false });

export const reducedMotion = computed(() => system.value.still);
/** Whether the window is so wide that the styles make the type larger. */
export const wideWindow = computed(() => system.value.wide);
export const theme = computed<Theme>(() => {
  const chosen = stored.value.theme;
  return chosen === "light" || chosen === "dark" ? chosen : system.value.dark ? "dark" : "light";
});

/** Where others can open the page, if the user has said. */
export const host = computed(() => stored.value.host);

/** Reads what was stored, and follows the system's own choices from now on. */
export function loadPreferences(): void {
  stored.value = { ...recall<Stored>("localStorage", KEY), ...asked() };
  const queries = {
    dark: "prefers-color-scheme: dark",
    still: "prefers-reduced-motion: reduce",
    wide: "min-width: 1700px",
  };
  for (const [key, query] of Object.entries(queries)) {
    const media = matchMedia(`(${query})`);
    const note = () => {
      system.value = { ...system.peek(), [key]: media.matches };
    };
    media.addEventListener("change", note);
    note();
  }
}

export function prefer(choice: Omit<Stored, "version">): void {
  stored.value = { ...stored.value, ...choice };
  store("localStorage", KEY, { ...recall("localStorage", KEY), ...choice, version: 2 });
}

export function applyPreferences(): void {
  const spoken = [stored.value.language, ...navigator.languages].find((code) => /^(en|zh)/i.test(code ?? ""));
  speak(/^zh/i.test(spoken ?? "") ? "zh" : "en");
  document.documentElement.lang = language.peek() === "zh" ? "zh-Hans" : "en";
  document.documentElement.dataset.theme = theme.value;
}
