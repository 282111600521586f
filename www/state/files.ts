// Opening and saving the user's files.
import type { InstanceFile, Text } from "#pkg/antlane";
import { both } from "../words/language";
import { clerk, stopClerks } from "./engines";
import type { Example } from "./examples";
import { asText } from "./instance";
import { complain, dismiss, whileBusy } from "./notices";
import { type Brought, prepareSettings } from "./settings";
import { open, type Source, type Work } from "./workspace";

/** One byte past the limit is enough for the reader to refuse a file. */
const MOST_BYTES_READ = 32 * 2 ** 20 + 1;

export async function bytesOf(file: Blob): Promise<Uint8Array> {
  return new Uint8Array(await file.slice(0, MOST_BYTES_READ).arrayBuffer());
}

interface Opening extends Brought {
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
      stopClerks,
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
    return clerk.call((api) => api.readInstance(bytes));
  };
  return openNamed(file.name, load, { source: "file" });
}

export function openExample({ doc, options, title }: Example): Promise<boolean> {
  return openNamed(title, () => doc, { source: "example", lent: options });
}

/** A file name made from the instance's name. */
export function fileName(doc: InstanceFile, ending: string): string {
  const stem = (doc.name ?? "").replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "");
  return `${stem.slice(0, 60) || "instance"}${ending}`;
}

export function download(name: string, content: string | Uint8Array | Blob): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Downloads what `make` gives, or says why not. */
export async function save(name: string, make: () => Promise<string | Uint8Array | Blob>): Promise<void> {
  try {
    download(name, await whileBusy(both(`Writing ${name}…`, `正在生成 ${name}…`), make(), stopClerks));
  } catch (error) {
    complain("save", both(`${name} was not saved.`, `未能保存 ${name}。`), error);
  }
}

export function saveInstance(doc: InstanceFile): Promise<void> {
  return save(fileName(doc, ".json"), () => clerk.call((api) => api.writeInstance(asText(doc))));
}
