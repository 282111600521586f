// One page to print.
import { Printer } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Bill, Consolidation, Variation } from "#pkg/antlane";
import { showsFlows } from "../../drawing/picture";
import { networkSvg } from "../../drawing/svg";
import type { Findings } from "../../engine/studies";
import { Button } from "../../lib/controls/Button";
import { Dialog } from "../../lib/controls/Dialog";
import { Row, Table, TaskMark } from "../../lib/controls/layout";
import { PALETTES } from "../../lib/palette";
import { duration, freightWords, percent } from "../../lib/words/figures";
import { language, t } from "../../lib/words/language";
import { discountWords, listed } from "../../parts/Figures";
import { basePicture } from "../../parts/scene";
import { waitingWords } from "../../parts/Waiting";
import { closeDialog } from "../../state/view/dialog";
import { showOnPaper } from "../../state/view/look";
import { doc } from "../../state/work/workspace";
import { againstOwn } from "./own";
import { poolingOnTrial } from "./pooling";
import { payingMore } from "./reports/Changes";
import { SavingChart, SavingSentence } from "./Saving";
import { comparison, keyOf } from "./scene";
import { termsOf, variations } from "./terms";
import { carrierWords, cash, consolidationWords, proofWords, routeWords } from "./words";

/** What fits on one page. */
const MOST_CHANGES = 6;
const MOST_PROVIDERS = 5;

function termsWords(tried: Variation[]): string {
  const { discount, providers = [], edges } = doc.value;
  const own = [...providers, ...edges].some((each) => each.discount)
    ? t("; some carriers have their own", "；部分承运商另有折扣")
    : "";
  const changes = tried.flatMap((change) => {
    if (change.kind !== "terms") return [];
    const { rate, floor } = termsOf(change.provider);
    const who = change.provider ?? t("every carrier", "所有承运商");
    return t(
      `${who} at ${percent(rate, 1)} per extra load, with a floor of ${percent(floor, 1)}`,
      `${who}每多一批货减 ${percent(rate, 1)}，下限 ${percent(floor, 1)}`,
    );
  });
  const trial =
    changes.length > 0
      ? t(` Worked out instead for ${changes.join("; ")}.`, `此处改按以下条件计算：${changes.join("；")}。`)
      : "";
  const pooling = poolingOnTrial.value;
  const some = [...pooling].flatMap(([provider, pooled]) =>
    provider === undefined || !pooled ? [] : provider + (pooled === "some" ? t(" on some lanes", "（部分线路）") : ""),
  );
  const who = pooling.get(undefined) === true ? t("every carrier", "所有承运商") : listed(some);
  const pooled = who && t(` Pooled by ${who}.`, `拼货：${who}。`);
  return t(`Discount: ${discountWords(discount)}${own}.`, `折扣：${discountWords(discount)}${own}。`) + trial + pooled;
}

function ByCarrier({ bill }: { bill: Bill }): JSX.Element {
  const rest = bill.providers.slice(MOST_PROVIDERS);
  const sum = (key: "list_cost" | "cost") => cash(rest.reduce((total, share) => total + share[key], 0));
  return (
    <Table
      caption={t("The bill by carrier", "按承运商的账单")}
      head={[t("Carrier", "承运商"), t("These routes at list", "此路线的标价"), t("Paid", "实付")]}
    >
      <tbody>
        {bill.providers.slice(0, MOST_PROVIDERS).map((share) => (
          <Row
            key={share.provider}
            cells={[clamped(carrierWords(share), 1), cash(share.list_cost), cash(share.cost)]}
          />
        ))}
        {rest.length > 0 && (
          <Row cells={[t(`${rest.length} others`, `其余 ${rest.length} 家`), sum("list_cost"), sum("cost")]} />
        )}
        {bill.node_cost > 0 && (
          <Row cells={[t("Handling at places", "地点的处理费"), cash(bill.node_cost), cash(bill.node_cost)]} />
        )}
      </tbody>
      <tfoot>
        <Row cells={[t("Total", "合计"), cash(bill.list_cost), cash(bill.cost)]} />
      </tfoot>
    </Table>
  );
}

function Routes({ bill }: { bill: Bill }): JSX.Element {
  const head = [t("Load", "货物"), t("Route", "路线"), t("Time to spare", "时间余量"), t("Paid", "实付")];
  return (
    <Table words={2} caption={t("Routes", "路线")} head={head}>
      <tbody>
        {bill.tasks.map((task, index) => {
          const name = (
            <span class="task-name">
              <TaskMark task={index} />
              {clamped(task.task, 1)}
            </span>
          );
          return (
            <Row
              key={task.task}
              cells={[name, clamped(routeWords(task), 2), duration(task.slack, doc.value), cash(task.cost)]}
            />
          );
        })}
      </tbody>
    </Table>
  );
}

function BestChanges({ found, bill }: { found: Findings; bill: Bill }): JSX.Element {
  const rest = found.changes.slice(MOST_CHANGES);
  const sum = (changes: Consolidation[]) => cash(changes.reduce((total, { saving }) => total + saving, 0));
  const title = found.startsFromOwn
    ? t("What to change in your plan", "如何调整自定方案")
    : t("What to change", "如何调整");
  return (
    <Table caption={title} head={[title, t("Saves", "节省")]}>
      <tbody>
        {found.changes.slice(0, MOST_CHANGES).map((change) => (
          <Row key={change.arc} cells={[clamped(consolidationWords(change, bill), 1), cash(change.saving)]} />
        ))}
        {rest.length > 0 && (
          <Row cells={[t(`${rest.length} more, in the workbook`, `其余 ${rest.length} 项见工作簿`), sum(rest)]} />
        )}
      </tbody>
      <tfoot>
        <Row cells={[t("Total", "合计"), sum(found.changes)]} />
      </tfoot>
    </Table>
  );
}

/** Whatever the user wrote, it takes no more room than this. */
function clamped(words: string, lines: 1 | 2): JSX.Element {
  return <span class={lines === 1 ? "clamped" : "clamped twice"}>{words}</span>;
}

function ownWords(found: Findings): string {
  const own = againstOwn(found);
  if (!own) return "";
  const [cost, saved, share] = [cash(own.cost), cash(own.saved), percent(own.saved / own.cost, 1)];
  return own.saved > 0
    ? t(
        ` Your plan costs ${cost}, so changing saves ${saved} (${share}).`,
        `自定方案费用为 ${cost}，调整后可节省 ${saved}（${share}）。`,
      )
    : t(` Your plan costs ${cost}.`, `自定方案费用为 ${cost}。`);
}

function asides({ optimised: { leftOut, best }, start }: Findings): string[] {
  const [absent, dearer] = [leftOut.map(({ task }) => task), start && best ? payingMore(start, best) : []];
  const names = listed(dearer.map(({ after }) => after?.task ?? ""));
  return [
    absent.length > 0 && t(`Left out, and in no total: ${listed(absent)}.`, `未运送，不计入合计：${listed(absent)}。`),
    dearer.length > 0 && t(`Paying more so that the whole costs less: ${names}.`, `为降低总费用而多付：${names}。`),
  ].filter((words) => words !== false);
}

export function Summary({ found }: { found: Findings }): JSX.Element {
  const [map, bill] = [useRef<HTMLDivElement>(null), found.optimised.best];
  const isWeek = showsFlows({ doc: doc.value });
  useLayoutEffect(() => {
    const { places, land } = basePicture.peek();
    const [picture, paper] = [
      comparison({ doc: doc.peek(), places, land }, bill, found.start),
      { ...PALETTES.light, paper: "#ffffff" },
    ];
    map.current?.replaceChildren(
      networkSvg(picture, paper, { width: 860, height: isWeek ? 470 : 380 }, { key: keyOf(picture, paper) }),
    );
    showOnPaper(true);
    return () => showOnPaper(false);
  }, []);
  const action = (
    <Button kind="primary" icon={Printer} onClick={() => print()}>
      {t("Print", "打印")}
    </Button>
  );
  const [cost, proof] = [cash(bill?.cost), proofWords(found.optimised)];
  return (
    <Dialog onClose={closeDialog} title={t("One-page summary", "单页摘要")} actions={action}>
      <article class="summary">
        <h3>{clamped(doc.value.name || t("Untitled", "未命名"), 1)}</h3>
        <p class="hint">
          {freightWords(doc.value)} · {new Date().toLocaleDateString(language.value, { dateStyle: "long" })}
          {clamped(termsWords(variations()), 2)}
        </p>
        <p class="verdict">
          {t(`The best plan costs ${cost}, ${proof}.`, `最好的方案费用为 ${cost}，${proof}。`)}
          {ownWords(found)}
        </p>
        <SavingSentence found={found} />
        {bill && waitingWords(bill) && <p class="hint">{waitingWords(bill)}</p>}
        <div class="pairs">
          {found.totals && <SavingChart totals={found.totals} />}
          {bill && <ByCarrier bill={bill} />}
        </div>
        <div class="summary-map" ref={map} role="img" aria-label={t("The best routes", "最好的路线")} />
        {bill &&
          (isWeek ? found.changes.length > 0 && <BestChanges found={found} bill={bill} /> : <Routes bill={bill} />)}
        {asides(found).map((words) => (
          <p key={words}>{clamped(words, 2)}</p>
        ))}
        {doc.value.notes && (
          <p class="hint">
            {t("Set aside at the import. ", "导入时略去的内容。") + doc.value.notes.replaceAll("\n", " ")}
          </p>
        )}
      </article>
    </Dialog>
  );
}
