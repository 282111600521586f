// One page to print.
import { Printer } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Bill, Variation } from "#pkg/antlane";
import { networkSvg } from "../../drawing/svg";
import type { ExplainedSavings } from "../../engine/worker";
import { poolingOf } from "../../instance/tariffs";
import { Button } from "../../lib/controls/Button";
import { Dialog } from "../../lib/controls/Dialog";
import { Row, Table, TaskMark } from "../../lib/controls/layout";
import { PALETTES } from "../../lib/palette";
import { duration, money, percent, sizeWords } from "../../lib/words/figures";
import { language, t, tr } from "../../lib/words/language";
import { TERMS } from "../../lib/words/terms";
import { discountWords, listed } from "../../parts/Figures";
import { LeftOutList } from "../../parts/LeftOut";
import { places } from "../../parts/scene";
import { closeDialog } from "../../state/view/dialog";
import { showOnPaper } from "../../state/view/look";
import { doc } from "../../state/work/workspace";
import { ByProvider, Sacrifices } from "./BillView";
import { docOnTrial } from "./pooling";
import { SavingChart, SavingSentence } from "./Saving";
import { comparison } from "./scene";
import { termsOf, variations } from "./terms";

/** What fits on one page. */
const MOST_TASKS = 8;
const MOST_PROVIDERS = 5;

function termsWords(tried: Variation[]): string {
  const { discount, providers = [], edges } = doc.value;
  const own = [...providers, ...edges].some((each) => each.discount)
    ? t("; some providers have their own", "；部分供应商另有折扣")
    : "";
  const changes = tried.flatMap((change) => {
    if (change.kind !== "terms") return [];
    const { rate, floor } = termsOf(change.provider);
    const who = change.provider ?? t("every provider", "所有供应商");
    return t(
      `${who} at ${percent(rate, 1)} per extra task, with a floor of ${percent(floor, 1)}`,
      `${who}每多一个任务减 ${percent(rate, 1)}，下限 ${percent(floor, 1)}`,
    );
  });
  const trial =
    changes.length > 0
      ? t(` Worked out instead for ${changes.join("; ")}.`, `此处改按以下条件计算：${changes.join("；")}。`)
      : "";
  const pooling = poolingOf(docOnTrial.value);
  const some = [...pooling].flatMap(([provider, pooled]) =>
    provider === undefined || !pooled ? [] : provider + (pooled === "some" ? t(" on some edges", "（部分边）") : ""),
  );
  const who = pooling.get(undefined) === true ? t("every provider", "所有供应商") : listed(some);
  const pooled = who && t(` Pooled by ${who}.`, `拼货：${who}。`);
  return t(`Discount: ${discountWords(discount)}${own}.`, `折扣：${discountWords(discount)}${own}。`) + trial + pooled;
}

function Routes({ bill }: { bill: Bill }): JSX.Element {
  const rest = bill.tasks.slice(MOST_TASKS);
  return (
    <Table
      words={2}
      caption={t("Routes", "路线")}
      head={[tr(TERMS.task), t("Route", "路线"), t("Time to spare", "时间余量"), t("Paid", "实付")]}
    >
      <tbody>
        {bill.tasks.slice(0, MOST_TASKS).map(({ task, legs, slack, cost }, index) => {
          const name = (
            <span class="task-name">
              <TaskMark task={index} />
              {task}
            </span>
          );
          const route =
            (legs[0]?.from ?? t("Left out", "未运送")) +
            legs.map(({ to, provider }) => ` → ${to}${provider ? ` (${provider})` : ""}`).join("");
          return (
            <Row
              key={task}
              cells={[
                name,
                <span key="route" class="two-lines">
                  {route}
                </span>,
                duration(slack, doc.value),
                money(cost, doc.value),
              ]}
            />
          );
        })}
        {rest.length > 0 && (
          <Row
            cells={[
              t(`${rest.length} more`, `其余 ${rest.length} 个`),
              t("See the bill.", "见账单。"),
              "",
              money(
                rest.reduce((sum, { cost }) => sum + cost, 0),
                doc.value,
              ),
            ]}
          />
        )}
      </tbody>
    </Table>
  );
}

export function Summary({ found }: { found: ExplainedSavings }): JSX.Element {
  const map = useRef<HTMLDivElement>(null);
  const [{ name, nodes, edges, tasks }, bill] = [doc.value, found.optimised.best];
  useLayoutEffect(() => {
    const picture = comparison({ doc: doc.peek(), places: places.peek() }, bill, found.at_list_prices.best);
    map.current?.replaceChildren(
      networkSvg(picture, { ...PALETTES.light, paper: "#ffffff" }, { width: 860, height: 400 }),
    );
    showOnPaper(true);
    return () => showOnPaper(false);
  }, []);
  const action = (
    <Button kind="primary" icon={Printer} onClick={() => print()}>
      {t("Print", "打印")}
    </Button>
  );
  return (
    <Dialog onClose={closeDialog} title={t("One-page summary", "单页摘要")} actions={action}>
      <article class="summary">
        <h3>{name || t("Untitled", "未命名")}</h3>
        <p class="hint">
          {sizeWords(nodes.length, edges.length, tasks.length)} ·{" "}
          {new Date().toLocaleDateString(language.value, { dateStyle: "long" })}
          <br />
          {termsWords(variations())}
        </p>
        <LeftOutList tasks={found.optimised.leftOut} of={tasks.length} />
        <SavingSentence found={found} />
        <div class="pairs">
          {found.totals && <SavingChart totals={found.totals} />}
          {bill && <ByProvider bill={bill} most={MOST_PROVIDERS} />}
        </div>
        <div ref={map} role="img" aria-label={t("The best routes", "最好的路线")} />
        <p class="hint" hidden={!found.totals?.saved_by_rerouting}>
          {t(
            "Grey dashed outlines are the legs given up from the best plan at list prices.",
            "虚线轮廓是按标价的最好方案中不再使用的路段。",
          )}
        </p>
        {bill && <Routes bill={bill} />}
        <Sacrifices sacrifices={found.sacrifices} />
      </article>
    </Dialog>
  );
}
