import { Download, Printer } from "lucide-preact";
import type { JSX } from "preact";
import type { Bill } from "#pkg/antlane";
import { chartIn } from "../../drawing/Plot";
import { SavePicture } from "../../drawing/SavePicture";
import { networkSvg } from "../../drawing/svg";
import type { ExplainedSavings } from "../../engine/worker";
import { asText } from "../../instance/read";
import { Button } from "../../lib/controls/Button";
import { Choice } from "../../lib/controls/fields";
import { Fold } from "../../lib/controls/layout";
import { language, t } from "../../lib/words/language";
import { Advice } from "../../parts/Advice";
import { LeftOutList } from "../../parts/LeftOut";
import { SelectionCard } from "../../parts/SelectionCard";
import { fileName, save } from "../../state/files/save";
import { withTables } from "../../state/files/sheets";
import { showDialog } from "../../state/view/dialog";
import { palette } from "../../state/view/look";
import { doc, solvable } from "../../state/work/workspace";
import { BillView, Sacrifices } from "./BillView";
import { allowSeconds, patience } from "./inquiry";
import { EdgeQuestions, Negotiation } from "./Negotiation";
import { OwnPlan } from "./OwnPlan";
import { verdict } from "./own";
import { docOnTrial } from "./pooling";
import { SavingChart, SavingSentence } from "./Saving";
import { Sliders } from "./Sliders";
import { Doubt, Status } from "./Status";
import { Summary } from "./Summary";
import { SweepView } from "./SweepView";
import { discountScene } from "./scene";
import {
  entryPrice,
  heatMap,
  levers,
  opened,
  outcomes,
  type Part,
  showFirstPlanOnOpening,
  sweep,
  unfold,
} from "./studies";
import { followOwnTerms, savings, widenScopeOnOpening } from "./terms";
import { WhatIf } from "./WhatIf";

const PICTURE_SIZE = { width: 1100, height: 700 };

export const DISCOUNT_REACTIONS = [
  followOwnTerms,
  widenScopeOnOpening,
  showFirstPlanOnOpening,
  ...[savings, sweep, heatMap, levers, entryPrice, outcomes, verdict].flatMap(({ reactions }) => reactions),
];

const fold = (part: Part) => ({ open: !!opened.value[part], onToggle: (open: boolean) => unfold(part, open) });

function Exports({ found, bill }: { found: ExplainedSavings; bill: Bill }): JSX.Element {
  const disabled = !savings.fresh.value;
  const saveBill = (ending: "xlsx" | "csv") => {
    const asked = [
      bill,
      asText(docOnTrial.value),
      found.optimised.status === "optimal",
      language.value === "zh",
    ] as const;
    return save(fileName(doc.value, `-bill.${ending}`), () =>
      withTables((api) => (ending === "csv" ? api.billAsCsv(...asked) : api.billAsXlsx(...asked))),
    );
  };
  const picture = (name: string, make: () => SVGSVGElement) => (
    <div class="field">
      <span>{name}</span>
      <SavePicture name={name} picture={make} />
    </div>
  );
  return (
    <>
      <Button icon={Printer} disabled={disabled} onClick={() => showDialog(<Summary found={found} />)}>
        {t("One-page summary…", "单页摘要…")}
      </Button>
      <div class="field">
        <span>{t("The bill", "账单")}</span>
        <div class="buttons">
          <Button
            icon={Download}
            disabled={disabled}
            label={t("The bill as Excel", "将账单保存为 Excel")}
            onClick={() => saveBill("xlsx")}
          >
            Excel
          </Button>
          <Button
            icon={Download}
            disabled={disabled}
            label={t("The bill as CSV", "将账单保存为 CSV")}
            onClick={() => saveBill("csv")}
          >
            CSV
          </Button>
        </div>
      </div>
      {picture(t("The network", "网络图"), () => networkSvg(discountScene.picture.value, palette.value, PICTURE_SIZE))}
      {picture(t("The price by number of tasks", "价格随任务数的变化"), () =>
        chartIn(document.querySelector(".sliders")),
      )}
      <p class="hint">
        {t("The other charts have PNG and SVG in their corners.", "其他图表可在右下角保存为 PNG 或 SVG。")}
      </p>
    </>
  );
}

export function DiscountsPanel(): JSX.Element {
  const found = savings.answer.value;
  const bill = found?.optimised.best;
  if (!solvable.value) return <Advice />;
  return (
    <>
      <SelectionCard scene={discountScene}>
        <EdgeQuestions />
      </SelectionCard>
      <LeftOutList tasks={found?.optimised.leftOut ?? []} of={doc.value.tasks.length} />
      <section class="section" aria-label={t("What discounts save", "折扣带来的节省")}>
        <div class={savings.fresh.value ? "saving" : "saving stale"} aria-busy={!savings.fresh.value}>
          {found ? (
            <SavingSentence found={found} />
          ) : (
            <p class="verdict">{t("Working out the best plans…", "正在求解最好的方案…")}</p>
          )}
          {found?.totals && <SavingChart savable totals={found.totals} />}
        </div>
        <Sliders />
        <div class="after-a-moment">
          <Status of={savings} done={0} total={1} />
        </div>
      </section>
      {bill && (
        <>
          <Fold title={t("Cost at every rate", "各折扣率下的费用")} {...fold("sweep")}>
            <SweepView />
          </Fold>
          <Fold title={t("The bill", "账单")} {...fold("bill")}>
            <Sacrifices sacrifices={found.sacrifices} />
            <BillView bill={bill} tariffs={found.tariffs} />
            <Doubt shown={found.optimised.status !== "optimal"} />
          </Fold>
          <Fold title={t("Where to negotiate", "向谁争取折扣")} {...fold("negotiation")}>
            <Negotiation />
          </Fold>
        </>
      )}
      <Fold title={t("What if", "假设分析")} {...fold("whatIf")}>
        <WhatIf />
      </Fold>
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
