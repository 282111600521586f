// What this tab puts above and below the canvas.
import type { JSX } from "preact";
import { Button } from "../../lib/controls/Button";
import { currencyAround, num, percent } from "../../lib/words/figures";
import { t } from "../../lib/words/language";
import { Figure, OptimumFigure } from "../../parts/Headline";
import { LegendRest, TaskKey } from "../../parts/Legend";
import { doc } from "../../state/work/workspace";
import { scenarios, shown, showPlan } from "./studies";
import { savings } from "./terms";

export function DiscountFigures(): JSX.Element {
  const found = savings.answer.value;
  const { totals } = found ?? {};
  const around = totals && currencyAround(doc.value);
  const share = totals && totals.saved > 0 && percent(totals.saved / totals.without_discount, 1);
  return (
    <div class={savings.fresh.value ? "headline" : "headline stale"}>
      <Figure
        label={t("At list prices", "按标价")}
        value={num(totals?.without_discount)}
        around={around}
        note={found?.at_list_prices.status === "feasible" && t("not proven", "未证明")}
      />
      <OptimumFigure found={found?.optimised} />
      <Figure
        label={t("Saved", "节省")}
        value={num(totals?.saved)}
        around={around}
        note={totals?.proven === false ? t("not proven", "未证明") : share}
      />
    </div>
  );
}

export function DiscountKey(): JSX.Element {
  const view = shown.value;
  const button = (key: typeof view, words: string) => (
    <Button key={key} pressed={view === key} onClick={() => showPlan(key)}>
      {words}
    </Button>
  );
  const outlined =
    view === "before" ? t("where the routes go after", "之后改走的路段") : t("legs given up", "不再使用的路段");
  return (
    <div class="legend">
      <div class="segments fixed">
        {button("before", t("Before", "之前"))}
        {button("after", t("After", "之后"))}
        {scenarios.value.map(({ id }) => button(id, t(`Case ${id}`, `情形 ${id}`)))}
        {view === "own" && button("own", t("Yours", "自定"))}
      </div>
      <TaskKey />
      {view !== "own" && (
        <LegendRest>
          <small class="trail-key">
            <i class="outline-mark" />
            {outlined}
          </small>
        </LegendRest>
      )}
    </div>
  );
}
