import { Download, Printer } from "lucide-preact";
import type { JSX } from "preact";
import type { Bill } from "#pkg/antlane";
import { shortened } from "../../drawing/labels";
import { chartIn } from "../../drawing/Plot";
import { SavePicture } from "../../drawing/SavePicture";
import { networkSvg } from "../../drawing/svg";
import type { Findings } from "../../engine/studies";
import { asText } from "../../instance/read";
import { Button } from "../../lib/controls/Button";
import { language, t } from "../../lib/words/language";
import { fileName, save } from "../../state/files/save";
import { withTables } from "../../state/files/sheets";
import { showDialog } from "../../state/view/dialog";
import { palette } from "../../state/view/look";
import { doc } from "../../state/work/workspace";
import { areFresh, findings } from "./inquiry";
import { docOnTrial } from "./pooling";
import { Summary } from "./Summary";
import { discountScene, keyOf } from "./scene";
import { shown } from "./studies";
import { cash } from "./words";

const PICTURE_SIZE = { width: 1100, height: 700 };

function planWords(): string {
  const [view, { optimised, start, cases } = {}] = [shown.value, findings.value];
  if (view === "own") return t("your own plan", "自定方案");
  if (view === "before") return t(`before the changes, ${cash(start?.cost)}`, `调整之前，${cash(start?.cost)}`);
  if (view === "changes") return t("what changes", "方案的变化");
  if (view === "after")
    return t(`the best plan, ${cash(optimised?.best?.cost)}`, `最好的方案，${cash(optimised?.best?.cost)}`);
  return t(`case ${view}, `, `情形 ${view}，`) + cash(cases?.get(view)?.best?.cost);
}

function mapAsSvg(): SVGSVGElement {
  const [picture, name] = [discountScene.picture.value, shortened(doc.value.name || t("Untitled", "未命名"), 70)];
  return networkSvg(picture, palette.value, PICTURE_SIZE, {
    title: `${name}: ${planWords()}`,
    key: keyOf(picture, palette.value),
  });
}

export function Exports({ found, bill }: { found: Findings; bill: Bill }): JSX.Element {
  const disabled = !areFresh.value;
  const saveBill = (ending: "xlsx" | "csv") => {
    const [instance, inChinese] = [asText(docOnTrial.value), language.value === "zh"];
    const isProven = found.optimised.status === "optimal";
    return save(fileName(doc.value, `-bill.${ending}`), () =>
      withTables((api) =>
        ending === "csv"
          ? api.billAsCsv(bill, instance, isProven, inChinese)
          : api.planAsXlsx(
              [found.changes, [found.start ?? bill, bill], instance, inChinese],
              [bill, instance, isProven, inChinese],
            ),
      ),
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
        <span>{t("The changes and the bill", "调整与账单")}</span>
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
      {picture(t("The network", "网络图"), mapAsSvg)}
      {picture(t("The price by number of loads", "价格随货物批数的变化"), () =>
        chartIn(document.querySelector(".sliders")),
      )}
      <p class="hint">
        {t("The other charts have PNG and SVG in their corners.", "其他图表可在右下角保存为 PNG 或 SVG。")}
      </p>
    </>
  );
}
