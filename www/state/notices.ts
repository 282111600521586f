// Messages that appear over the page.
import { signal } from "@preact/signals";
import type { Problem, Text } from "#pkg/antlane";
import { Abandoned, problemsOf } from "../lib/problems";
import { readOnly } from "../lib/signals";
import { both } from "../lib/words/language";

interface Action {
  label: Text;
  run: () => unknown;
}

export interface Notice {
  /** A newer notice on the same topic replaces the older one. */
  topic: string;
  kind: "error" | "info" | "busy";
  title: Text;
  problems?: Problem[];
  actions?: Action[];
}

/** How long a notice stays: longer if it has a button to press. */
const INFO_MILLISECONDS = [6000, 30_000];

const ownNotices = signal<Notice[]>([]);
export const notices = readOnly(ownNotices);

export function dismiss(topic: string): void {
  if (notices.peek().some((notice) => notice.topic === topic)) {
    ownNotices.value = notices.peek().filter((notice) => notice.topic !== topic);
  }
}

export function notify(notice: Notice): void {
  ownNotices.value = [...notices.peek().filter(({ topic }) => topic !== notice.topic), notice];
  if (notice.kind === "info")
    setTimeout(
      () => notices.peek().includes(notice) && dismiss(notice.topic),
      INFO_MILLISECONDS[notice.actions ? 1 : 0],
    );
}

export function complain(topic: string, title: Text, error: unknown, ...actions: Action[]): void {
  // The job was cancelled, or its worker died and that is reported where it is watched.
  if (error instanceof Abandoned) return;
  notify({ topic, kind: "error", title, problems: problemsOf(error), actions });
}

export function reportRefusedEdit(error: unknown): void {
  complain("edit", both("That change was not made.", "未能进行该修改。"), error);
}

/** Shows `title` if `work` takes long enough to notice, with a button that calls `cancel`. */
export async function whileBusy<T>(title: Text, work: Promise<T>, cancel: () => void): Promise<T> {
  const topic = `busy ${title.en}`;
  const timer = setTimeout(
    () => notify({ topic, kind: "busy", title, actions: [{ label: both("Cancel", "取消"), run: cancel }] }),
    600,
  );
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    dismiss(topic);
  }
}
