import { Engine } from "../engine/engine";
import { problem } from "../lib/problems";
import { both } from "../lib/words/language";
import { notify } from "./notices";

/** A worker that keeps dying is left alone until the user asks for something. */
const MOST_RESTARTS_A_MINUTE = 3;

/** An engine whose death is announced. `resume` starts its work again. */
export function watchedEngine(resume?: () => void): Engine {
  let deaths: number[] = [];
  return new Engine(() => {
    deaths = [...deaths.filter((time) => Date.now() - time < 60_000), Date.now()];
    const givingUp = deaths.length > MOST_RESTARTS_A_MINUTE;
    notify({
      topic: "worker",
      kind: "error",
      title: givingUp
        ? both("The solver's worker keeps stopping.", "求解线程反复停止。")
        : both("The solver's worker stopped and was restarted.", "求解线程意外停止，已重新启动。"),
      problems: [
        problem(
          both("It may have run out of memory. Your instance is unchanged.", "可能是内存不足。你的算例没有改动。"),
          givingUp
            ? both(
                "Close other tabs or try a smaller instance, then press Reset.",
                "请关闭其他标签页或改用较小的算例，然后点击“重置”。",
              )
            : both("Whatever it was working on starts again from the beginning.", "它正在进行的工作将从头开始。"),
        ),
      ],
    });
    if (!givingUp) resume?.();
  });
}

/** This worker takes the quick jobs: reading, checking and laying out. */
export const instanceWorker = watchedEngine();

/** This worker reads and writes tables. If a damaged workbook makes it die, the caller reports the damage. */
export const tableWorker = new Engine();

/** Gives up whatever is being read or written. */
export function stopFileWorkers(): void {
  instanceWorker.stop();
  tableWorker.stop();
}
