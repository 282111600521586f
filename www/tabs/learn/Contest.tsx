// A step of a lesson that runs each contender on many seeds, and judges them.
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useContext, useLayoutEffect } from "preact/hooks";
import type { Verdict } from "#pkg/antlane";
import { type Strip, Strips } from "../../drawing/Strips";
import { asText } from "../../instance/read";
import { Around } from "../../lib/surroundings";
import { both, t, tr } from "../../lib/words/language";
import { Verdicts } from "../../parts/Verdicts";
import { watchedEngine } from "../../state/engines";
import { complain } from "../../state/notices";
import { optimumRange } from "../../state/plan/optimum";
import { doc } from "../../state/work/workspace";
import type { Act, Lesson } from "./format";

const [RUNS, RUNS_AT_A_TIME] = [200, 20];
const COLOURS = [0, 2, 6, 4, 5, 7, 3];

export function Contest({
  lesson,
  contenders,
}: {
  lesson: Lesson;
  contenders: NonNullable<Act["contest"]>;
}): JSX.Element {
  const [costs, verdicts, around] = [useSignal<Strip["costs"][]>([]), useSignal<Verdict[]>([]), useContext(Around)];
  const names = contenders.map(({ name }) => tr(name));
  useLayoutEffect(() => {
    const [engine, text] = [watchedEngine(), asText(doc.peek())];
    [costs.value, verdicts.value] = [[], []];
    const runAll = engine.call(async (api) => {
      await api.startExperiment(text);
      for (let first = 0; first < RUNS; first += RUNS_AT_A_TIME) {
        const more = contenders.map(async ({ options }, place) => {
          const runs = Array.from({ length: RUNS_AT_A_TIME }, (_, run) =>
            api.trial({ ...lesson.options, seed: 1, ...options }, first + run),
          );
          return [...(costs.peek()[place] ?? []), ...(await Promise.all(runs)).map(({ cost }) => cost)];
        });
        costs.value = await Promise.all(more);
      }
      verdicts.value = await api.verdicts(
        names.map((contender, place) => ({ instance: "", contender, costs: [...(costs.peek()[place] ?? [])] })),
      );
    });
    runAll.catch((error) => complain("lesson", both("The lesson cannot go on.", "课程无法继续。"), error));
    return () => engine.stop();
  }, [contenders, names.join()]);
  const [{ tasks, good }, made] = [around.palette, costs.value[0]?.length ?? 0];
  const strips = names.map((name, place) => ({
    name,
    colour: tasks[COLOURS[place] ?? 0] ?? good,
    costs: costs.value[place] ?? [],
  }));
  return (
    <section class="stage-chart alone contest" aria-label={t(`${RUNS} runs of each`, `各运行 ${RUNS} 次`)}>
      <Around.Provider value={{ ...around, boldness: around.boldness * 1.15 }}>
        <Strips
          strips={strips}
          title={t("Best cost of each run", "每次运行的最好费用")}
          optimum={optimumRange.value && [...optimumRange.value, good]}
        />
      </Around.Provider>
      <Verdicts all={verdicts.value} />
      {verdicts.value.length === 0 && (
        <p class="hint">{t(`${made} of ${RUNS} runs so far…`, `已运行 ${made} / ${RUNS} 次…`)}</p>
      )}
    </section>
  );
}
