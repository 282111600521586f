// How much the ants still differ, and whether the colony has locked in.
import type { JSX } from "preact";
import type { Snapshot } from "#pkg/antlane";
import { Plot } from "../drawing/Plot";
import { percent } from "../lib/words/figures";
import { t } from "../lib/words/language";
import { SEARCHES } from "../lib/words/parameters";
import { colonies, frame, racing } from "../state/run/player";
import { byColony, colonyName, historyTable, iterationAxis } from "./colonies";

/** A colony has locked in when its diversity has stayed under this for a few iterations. */
const LOCKED_BELOW = 0.05;
const LOCKED_FOR = 3;

function stateWords({ history, iteration }: Snapshot): string {
  const past = history.filter((moment) => moment.iteration <= iteration);
  const diversity = past.at(-1)?.round?.diversity;
  const calm = past.slice(past.findLastIndex(({ round }) => (round?.diversity ?? 1) >= LOCKED_BELOW) + 1);
  if (diversity === undefined) return t("Too few plans to compare yet.", "可比较的方案还太少。");
  if (calm.length >= LOCKED_FOR)
    return t(
      `Locked in since iteration ${calm[0]?.iteration}: nearly every ant repeats one plan.`,
      `自第 ${calm[0]?.iteration} 代起已停滞：几乎所有蚂蚁都在重复同一个方案。`,
    );
  const share = percent(diversity);
  return diversity < 0.3
    ? t(`Settling: two ants differ on ${share} of their legs.`, `趋于收敛：两只蚂蚁有 ${share} 的路段不同。`)
    : t(`Exploring: two ants differ on ${share} of their legs.`, `仍在探索：两只蚂蚁有 ${share} 的路段不同。`);
}

export function Diversity(): JSX.Element | null {
  const snapshot = frame.value?.snapshot;
  if (!snapshot || SEARCHES.includes(snapshot.settings.algorithm)) return null;
  return (
    <>
      <Plot
        table={snapshot.furthest > 0 ? historyTable : undefined}
        plain
        label={t("Diversity over the run", "多样性随迭代的变化")}
        height={92}
        x={iterationAxis(snapshot)}
        y={{
          domain: [0, 1],
          ticks: [0, 0.5, 1],
          format: (share) => percent(share),
          title: t("Diversity of the ants' choices", "蚂蚁选择的多样性"),
        }}
        series={byColony((moment) => moment.round?.diversity)}
      />
      {colonies.value.map(({ frame }, place) => (
        <p key={place} class="hint">
          {racing.value && <b>{colonyName(place) + t(": ", "：")}</b>}
          {frame.value && stateWords(frame.value.snapshot)}
        </p>
      ))}
    </>
  );
}
