// The answers given to an import, kept for the next files with the same headers.
import type { Text } from "#pkg/antlane";
import type { Choices } from "#pkg/antlane_tables";
import { recall, store } from "../../lib/stored";

export type Flag = [flag: string, value: string];

/** One reply to one question. */
export interface Answer {
  words: Text;
  flags: Flag[];
}

export interface Told {
  answers: Answer[];
  choices: Choices;
}

/** What some files give with no answers: each sheet's name and titles. */
export interface Layout {
  sheets: string[];
  titles: string[][];
}

interface Entry extends Told {
  headers: string;
  /** The sheets' names then. Next week's file may have another. */
  sheets: string[];
}

const KEY = "antlane-imports";
const VERSION = 1;
const MOST_KEPT = 30;
/** These hold only for the day, for the rates that were open, or for the figures that were seen. */
const TEMPORARY = /^(date |exchange |rates-in |skip-place |accept (prices$|twins$|earlier orders$|paid \d))/;

export const UNTOLD: Told = { answers: [], choices: {} };

function load(): Entry[] {
  const { version, entries = [] } = recall<{ version: number; entries: Entry[] }>("localStorage", KEY);
  return version === VERSION ? entries : [];
}

export function recallAnswers({ sheets, titles }: Layout): Told | undefined {
  const entry = load().find(({ headers }) => headers === JSON.stringify(titles));
  if (!entry) return undefined;
  const renamed = (name: string) => sheets[entry.sheets.indexOf(name)] ?? name;
  const follow = ([flag, value]: Flag): Flag => [
    flag,
    flag === "table" || flag === "fill" ? value.replace(/.*(?==)/s, renamed) : value,
  ];
  return {
    answers: entry.answers.map(({ words, flags }) => ({ words, flags: flags.map(follow) })),
    choices: { ...entry.choices, tables: entry.choices.tables?.map(([name, kind]) => [renamed(name), kind]) ?? [] },
  };
}

export function rememberAnswers({ sheets, titles }: Layout, { answers, choices }: Told): void {
  const headers = JSON.stringify(titles);
  const lasting = answers.filter(({ flags }) => flags.every((flag) => !TEMPORARY.test(flag.join(" "))));
  const own = lasting.length + Object.keys(choices).length > 0 ? [{ headers, sheets, answers: lasting, choices }] : [];
  const entries = [...own, ...load().filter((entry) => entry.headers !== headers)].slice(0, MOST_KEPT);
  store("localStorage", KEY, { version: VERSION, entries });
}
