import type { JSX } from "preact";
import { Choice } from "../../lib/controls/fields";
import { Fold } from "../../lib/controls/layout";
import { t } from "../../lib/words/language";
import { Advice } from "../../parts/Advice";
import { LeftOutList } from "../../parts/LeftOut";
import { SelectionCard } from "../../parts/SelectionCard";
import { Waiting } from "../../parts/Waiting";
import { doc, solvable } from "../../state/work/workspace";
import { EdgeQuestions } from "./EdgeQuestions";
import { Exports } from "./Exports";
import { answering, areFresh, findings } from "./inquiry";
import { OwnPlan } from "./OwnPlan";
import { isPooledOnTrial } from "./pooling";
import { SavingChart, SavingSentence } from "./Saving";
import { Sliders } from "./Sliders";
import { discountScene } from "./scene";
import { allowSeconds, opened, type Part, patience, questions, showFirstPlanOnOpening, unfold } from "./studies";
import { followOwnTerms, widenScopeOnOpening } from "./terms";

export const DISCOUNT_REACTIONS = [
  followOwnTerms,
  widenScopeOnOpening,
  showFirstPlanOnOpening,
  ...answering(questions),
];

const fold = (part: Part) => ({ open: !!opened.value[part], onToggle: (open: boolean) => unfold(part, open) });

export function DiscountsPanel(): JSX.Element {
  const found = findings.value;
  const bill = found?.optimised.best;
  if (!solvable.value) return <Advice />;
  return (
    <>
      <SelectionCard scene={discountScene}>
        <EdgeQuestions />
      </SelectionCard>
      <LeftOutList tasks={found?.optimised.leftOut ?? []} of={doc.value.tasks.length} />
      <section class="section" aria-label={t("What discounts save", "折扣带来的节省")}>
        <div class={areFresh.value ? "saving" : "saving stale"} aria-busy={!areFresh.value}>
          {found ? (
            <SavingSentence found={found} />
          ) : (
            <p class="verdict">{t("Working out the best plans…", "正在求解最好的方案…")}</p>
          )}
          {found?.totals && <SavingChart savable totals={found.totals} />}
        </div>
        <Waiting bill={bill} pools={isPooledOnTrial} />
        <Sliders />
      </section>
      <Fold title={t("Your own plan", "自定方案")} {...fold("own")}>
        <OwnPlan />
      </Fold>
      {bill && (
        <Fold title={t("Take it away", "导出")} {...fold("exports")}>
          <Exports found={found} bill={bill} />
        </Fold>
      )}
      <div class="section">
        <Choice
          label={t("Time allowed for each search", "每次搜索的时间上限")}
          value={String(patience.value)}
          options={[2, 10, 60].map((seconds) => [String(seconds), t(`${seconds} s`, `${seconds} 秒`)])}
          onChange={(seconds) => allowSeconds(Number(seconds))}
        />
      </div>
    </>
  );
}
