// Opening the user's files, and the examples.
import type { InstanceFile, Text } from "#pkg/antlane";
import { both } from "../../lib/words/language";
import { instanceWorker, stopFileWorkers } from "../engines";
import { complain, dismiss, whileBusy } from "../notices";
import { type Brought, prepareSettings } from "../run/settings";
import { showTab } from "../view/focus";
import { type Example, FIRST_EXAMPLE, FIRST_INSTANCE } from "../work/examples";
import { open, type Source, type Work } from "../work/workspace";

/** One byte past the limit is enough for the reader to refuse a file. */
const MOST_BYTES_READ = 32 * 2 ** 20 + 1;

export async function bytesOf(file: Blob): Promise<Uint8Array> {
  return new Uint8Array(await file.slice(0, MOST_BYTES_READ).arrayBuffer());
}

export interface Opening extends Brought {
  source?: Source;
  opened?: (next: Work) => void;
}

/** Opens what `load` gives, or says why not. Returns whether it opened. */
export async function openNamed(
  name: string | Text,
  load: () => InstanceFile | Promise<InstanceFile>,
  { source = "own", opened, ...brought }: Opening = {},
): Promise<boolean> {
  const { en, zh } = typeof name === "string" ? both(name, name) : name;
  let adoptSettings: Awaited<ReturnType<typeof prepareSettings>>;
  const prepare = async () => {
    const doc = await load();
    adoptSettings = await prepareSettings(brought);
    return doc;
  };
  const adopt = (next: Work) => {
    adoptSettings(next.fitted);
    opened?.(next);
  };
  try {
    await whileBusy(
      both(`Opening ${en}…`, `正在打开 ${zh}…`),
      open(prepare, both(`open ${en}`, `打开 ${zh}`), source, adopt),
      stopFileWorkers,
    );
    dismiss("open");
    return true;
  } catch (error) {
    complain(
      "open",
      both(`${en} was not opened. Your instance is unchanged.`, `未能打开 ${zh}。当前算例没有改动。`),
      error,
    );
    return false;
  }
}

export function openInstanceFile(file: File): Promise<boolean> {
  const load = async () => {
    const bytes = await bytesOf(file);
    return instanceWorker.call((api) => api.readInstance(bytes));
  };
  return openNamed(file.name, load, { source: "file" });
}

export async function openExample({ id, options, title, isForPlanners }: Example): Promise<boolean> {
  const load = async () =>
    (id !== FIRST_EXAMPLE.id && (await import("../work/networks")).NETWORKS.get(id)) || FIRST_INSTANCE;
  const opened = () => isForPlanners && showTab("discounts");
  return openNamed(title, load, { source: "example", defaults: options, opened });
}
