// The recipes of earlier imports, kept for the next files with the same titles; and the files that the open work came from.
import type { InstanceFile } from "#pkg/antlane";
import type { Recipe } from "#pkg/antlane_tables";
import { recall, store } from "../../lib/stored";
import { worksheetPart } from "../work/worksheet";

export type Flag = [flag: string, value: string];

interface Entry {
  /** Stands for the titles that the files give with no edits. */
  titles: string;
  recipe: Recipe;
}

interface EntryOfVersion1 {
  headers: string;
  sheets: string[];
  answers: { flags: Flag[] }[];
  choices: { tables?: Flag[]; columns?: [number, number, string][]; decimal?: string; encoding?: string };
}

const KEY = "antlane-imports";
const VERSION = 2;
const MOST_KEPT = 30;

const keyOf = (titles: string[]) => JSON.stringify([...new Set(titles.filter(Boolean))].sort());
const titlesOf = ({ sheets = [] }: Recipe) =>
  keyOf(sheets.flatMap(({ columns = [] }) => columns.flatMap(({ title = "", from }) => (from ? [] : title))));

function migrated({ headers, sheets: names, answers, choices }: EntryOfVersion1): Entry {
  const titles: string[][] = JSON.parse(headers);
  const { tables = [], columns = [], ...reading } = choices;
  // Version 1 did not keep the kind of a column's table.
  const roles = columns.flatMap(([sheet, column, field]): Flag[] => {
    const name = `${names[sheet]}!#${column + 1}`;
    if (!field) return [["ignore", name]];
    return ["edges", "tasks", "nodes", "providers"].map((kind) => ["map", `${kind}.${field}=${name}`]);
  });
  const edits = [
    ...Object.entries(reading),
    ...tables.map(([name, kind]): Flag => ["table", `${name}=${kind}`]),
    ...answers.flatMap(({ flags }) => flags),
    ...roles,
  ];
  const sheets = names.map((name, sheet) => ({ name, columns: titles[sheet]?.map((title) => ({ title })) ?? [] }));
  return { titles: keyOf(titles.flat()), recipe: { sheets, edits } };
}

function load(): Entry[] {
  const { version, entries = [] } = recall<{ version: number; entries: never[] }>("localStorage", KEY);
  return version === 1 ? entries.map(migrated) : version === VERSION ? entries : [];
}

/** `proposal` is the recipe that some files give with no edits. */
export const recallRecipe = (proposal: Recipe): Recipe | undefined =>
  load().find(({ titles }) => titles === titlesOf(proposal))?.recipe;

export function rememberRecipe(proposal: Recipe, recipe: Recipe): void {
  const titles = titlesOf(proposal);
  const own = recipe.edits?.length ? [{ titles, recipe }] : [];
  const entries = [...own, ...load().filter((entry) => entry.titles !== titles)].slice(0, MOST_KEPT);
  store("localStorage", KEY, { version: VERSION, entries });
}

export interface Imported {
  files: File[];
  recipe: Recipe;
  /** `ratesMark` of the instance that they gave. */
  rates: number;
}

export const imported = worksheetPart<Imported>("imported");
export const towns = worksheetPart<[place: string, town: string]>("towns");

/** Changes with any edit but one of an order, or of where a place is drawn. */
export function ratesMark({ nodes, edges, providers, discount, pooled, departures }: InstanceFile): number {
  const places = nodes.map(({ x, y, lat, lon, ...rest }) => rest);
  const text = JSON.stringify([places, edges, providers, discount, pooled, departures]);
  let mark = 0;
  for (let at = 0; at < text.length; at++) mark = (Math.imul(mark, 31) + text.charCodeAt(at)) | 0;
  return mark;
}
