import type { JSX } from "preact";
import type { Findings } from "#pkg/antlane";
import { Button } from "../../lib/controls/Button";
import { Choice } from "../../lib/controls/fields";
import { Fold } from "../../lib/controls/layout";
import { t } from "../../lib/words/language";
import { Advice } from "../../parts/Advice";
import { LeftOutList } from "../../parts/LeftOut";
import { SelectionCard } from "../../parts/SelectionCard";
import { doc, solvable } from "../../state/work/workspace";
import { Sources, Spends } from "./Breakdown";
import { EdgeQuestions } from "./EdgeQuestions";
import { Exports } from "./Exports";
import { areFresh, findings } from "./inquiry";
import { provisos } from "./lead";
import { OwnPlan } from "./OwnPlan";
import { SavingChart, SavingSentence } from "./Saving";
import { Sliders } from "./Sliders";
import { discountScene } from "./scene";
import { allowSeconds, opened, type Part, patience, showPlan, unfold } from "./studies";
import { assumptions, chosenCaseWords, leftOutOf } from "./words";

const fold = (part: Part) => ({ open: !!opened.value[part], onToggle: (open: boolean) => unfold(part, open) });

function ChosenCase({ found }: { found: Findings }): JSX.Element | null {
  const [words, remarks] = [chosenCaseWords(found), provisos(found)];
  if (words === undefined && remarks.length === 0) return null;
  return (
    <div class="left-out" role="status">
      {words !== undefined && <strong>{t(`What if: ${words}.`, `假设：${words}。`)}</strong>}
      {remarks.map((remark) => (
        <p key={remark}>{remark}</p>
      ))}
      {words !== undefined && <Button onClick={() => showPlan("after")}>{t("Back to how it is", "回到现状")}</Button>}
    </div>
  );
}

function Assumed({ found }: { found: Findings }): JSX.Element {
  return (
    <p class="hint">
      <b>{t("Assumed. ", "假设条件：")}</b>
      {assumptions(found).join(" ")}
    </p>
  );
}

export function DiscountsPanel(): JSX.Element {
  const found = findings.value;
  const bill = found?.optimised.best;
  if (!solvable.value) return <Advice />;
  return (
    <>
      <SelectionCard scene={discountScene}>
        <EdgeQuestions />
      </SelectionCard>
      <LeftOutList tasks={leftOutOf(found)} of={doc.value.tasks.length + Object.keys(doc.value.omitted ?? {}).length} />
      {found && <ChosenCase found={found} />}
      <section class="section" aria-label={t("What discounts save", "折扣带来的节省")}>
        <div class={areFresh.value ? "saving" : "saving stale"} aria-busy={!areFresh.value}>
          {!found ? (
            <p class="verdict">{t("Working out the best plans…", "正在求解最好的方案…")}</p>
          ) : found.breakdown && found.starts_from_own ? (
            <p class="verdict">
              {t(
                "The saving is counted from your own plan. What to change shows where it comes from.",
                "节省从自定方案算起，其来源见“如何调整”。",
              )}
            </p>
          ) : found.breakdown ? (
            <>
              <Sources breakdown={found.breakdown} />
              <Spends breakdown={found.breakdown} />
            </>
          ) : (
            <>
              <SavingSentence found={found} />
              {found.totals && <SavingChart savable totals={found.totals} />}
            </>
          )}
        </div>
        <Sliders />
        {found?.breakdown && <Assumed found={found} />}
      </section>
      <Fold title={t("Your own plan", "自定方案")} {...fold("own")}>
        <OwnPlan />
      </Fold>
      {bill && (
        <Fold title={t("Take it away", "导出")} {...fold("exports")}>
          <Exports found={found} />
        </Fold>
      )}
      <div class="section">
        <Choice
          label={t("Time allowed for each search", "每次搜索的时间上限")}
          value={patience.value}
          options={[2, 10, 60].map((seconds) => [seconds, t(`${seconds} s`, `${seconds} 秒`)])}
          onChange={allowSeconds}
        />
      </div>
    </>
  );
}
