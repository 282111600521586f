// One page to print.
import { Printer } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Bill, Consolidation, Findings } from "#pkg/antlane";
import { showsFlows } from "../../drawing/picture";
import { networkSvg } from "../../drawing/svg";
import { Button } from "../../lib/controls/Button";
import { Table, TaskMark } from "../../lib/controls/layout";
import { PALETTES } from "../../lib/palette";
import { duration, freightWords } from "../../lib/words/figures";
import { language, t, tr } from "../../lib/words/language";
import { Dialog } from "../../parts/Dialog";
import { listed } from "../../parts/Figures";
import { basePicture } from "../../parts/scene";
import { showOnPaper } from "../../state/view/look";
import { doc } from "../../state/work/workspace";
import { Sources, Spends } from "./Breakdown";
import { findings } from "./inquiry";
import { leadOf, provisos } from "./lead";
import { payingMore } from "./reports/Changes";
import { Offers, VolumePlots } from "./reports/Offers";
import { SavingChart, SavingSentence } from "./Saving";
import { Status } from "./Status";
import { comparison, keyOf } from "./scene";
import {
  assumptions,
  carrierWords,
  cash,
  chosenCaseWords,
  consolidationWords,
  leftOutOf,
  rebated,
  routeWords,
} from "./words";

/** What fits on one page. */
const MOST_CHANGES = 6;
const MOST_CASES = 3;
const MOST_PROVIDERS = 5;
const LINES_OF_ASIDES = 6;

function ByCarrier({ bill }: { bill: Bill }): JSX.Element {
  const rest = bill.providers.slice(MOST_PROVIDERS);
  const sum = (key: "list_cost" | "cost") => cash(rest.reduce((total, share) => total + share[key], 0));
  const rows = bill.providers
    .slice(0, MOST_PROVIDERS)
    .map((share) => [clamped(carrierWords(share), 1), cash(share.list_cost), cash(share.cost)]);
  if (rest.length > 0) rows.push([t(`${rest.length} others`, `其余 ${rest.length} 家`), sum("list_cost"), sum("cost")]);
  if (bill.node_cost > 0)
    rows.push([t("Handling at places", "地点的处理费"), cash(bill.node_cost), cash(bill.node_cost)]);
  if (rebated(bill) > 0) rows.push([t("Rebate", "返利"), "", cash(-rebated(bill))]);
  return (
    <Table
      caption={t("The bill by carrier", "按承运商的账单")}
      head={[t("Carrier", "承运商"), t("Each alone, at list", "单独按标价"), t("Paid", "实付")]}
      rows={rows}
      total={[t("Total", "合计"), cash(bill.list_cost), cash(bill.cost)]}
    />
  );
}

function Routes({ bill }: { bill: Bill }): JSX.Element {
  const head = [t("Load", "货物"), t("Route", "路线"), t("Time to spare", "时间余量"), t("Paid", "实付")];
  const rows = bill.tasks.map((task, index) => {
    const name = (
      <span class="task-name">
        <TaskMark task={index} />
        {clamped(task.task, 1)}
      </span>
    );
    return [name, clamped(routeWords(task), 2), duration(task.slack, doc.value), cash(task.cost)];
  });
  return <Table words={2} caption={t("Routes", "路线")} head={head} rows={rows} />;
}

function BestChanges({ found, bill }: { found: Findings; bill: Bill }): JSX.Element {
  const rest = found.changes.slice(MOST_CHANGES);
  const sum = (changes: Consolidation[]) => cash(changes.reduce((total, { saving }) => total + saving, 0));
  const title = found.starts_from_own
    ? t("What to change in your plan", "如何调整自定方案")
    : t("What to change", "如何调整");
  const rows = found.changes
    .slice(0, MOST_CHANGES)
    .map((change) => [clamped(consolidationWords(change, bill), 1), cash(change.saving)]);
  if (rest.length > 0)
    rows.push([t(`${rest.length} more, in the workbook`, `其余 ${rest.length} 项见工作簿`), sum(rest)]);
  const total = [t("Total", "合计"), sum(found.changes)];
  return <Table caption={title} head={[title, t("Saves", "节省")]} rows={rows} total={total} />;
}

/** Cuts the words off after this many lines, so that long names cannot overflow the page. */
function clamped(words: string, lines: number): JSX.Element {
  return (
    <span class="clamped" style={{ "--lines": lines }}>
      {words}
    </span>
  );
}

function asides(found: Findings): string[] {
  const { compared, broken } = found;
  const isPlanned = leadOf(found).against !== "today" && broken.length === 0;
  const [absent, dearer] = [leftOutOf(found), compared && isPlanned ? payingMore(...compared) : []];
  const [names, gone] = [listed(dearer.map(({ after }) => after?.task ?? "")), listed(absent.map(({ task }) => task))];
  const why = absent.map(({ reason }) => tr(reason)).join(" ");
  return [
    ...provisos(found),
    absent.length > 0 &&
      t(
        `Left out, and in no total: ${gone}. The workbook has every reason. ${why}`,
        `未运送，不计入合计：${gone}。全部原因见工作簿。${why}`,
      ),
    dearer.length > 0 && t(`Paying more so that the whole costs less: ${names}.`, `为降低总费用而多付：${names}。`),
  ].filter((words): words is string => !!words);
}

function PlanMap({ found: { optimised, start } }: { found: Findings }): JSX.Element {
  const map = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const { places, land } = basePicture.peek();
    const picture = comparison({ doc: doc.peek(), places, land }, optimised.best, start);
    const [paper, height] = [{ ...PALETTES.light, paper: "#ffffff" }, showsFlows(picture) ? 520 : 380];
    map.current?.replaceChildren(networkSvg(picture, paper, { width: 860, height }, { key: keyOf(picture, paper) }));
  }, [optimised.best?.cost]);
  return <div class="summary-map" ref={map} role="img" aria-label={t("The best routes", "最好的路线")} />;
}

function Plan({ found }: { found: Findings }): JSX.Element {
  const [bill, isLarge] = [found.optimised.best, showsFlows({ doc: doc.value })];
  return (
    <>
      <PlanMap found={found} />
      {bill && !isLarge && <Routes bill={bill} />}
      {isLarge && leadOf(found).against !== "today" && found.compared && found.changes.length > 0 && (
        <BestChanges found={found} bill={found.compared[1]} />
      )}
    </>
  );
}

/** A page that weighs offers has them in place of the map. The chosen case is always among those that fit. */
function Cases({ found: { base, cases: all, chosen } }: { found: Findings }): JSX.Element {
  const cases = all.filter(({ id }, place) => id === chosen || place < MOST_CASES);
  return (
    <>
      <Offers found={{ base, cases }} heading={({ id, words }) => clamped(`${id}. ${tr(words)}`, 4)} />
      <VolumePlots isPrinted found={{ base, cases }} />
    </>
  );
}

function Page({ found }: { found: Findings }): JSX.Element {
  const [{ against, figures }, { breakdown, totals }, bill] = [leadOf(found), found, found.optimised.best];
  const supposed = chosenCaseWords(found);
  const notes = doc.value.notes?.replaceAll("\n", " ");
  return (
    <article class="summary">
      <h3>{clamped(doc.value.name || t("Untitled", "未命名"), 1)}</h3>
      <p class="hint">
        {freightWords(doc.value)} · {new Date().toLocaleDateString(language.value, { dateStyle: "long" })}
      </p>
      {supposed && <h4>{clamped(t(`What if: ${supposed}.`, `假设：${supposed}。`), 1)}</h4>}
      <dl class="lead">
        {figures.map(({ label, value, note }) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>
              <b class="figure-value">{cash(value)}</b> <small>{note}</small>
            </dd>
          </div>
        ))}
      </dl>
      {against === "list" && <SavingSentence found={found} />}
      <div class="pairs">
        {breakdown && against === "today" ? (
          <>
            <Sources breakdown={breakdown} />
            <Spends breakdown={breakdown} />
          </>
        ) : (
          <>
            {totals && against === "list" && <SavingChart totals={totals} />}
            {bill && <ByCarrier bill={bill} />}
          </>
        )}
      </div>
      {found.cases.length > 0 ? <Cases found={found} /> : <Plan found={found} />}
      {asides(found).map((words, _, all) => (
        <p key={words}>{clamped(words, Math.max(2, Math.floor(LINES_OF_ASIDES / all.length)))}</p>
      ))}
      <p class="hint assumed">
        <b>{t("Assumed. ", "假设条件：")}</b>
        {assumptions(found).join(" ")} {notes && t("Set aside at the import. ", "导入时略去的内容。") + notes}
      </p>
    </article>
  );
}

/** The summary is brought up to date as the search goes on. */
export function Summary(): JSX.Element {
  useLayoutEffect(() => {
    showOnPaper(true);
    return () => showOnPaper(false);
  }, []);
  const actions = (
    <>
      <Status />
      <Button kind="primary" icon={Printer} onClick={() => print()}>
        {t("Print", "打印")}
      </Button>
    </>
  );
  return (
    <Dialog title={t("One-page summary", "单页摘要")} actions={actions}>
      {findings.value && <Page found={findings.value} />}
    </Dialog>
  );
}
