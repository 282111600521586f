// Instances kept in the browser. Each has an entry, which is small and listed, and its text, which may be large.
import { createStore, delMany, get, getMany, keys, promisifyRequest, setMany } from "idb-keyval";
import type { Options } from "#pkg/antlane";
import { instanceWorker } from "../engines";
import type { Worksheet } from "../work/worksheet";

const VERSION = 4;

export interface Entry {
  version: number;
  id: string;
  name: string;
  size: [nodes: number, edges: number, tasks: number];
  savedAt: number;
  /** False for an example or a link that was only looked at. */
  own: boolean;
  options: Options;
  /** Those of the options that came with the instance. */
  defaults: Options;
  worksheet?: Worksheet;
  /** When the user deleted it. It can be brought back until it is cleared away. */
  deletedAt?: number;
}

let opened: ReturnType<typeof createStore> | undefined;

function store(): ReturnType<typeof createStore> {
  opened ??= createStore("antlane", "work");
  return opened;
}

/** Before version 4, `defaults` was called `lent`, and some options meant otherwise. */
async function migrated({ lent, ...entry }: Entry & { lent?: Options }): Promise<Entry> {
  if (entry.version === VERSION) return entry;
  const options = await instanceWorker.call((api) => api.migrateOptions(entry.options));
  return { ...entry, options, defaults: { ...lent, ...(lent?.fit && { least_pheromone: 0 }) } };
}

/** The newest first. An entry from a newer release is left alone. */
export async function entries(): Promise<Entry[]> {
  const names = (await keys<string>(store())).filter((key) => key.startsWith("entry:"));
  const all = await getMany<Entry | undefined>(names, store());
  const known = all.filter((entry): entry is Entry => !!entry && entry.version <= VERSION);
  return Promise.all(known.sort((a, b) => b.savedAt - a.savedAt).map(migrated));
}

export async function textOf({ id }: Entry): Promise<string> {
  return (await get<string>(`instance:${id}`, store())) ?? "";
}

export async function hasText(id: string): Promise<boolean> {
  const count = await store()("readonly", (work) => promisifyRequest(work.count(`instance:${id}`)));
  return count > 0;
}

/** Both are written or neither. Without `text`, the instance is as it was. */
export async function keep(entry: Omit<Entry, "version">, text: string | undefined): Promise<void> {
  const instance: [string, unknown][] = text === undefined ? [] : [[`instance:${entry.id}`, text]];
  await setMany([[`entry:${entry.id}`, { ...entry, version: VERSION }], ...instance], store());
}

export async function discard(id: string): Promise<void> {
  await delMany([`entry:${id}`, `instance:${id}`], store());
}
