// Asks the browser not to clear saved work, as it may when short of space, or in Safari after a week away.
import { computed, signal } from "@preact/signals";
import { both } from "../../lib/words/language";

const granted = signal<boolean | undefined>(undefined);
let asked = false;

export const mayBeCleared = computed(() => granted.value === false);

export const CLEARING = both(
  "This browser may clear your saved work: when it is short of space, or in Safari after seven days without a visit. Save a file to be sure of it.",
  "浏览器可能会清除已保存的工作：空间不足时，或在 Safari 中七天未访问后。请保存为文件以确保不丢失。",
);

/** Called once the user has work of their own, since some browsers put the question to the user. */
export async function askToKeep(): Promise<void> {
  if (asked) return;
  asked = true;
  try {
    granted.value = (await navigator.storage.persisted()) || (await navigator.storage.persist());
  } catch {
    granted.value = false;
  }
}
