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
import { complain, dismiss, reportRefusedEdit } from "../notices";
import type { Stage } from "../run/colony";
import { defaultOptions, settings } from "../run/settings";
import { openRun } from "../run/steering";
import { type Typed, typeInto, unchecked } from "../work/typing";
import { isBlank, setWorksheet, worksheet } from "../work/worksheet";
import { change, doc, isChanging, latestDoc, origin, work } from "../work/workspace";
import { keepChanges, takeChanges } from "./changes";
import { claim, holds } from "./claims";
import { type Opening, openNamed } from "./open";
import { askToKeep } from "./persistence";
import { saveInstance } from "./save";
import { discard, type Entry, entries, hasText, keep, textOf } from "./storage";

const TAB_KEY = "antlane-open-work";
/** An instance file that the tab had no time to save before it was reloaded, and cells that it had not yet checked. */
const UNCHECKED_KEY = "antlane-unchecked-cells";
const UNSAVED_KEY = "antlane-unsaved-work";
const A_WEEK = 7 * 24 * 3600 * 1000;

/** The entry of each instance that this tab has opened, by its origin. */
const slots = new Map<number, string>();
let last: { id: string; origin: number; doc: InstanceFile; unchanged: boolean } | undefined;
let pending = false;

const ownSaving = signal<"saved" | "saving" | "failed">("saved");
export const saving = readOnly(ownSaving);

/** For work that another tab has, by its origin here: that tab's entry, as it was when it was opened. */
const copied = new Map<number, Entry>();

/** The user's saved work, but for what this tab shows. */
export async function otherWork(): Promise<Entry[]> {
  const source = work.peek().source === "own" ? undefined : copied.get(origin.peek());
  const isShown = ({ id, savedAt }: Entry) =>
    id === slots.get(origin.peek()) || (id === source?.id && savedAt === source.savedAt);
  return (await entries()).filter((entry) => entry.own && !isShown(entry));
}

/** Marks it as deleted, or as not. Rejects if another tab has it open. */
export async function setDeleted({ id }: Entry, isDeleted: boolean): Promise<void> {
  if (isDeleted && !(await claim(id)))
    throw refusal(
      both(
        "It is open in another tab, or that tab's Undo can return to it.",
        "它在另一个标签页中打开，或可在那里通过撤销回到它。",
      ),
      both("Close that tab first.", "请先关闭那个标签页。"),
    );
  const entry = (await entries()).find((each) => each.id === id);
  if (entry) await keep({ ...entry, deletedAt: isDeleted ? Date.now() : undefined }, undefined);
}

async function saveNow(): Promise<void> {
  const { doc, origin, source } = work.peek();
  const [options = {}, defaults, sheet] = [settings.peek(), defaultOptions(), worksheet.peek()];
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
    defaults,
    worksheet: sheet,
  };
  const isKept = last?.id === id && last.doc === doc && (await hasText(id));
  await keep(entry, isKept ? undefined : asText(doc));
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

/** `stagesOf` gives a run that ends on the saved instance, with changes on the way. */
export async function openSaved(entry: Entry, stagesOf?: (doc: InstanceFile) => Promise<Stage[]>): Promise<boolean> {
  const ours = await claim(entry.id);
  const load = async () => {
    const text = await textOf(entry);
    return instanceWorker.call((api) => api.readInstance(text));
  };
  const opening: Opening = {
    options: entry.options,
    defaults: entry.defaults,
    // A copy of another tab's work is listed only once it differs.
    source: entry.own && ours ? "own" : "example",
    opened(next) {
      if (ours) slots.set(next.origin, entry.id);
      else copied.set(next.origin, entry);
      if (entry.worksheet) setWorksheet(next.origin, entry.worksheet);
    },
  };
  const name = entry.name || "…";
  return stagesOf ? openRun(both(name, name), () => load().then(stagesOf), opening) : openNamed(name, load, opening);
}

/** Opens what this tab had, or else the user's latest work. Returns whether there was any. */
export async function restore(): Promise<boolean> {
  try {
    const [all, mine] = [await entries(), sessionStorage.getItem(TAB_KEY)];
    const entry = all.find(({ id }) => id === mine) ?? all.find(({ own, deletedAt }) => own && !deletedAt);
    const isLitter = ({ own, savedAt, deletedAt }: Entry, rank: number) =>
      deletedAt ? Date.now() - deletedAt > A_WEEK : !own && (rank > 20 || Date.now() - savedAt > A_WEEK);
    for (const { id } of all.filter((each, rank) => each !== entry && isLitter(each, rank)))
      void claim(id).then((isFree) => (isFree ? discard(id) : undefined));
    const [unsaved, cells] = [UNSAVED_KEY, UNCHECKED_KEY].map(
      (key) => entry?.id === mine && sessionStorage.getItem(key),
    );
    for (const key of [UNSAVED_KEY, UNCHECKED_KEY]) sessionStorage.removeItem(key);
    const stagesOf = takeChanges();
    if (!entry || !(await openSaved(entry, entry.id === mine ? stagesOf : undefined))) return false;

    // If the change is refused now, it would have been then.
    if (unsaved) await change(both("the last change", "最后一次修改"), () => JSON.parse(unsaved)).catch(() => {});
    const { version, typed = [] }: { version?: number; typed?: Typed[] } = JSON.parse(cells || "{}");
    if (version === 1) for (const each of typed) typeInto(each).catch(reportRefusedEdit);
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
  if (last?.origin !== origin.peek()) return;
  // A cell that is being checked is entered again after the reload, so the instance is kept as it was before that.
  const [typed, latest] = [unchecked.peek(), unchecked.peek().length > 0 ? doc.peek() : latestDoc()];
  try {
    if (typed.length > 0) sessionStorage.setItem(UNCHECKED_KEY, JSON.stringify({ version: 1, typed }));
    if (last.doc !== latest) sessionStorage.setItem(UNSAVED_KEY, asText(latest));
    else keepChanges();
  } catch {
    // It is too large for this storage. The user was asked before leaving.
  }
}

export const hasUnsavedWork = () => isChanging() || (saving.peek() !== "saved" && work.peek().source === "own");
