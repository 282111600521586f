// The figures that are always in view.
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import type { Appraisal } from "#pkg/antlane";
import { amount, currencyAround, NONE, rangeWords } from "../lib/words/figures";
import { t, tr } from "../lib/words/language";
import { TERMS } from "../lib/words/terms";
import { rangeOf } from "../state/plan/optimum";
import type { Frame } from "../state/run/colony";
import { gapWords, isYardstickOf, runOptimum } from "../state/run/hindsight";
import { colonies, frame, racing } from "../state/run/player";
import { isRivalAlone } from "../state/run/race";
import { familyOf } from "../state/run/settings";
import { doc, solvable } from "../state/work/workspace";

interface Props {
  label: string;
  value: string;
  around?: [string, string];
  note?: ComponentChildren;
}

export function Figure({ label, value, around: [before, after] = ["", ""], note }: Props): JSX.Element {
  const id = useId();
  return (
    <div class="figure">
      <label for={id}>{label}</label>
      <span class="figure-value">
        {before && <small>{before}</small>}
        {/* Announcing every iteration would drown a screen reader. */}
        <output id={id} aria-live="off">
          {value}
        </output>
        {after && <small>{after}</small>}
        {note && <small class="figure-note">{note}</small>}
      </span>
    </div>
  );
}

export function CostFigure({ label, value, note }: { label: string; value?: number; note?: string }): JSX.Element {
  const around = value === undefined ? undefined : currencyAround(doc.value);
  return <Figure label={label} value={amount(value, doc.value)} around={around} note={note} />;
}

export function OptimumFigure({ found, unlike }: { found: Appraisal | undefined; unlike?: boolean }): JSX.Element {
  const [range, searching] = [rangeOf(found), solvable.value && !found?.done];
  let [value, note] = [searching ? "…" : NONE, ""];
  if (found?.status === "infeasible") value = t("none", "无");
  else if (range && found?.status === "optimal") value = amount(range[1], doc.value);
  else if (range)
    [value, note] = [rangeWords(range, doc.value), searching ? t("searching…", "搜索中…") : t("not proven", "未证明")];
  if (unlike) note = t("for other tasks", "所含任务不同");
  return <Figure label={tr(TERMS.optimum)} value={value} around={range && currencyAround(doc.value)} note={note} />;
}

const bestCost = (frame: Frame | undefined) => frame?.snapshot.best?.cost ?? Number.POSITIVE_INFINITY;

export function Headline(): JSX.Element {
  const snapshot = frame.value?.snapshot;
  // In a race the best cost is the leader's, and each side shows its own gap.
  const leader = colonies.value
    .slice(0, isRivalAlone.value ? 1 : 2)
    .map((each) => each.frame.value)
    .reduce((a, b) => (bestCost(b) < bestCost(a) ? b : a));
  const cost = leader?.snapshot.best?.cost;
  return (
    <div class="headline">
      <Figure
        label={tr(TERMS.iteration)}
        value={String(snapshot?.iteration ?? 0)}
        note={snapshot && familyOf(snapshot.settings.algorithm) !== "search" && `/ ${snapshot.settings.iterations}`}
      />
      <CostFigure label={t("Best cost", "最好费用")} value={cost} />
      <OptimumFigure found={runOptimum.value} unlike={cost !== undefined && !isYardstickOf(leader)} />
      {!racing.value && <Figure label={t("Gap", "差距")} value={gapWords(leader)} />}
    </div>
  );
}
