import { Download, Printer } from "lucide-preact";
import type { JSX } from "preact";
import type { Findings } from "#pkg/antlane";
import { shortened } from "../../drawing/labels";
import { chartIn } from "../../drawing/Plot";
import { SavePicture } from "../../drawing/SavePicture";
import { networkSvg } from "../../drawing/svg";
import { asText, edgeOf } from "../../instance/read";
import { Button } from "../../lib/controls/Button";
import type { MakeTable } from "../../lib/surroundings";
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
import { sharesPaid } from "./terms";
import { cash } from "./words";

const PICTURE_SIZE = { width: 1100, height: 700 };

function planWords(): string {
  const [view, { optimised, start, breakdown, starts_from_own } = {}] = [shown.value, findings.value];
  if (view === "before" && breakdown && !starts_from_own)
    return t(`today, ${cash(breakdown.today)}`, `目前，${cash(breakdown.today)}`);
  if (view === "own") return t("your own plan", "自定方案");
  if (view === "before") return t(`before the changes, ${cash(start?.cost)}`, `调整之前，${cash(start?.cost)}`);
  if (view === "changes") return t("what changes", "方案的变化");
  if (view === "after")
    return t(`the best plan, ${cash(optimised?.best?.cost)}`, `最好的方案，${cash(optimised?.best?.cost)}`);
  return t(`case ${view}, `, `情形 ${view}，`) + cash(optimised?.best?.cost);
}

function mapAsSvg(): SVGSVGElement {
  const [picture, name] = [discountScene.picture.value, shortened(doc.value.name || t("Untitled", "未命名"), 70)];
  return networkSvg(picture, palette.value, PICTURE_SIZE, {
    title: `${name}: ${planWords()}`,
    key: keyOf(picture, palette.value),
  });
}

function legsOnMap(): string[][] {
  const { doc, routes } = discountScene.picture.value;
  const leg = (task: number) => (arc: number) => {
    const { id = "", from = "", to = "", provider = "" } = doc.edges[edgeOf(arc)] ?? {};
    return [doc.tasks[task]?.id ?? "", ...(arc % 2 === 0 ? [from, to] : [to, from]), provider, id];
  };
  return [
    ["Load", "From", "To", "Carrier", "Lane"],
    ...(routes?.arcs.flatMap((route, task) => route.map(leg(task))) ?? []),
  ];
}

export function Exports({ found }: { found: Findings }): JSX.Element {
  const disabled = !areFresh.value;
  const saveBill = (ending: "xlsx" | "csv") => {
    const [instance, inChinese] = [asText(docOnTrial.value), language.value === "zh"];
    return save(fileName(doc.value, `-bill.${ending}`), () =>
      withTables((api) => api.writePlanReport(found, instance, inChinese, ending === "csv")),
    );
  };
  const bill = (format: string, ending: "xlsx" | "csv") => (
    <Button
      icon={Download}
      disabled={disabled}
      label={t(`The bill as ${format}`, `将账单保存为 ${format}`)}
      onClick={() => saveBill(ending)}
    >
      {format}
    </Button>
  );
  const picture = (name: string, make: () => SVGSVGElement, table: MakeTable) => (
    <div class="field">
      <span>{name}</span>
      <SavePicture name={name} picture={make} table={table} />
    </div>
  );
  return (
    <>
      <Button icon={Printer} disabled={disabled} onClick={() => showDialog(<Summary />)}>
        {t("One-page summary…", "单页摘要…")}
      </Button>
      <div class="field">
        <span>{t("Departures, bill and what-ifs", "发运清单、账单与假设分析")}</span>
        <div class="buttons">
          {bill("Excel", "xlsx")}
          {bill("CSV", "csv")}
        </div>
      </div>
      {picture(t("The network", "网络图"), mapAsSvg, legsOnMap)}
      {picture(
        t("The price by number of loads", "价格随货物批数的变化"),
        () => chartIn(document.querySelector(".sliders")),
        () => [["loads", "share_of_list_price"], ...sharesPaid().map((share, place) => [place + 1, share])],
      )}
      <p class="hint">
        {t("The other charts have PNG, SVG and CSV in their corners.", "其他图表可在右下角保存为 PNG、SVG 或 CSV。")}
      </p>
    </>
  );
}
