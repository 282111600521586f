// The answers given to an import, kept for the next files with the same headers.
import type { Text } from "#pkg/antlane";
import type { Choices, ImportReport } from "#pkg/antlane_tables";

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

interface Entry extends Told {
  headers: string;
  /** The sheets' names then. Next week's file may have another. */
  sheets: string[];
}

const KEY = "antlane-imports";
const VERSION = 1;
const MOST_KEPT = 30;
/** These hold only for the day, or for the rates that were open. */
const PASSING = ["date", "exchange", "rates-in"];

export const UNTOLD: Told = { answers: [], choices: {} };

const headersOf = ({ sheets }: ImportReport) => JSON.stringify(sheets.map(({ headers }) => headers));

function load(): Entry[] {
  try {
    const { version, entries } = JSON.parse(localStorage.getItem(KEY) ?? "{}");
    return version === VERSION ? entries : [];
  } catch {
    return [];
  }
}

/** `untold` is what the files gave with no answers. */
export function recallAnswers(untold: ImportReport): Told | undefined {
  const entry = load().find(({ headers }) => headers === headersOf(untold));
  if (!entry) return undefined;
  const renamed = (name: string) => untold.sheets[entry.sheets.indexOf(name)]?.name ?? name;
  const follow = ([flag, value]: Flag): Flag => [flag, flag === "table" ? value.replace(/.*(?==)/s, renamed) : value];
  return {
    answers: entry.answers.map(({ words, flags }) => ({ words, flags: flags.map(follow) })),
    choices: { ...entry.choices, tables: entry.choices.tables?.map(([name, kind]) => [renamed(name), kind]) ?? [] },
  };
}

export function rememberAnswers(untold: ImportReport, { answers, choices }: Told): void {
  const [headers, sheets] = [headersOf(untold), untold.sheets.map(({ name }) => name)];
  const lasting = answers.filter(({ flags }) => flags.every(([flag]) => !PASSING.includes(flag)));
  const own = lasting.length + Object.keys(choices).length > 0 ? [{ headers, sheets, answers: lasting, choices }] : [];
  const entries = [...own, ...load().filter((entry) => entry.headers !== headers)].slice(0, MOST_KEPT);
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: VERSION, entries }));
  } catch {
    // The questions are then asked again next time.
  }
}
