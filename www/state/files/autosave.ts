// Saves the work as it goes, and brings it back.
//
// A tab writes only to entries that it has claimed, so no tab overwrites another's. Work that is open in another tab
// can still be opened here, and is then saved as a copy.
import { signal } from "@preact/signals";
import type { InstanceFile } from "#pkg/antlane";
import { asText } from "../../instance/read";
import { refusal } from "../../lib/problems";
import { readOnly } from "../../lib/signals";
import { both } from "../../lib/words/language";
import { instanceWorker } from "../engines";
import { complain, dismiss } from "../notices";
import { lentOptions, settings } from "../run/settings";
import { isBlank, setWorksheet, worksheet } from "../work/worksheet";
import { change, doc, latestDoc, origin, work } from "../work/workspace";
import { claim, holds } from "./claims";
import { openNamed } from "./open";
import { askToKeep } from "./persistence";
import { saveInstance } from "./save";
import { discard, type Entry, entries, keep, textOf } from "./storage";

const TAB_KEY = "antlane-open-work";
/** An instance file that the tab had no time to save before it was reloaded. */
const UNSAVED_KEY = "antlane-unsaved-work";
const A_WEEK = 7 * 24 * 3600 * 1000;

/** The entry of each instance that this tab has opened, by its origin. */
const slots = new Map<number, string>();
let last: { id: string; origin: number; doc: InstanceFile; unchanged: boolean } | undefined;
let pending = false;

const ownSaving = signal<"saved" | "saving" | "failed">("saved");
export const saving = readOnly(ownSaving);

export function currentEntry(): string | undefined {
  return slots.get(origin.peek());
}

async function saveNow(): Promise<void> {
  const { doc, origin, source } = work.peek();
  const [options = {}, lent, sheet] = [settings.peek(), lentOptions(), worksheet.peek()];
  if (source === "lesson") return;
  // What was only looked at gives up its entry to the next thing opened.
  const spare = last?.unchanged && last.origin !== origin ? last : undefined;
  const known = slots.get(origin) ?? spare?.id;
  const id = known && holds(known) ? known : crypto.getRandomValues(new Uint32Array(3)).join("-");
  if (spare) slots.delete(spare.origin);
  slots.set(origin, id);
  await claim(id, id !== known);
  const size: Entry["size"] = [doc.nodes.length, doc.edges.length, doc.tasks.length];
  const entry = {
    id,
    name: doc.name ?? "",
    size,
    savedAt: Date.now(),
    own: source !== "example" && doc.nodes.length > 0,
    options,
    lent,
    worksheet: sheet,
  };
  await keep(entry, last?.id === id && last.doc === doc ? undefined : asText(doc));
  if (spare && spare.id !== id && holds(spare.id)) await discard(spare.id);
  last = { id, origin, doc, unchanged: source !== "own" && isBlank(sheet) };
  sessionStorage.setItem(TAB_KEY, id);
  sessionStorage.removeItem(UNSAVED_KEY);
  if (entry.own && !last.unchanged) void askToKeep();
}

function reportFailure(error: unknown): void {
  const full = error instanceof DOMException && error.name === "QuotaExceededError";
  complain(
    "storage",
    both("Your work is not being saved in this browser.", "你的工作没有保存到此浏览器中。"),
    refusal(
      full ? both("Its storage is full.", "存储空间已满。") : both("Its storage is blocked.", "存储功能被禁用。"),
      full
        ? both("Save a file, or delete older work under Examples.", "请保存为文件，或在“示例”菜单中删除较早的工作。")
        : both("Save a file before you leave.", "离开前请保存为文件。"),
    ),
    { label: both("Save as JSON", "保存为 JSON"), run: () => void saveInstance(doc.peek()) },
  );
}

/** One save at a time; changes made meanwhile go into the next. */
async function save(): Promise<void> {
  pending = true;
  if (saving.peek() === "saving") return;
  ownSaving.value = "saving";
  try {
    while (pending) {
      pending = false;
      await saveNow();
    }
    ownSaving.value = "saved";
    dismiss("storage");
  } catch (error) {
    ownSaving.value = "failed";
    if (work.peek().source !== "example") reportFailure(error);
  }
}

export async function openSaved(entry: Entry): Promise<boolean> {
  const ours = await claim(entry.id);
  const load = async () => {
    const text = await textOf(entry);
    return instanceWorker.call((api) => api.readInstance(text));
  };
  return openNamed(entry.name || "…", load, {
    options: entry.options,
    lent: entry.lent,
    // A copy of another tab's work is listed only once it differs.
    source: entry.own && ours ? "own" : "example",
    opened(next) {
      if (ours) slots.set(next.origin, entry.id);
      if (entry.worksheet) setWorksheet(next.origin, entry.worksheet);
    },
  });
}

/** Opens what this tab had, or else the user's latest work. Returns whether there was any. */
export async function restore(): Promise<boolean> {
  try {
    const [all, mine] = [await entries(), sessionStorage.getItem(TAB_KEY)];
    const entry = all.find(({ id }) => id === mine) ?? all.find(({ own }) => own);
    const litter = all.filter(
      (each, place) => !each.own && each !== entry && (place > 20 || Date.now() - each.savedAt > A_WEEK),
    );
    for (const { id } of litter) void discard(id);
    if (!entry || !(await openSaved(entry))) return false;
    const unsaved = entry.id === mine && sessionStorage.getItem(UNSAVED_KEY);
    sessionStorage.removeItem(UNSAVED_KEY);
    // If the change is refused now, it would have been then.
    if (unsaved) await change(both("the last change", "最后一次修改"), () => JSON.parse(unsaved)).catch(() => {});
    return true;
  } catch {
    // Blocked storage is reported when there is something to lose.
    return false;
  }
}

export function saveEachChange(): void {
  void [work.value, settings.value, worksheet.value];
  void save();
}

/** As the page goes: keeps what there is no time left to save. */
export function keepUnsaved(): void {
  if (last?.origin === origin.peek() && last.doc !== latestDoc())
    sessionStorage.setItem(UNSAVED_KEY, asText(latestDoc()));
}

export const hasUnsavedWork = () => saving.peek() !== "saved" && work.peek().source === "own";
