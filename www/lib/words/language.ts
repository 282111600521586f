import type { Text } from "#pkg/antlane";
import { choice } from "../signals";

export type Language = keyof Text;

export const [language, speak] = choice<Language>("en");

/** Words in the current language. Both are required, so a missing translation fails the type check. */
export function t(en: string, zh: string): string {
  return language.value === "zh" ? zh : en;
}

/** Words kept in both languages, for tables and for messages that outlive a change of language. */
export function both(en: string, zh: string): Text {
  return { en, zh };
}

export function tr(text: Text): string {
  return text[language.value];
}

/** Such as "3 nodes"; `zh` includes the measure word. */
export function counted(count: number, noun: string, zh: string): string {
  const shown = count.toLocaleString("en");
  return t(`${shown} ${noun}${count === 1 ? "" : "s"}`, `${shown} ${zh}`);
}
