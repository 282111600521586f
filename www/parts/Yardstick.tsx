import type { JSX } from "preact";
import { Button } from "../lib/controls/Button";
import { Toggle } from "../lib/controls/fields";
import { rangeWords } from "../lib/words/figures";
import { t } from "../lib/words/language";
import { MORE_SECONDS, optimum, optimumRange, searchLonger, stopSearching } from "../state/plan/optimum";
import { overlay, showOverlay } from "../state/view/focus";
import { doc } from "../state/work/workspace";

/** Says so while the optimum is unproven, and lets its search be stopped or continued. */
export function Unproven(): JSX.Element | null {
  const [found, range] = [optimum.value, optimumRange.value];
  if (!found || found.status === "optimal" || found.reason) return null;
  return (
    <div class="section-head">
      <p class="hint">
        {range
          ? t(
              `The optimum is not proven. It lies within ${rangeWords(range, doc.value)}.`,
              `最优值尚未证明，范围是 ${rangeWords(range, doc.value)}。`,
            )
          : t("The exact search has found no plan yet.", "精确搜索还没有找到方案。")}
      </p>
      <Button onClick={found.done ? searchLonger : stopSearching}>
        {found.done ? t(`Search ${MORE_SECONDS} s more`, `再搜索 ${MORE_SECONDS} 秒`) : t("Stop searching", "停止搜索")}
      </Button>
    </div>
  );
}

export function Yardstick(): JSX.Element {
  const found = optimum.value;
  return (
    <>
      <Unproven />
      {found?.best && (
        <Toggle
          label={
            found.status === "optimal"
              ? t("Outline the optimal routes", "勾勒最优路线")
              : t("Outline the best known routes", "勾勒已知最好的路线")
          }
          checked={overlay.value}
          onChange={showOverlay}
        />
      )}
    </>
  );
}
