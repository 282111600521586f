// The reports, which share the main area with the map.
import type { JSX } from "preact";
import type { Text } from "#pkg/antlane";
import { hasDispatch } from "../../../instance/read";
import { hasTariffs } from "../../../instance/tariffs";
import { both, t, tr } from "../../../lib/words/language";
import { doc, solvable } from "../../../state/work/workspace";
import { areFresh, findings } from "../inquiry";
import { leadOf } from "../lead";
import { type Report, report, shown, showReport } from "../studies";
import { BillView } from "./BillView";
import { Changes } from "./Changes";
import { Dispatch } from "./Dispatch";
import { OrderChanges } from "./Journeys";
import { Negotiation } from "./Negotiation";
import { SweepView } from "./SweepView";
import { WhatIf } from "./WhatIf";

const TITLES: Record<Report, Text> = {
  map: both("Map", "地图"),
  changes: both("What to change", "如何调整"),
  dispatch: both("Dispatch list", "发运清单"),
  bill: both("The bill", "账单"),
  sweep: both("Cost at every rate", "各折扣率下的费用"),
  negotiation: both("Where to negotiate", "向谁争取降价"),
  whatIf: both("What if", "假设分析"),
};

/** A teaching example has no trucks or dates to list. */
const isOffered = (key: Report) => key !== "dispatch" || hasDispatch(doc.value) || hasTariffs(doc.value);

export function ReportList(): JSX.Element | null {
  if (!solvable.value) return null;
  return (
    <nav class="report-list" aria-label={t("Reports", "报表")}>
      {(Object.keys(TITLES) as Report[]).filter(isOffered).map((key) => (
        <button key={key} type="button" aria-pressed={report.value === key} onClick={() => showReport(key)}>
          {tr(TITLES[key])}
        </button>
      ))}
    </nav>
  );
}

function content(): JSX.Element {
  const found = findings.value;
  const { optimised, start, sweep, price_cuts: cuts } = found ?? {};
  const [best, isToday] = [optimised?.best, leadOf(found).against === "today"];
  if (report.value === "whatIf") return <WhatIf />;
  if (report.value === "bill" && best)
    return <BillView bill={shown.value === "before" && start && !isToday ? start : best} />;
  if (report.value === "changes" && best && isToday && found?.breakdown)
    return <OrderChanges bill={best} breakdown={found.breakdown} />;
  if (report.value === "changes" && found?.compared) return <Changes found={found} bills={found.compared} />;
  if (report.value === "dispatch" && found && best) return <Dispatch bill={best} departures={found.departures} />;
  if (report.value === "sweep" && sweep) return <SweepView />;
  if (report.value === "negotiation" && best && cuts)
    return <Negotiation cuts={cuts} hasRebate={!!best.rebates?.length} />;
  return (
    <p class="hint">
      {optimised?.done && !best
        ? t("There is no plan to report on.", "没有可供分析的方案。")
        : t("Working it out…", "正在计算…")}
    </p>
  );
}

export function OpenReport(): JSX.Element | null {
  if (report.value === "map" || !solvable.value) return null;
  return (
    <section
      key={report.value}
      class={areFresh.value ? "beside" : "beside stale"}
      aria-label={tr(TITLES[report.value])}
    >
      {content()}
    </section>
  );
}
