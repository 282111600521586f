// The figure that a lesson is about, for one colony at one iteration.
import type { Moment, Text } from "#pkg/antlane";
import { indexById } from "../../instance/read";
import { money, NONE, percent, wholeShares } from "../../lib/words/figures";
import { both, t, tr } from "../../lib/words/language";
import { optimumRange, provenOptimum } from "../../state/plan/optimum";
import type { Frame } from "../../state/run/colony";
import { doc } from "../../state/work/workspace";
import type { Lesson, Measure } from "./format";

interface Gauge {
  name: Text;
  /** Reads the measure from a run's history. It is absent if the history does not hold the measure. */
  of?: (moment: Moment) => number | undefined;
  words: (value: number) => string;
}

const cost = (value: number) => money(value, doc.value);

function gap({ best_cost }: Moment): number | undefined {
  const optimum = optimumRange.value?.[1];
  return best_cost === undefined || !optimum ? undefined : Math.max(0, best_cost / optimum - 1);
}

export const MEASURES: Record<Measure, Gauge> = {
  share: { name: both("Ants on the edge", "该边上的蚂蚁"), words: percent },
  mean: {
    name: both("An ant's plan, on average", "蚂蚁方案的平均费用"),
    of: ({ round }) => round?.mean_fitness,
    words: (value) => cost(value < 20 ? value : Math.round(value)),
  },
  diversity: { name: both("Diversity", "多样性"), of: ({ round }) => round?.diversity, words: percent },
  late: {
    name: both("Ants that are late", "超时的蚂蚁"),
    of: ({ round }) => round && round.late / round.ants,
    words: percent,
  },
  cost: { name: both("Best cost", "最好费用"), of: ({ best_cost }) => best_cost, words: cost },
  gap: {
    name: both("Above the optimum", "高于最优值"),
    of: gap,
    words: (value) => (value < 1e-9 && provenOptimum.value !== undefined ? t("optimal", "最优") : `+${percent(value)}`),
  },
};

export function measureName({ measure, measured }: Lesson): string {
  const isUnproven = measure === "gap" && provenOptimum.value === undefined;
  return tr(
    measured ?? (isUnproven ? both("Above the best plan known", "高于已知最好的方案") : MEASURES[measure].name),
  );
}

export function wordsAt(history: readonly Moment[], iteration: number, measure: Measure): string {
  const [moment, { of, words }] = [history.findLast((each) => each.iteration <= iteration), MEASURES[measure]];
  const value = moment && of?.(moment);
  return value === undefined ? NONE : words(value);
}

export function measureWords({ measure, edge }: Lesson, frame: Frame | undefined): string {
  if (!frame?.snapshot.round && measure !== "cost" && measure !== "gap") return NONE;
  if (measure !== "share") return wordsAt(frame?.snapshot.history ?? [], frame?.snapshot.iteration ?? 0, measure);
  // The share is rounded as it is on the canvas.
  const ants = frame?.traffic?.[2 * (indexById(frame.doc.edges).get(edge ?? "") ?? 0)] || 0;
  const all = (frame?.snapshot.round?.ants ?? 0) - (frame?.snapshot.round?.lost ?? 0);
  return (
    (edge === frame?.doc.edges[0]?.id ? wholeShares([ants, all - ants])[0] : wholeShares([all - ants, ants])[1]) ?? NONE
  );
}
