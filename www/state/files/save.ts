// Saving files.
import type { InstanceFile } from "#pkg/antlane";
import { asText } from "../../instance/read";
import { both } from "../../lib/words/language";
import { instanceWorker, stopFileWorkers } from "../engines";
import { complain, whileBusy } from "../notices";
import { doc } from "../work/workspace";

/** A file name made from the instance's name. */
export function fileName({ name = "" }: Pick<InstanceFile, "name">, ending: string): string {
  const stem = name.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "");
  return `${stem.slice(0, 60) || "instance"}${ending}`;
}

function download(name: string, content: string | Uint8Array | Blob): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Downloads what `make` gives, or says why not. */
export async function save(name: string, make: () => Promise<string | Uint8Array | Blob>): Promise<void> {
  try {
    download(name, await whileBusy(both(`Writing ${name}…`, `正在生成 ${name}…`), make(), stopFileWorkers));
  } catch (error) {
    complain("save", both(`${name} was not saved.`, `未能保存 ${name}。`), error);
  }
}

export function saveInstance(doc: InstanceFile): Promise<void> {
  return save(fileName(doc, ".json"), () => instanceWorker.call((api) => api.writeInstance(asText(doc))));
}

/** Saves a picture or a table under the name of the open instance and its own. */
export function saveAbout(name: string, ending: string, make: () => Promise<Uint8Array | Blob>): Promise<void> {
  return save(fileName({ name: `${doc.peek().name?.slice(0, 25) ?? ""} ${name}` }, ending), make);
}
