import type { JSX } from "preact";
import type { PlanCheck } from "#pkg/antlane";
import { edgeName, edgeOf } from "../../instance/read";
import { waysOn } from "../../instance/routes";
import { Button } from "../../lib/controls/Button";
import { FileButton } from "../../lib/controls/FileButton";
import { Choice } from "../../lib/controls/fields";
import { TaskMark } from "../../lib/controls/layout";
import { useFirst } from "../../lib/controls/useFirst";
import { t, tr } from "../../lib/words/language";
import { listed } from "../../parts/Figures";
import { chooseTask } from "../../state/view/focus";
import { doc } from "../../state/work/workspace";
import { findings } from "./inquiry";
import {
  hasArrived,
  isWhole,
  nodesOf,
  openOwnPlan,
  ownRoutes,
  routing,
  setRoute,
  startFrom,
  staysBehind,
  takeEdge,
} from "./own";
import { showPlan, showReport } from "./studies";
import { cash } from "./words";

function Judgement({ found: { cost, broken } }: { found: PlanCheck }): JSX.Element {
  const best = findings.value?.optimised;
  const [total, [rules, more]] = [cash(cost), useFirst(broken, 3)];
  const lacking = doc.value.tasks.filter((_, task) => !hasArrived(task) && !staysBehind(task)).map(({ id }) => id);
  if (!isWhole.value)
    return (
      <>
        <p class="verdict">{t(`So far it costs ${total}.`, `目前费用为 ${total}。`)}</p>
        <p class="hint">
          {t(
            `It cannot be compared until these have routes: ${listed(lacking)}.`,
            `以下货物有了路线才能比较：${listed(lacking)}。`,
          )}
        </p>
      </>
    );
  const [own, rival] = findings.value?.starts_from_own ? (findings.value.compared ?? []) : [];
  const isAlike = best?.best?.tasks.every(({ legs }, task) => legs.length > 0 || staysBehind(task));
  const over = isAlike ? cost - (best?.best?.cost ?? Number.NaN) : (own?.cost ?? Number.NaN) - (rival?.cost ?? 0);
  const yardstick =
    best?.status === "optimal"
      ? t("the optimum", "最优值")
      : t("the best plan found, which is not proven best", "已知最好的方案（未证明最优）");
  const distance = cash(Math.abs(over));
  const side = over > 0 ? t("above", "高") : t("below", "低");
  let words = t(`It costs ${total}.`, `费用为 ${total}。`);
  if (broken.length > 0)
    words = t(`It would cost ${total}, but it breaks a rule.`, `费用将是 ${total}，但违反了规则。`);
  else if (Math.abs(over) <= 1e-9 * cost)
    words = t(`It costs ${total}, which equals ${yardstick}.`, `费用为 ${total}，等于${yardstick}。`);
  else if (!Number.isNaN(over))
    words = t(
      `It costs ${total}, which is ${distance} ${side} ${yardstick}.`,
      `费用为 ${total}，比${yardstick}${side} ${distance}。`,
    );
  return (
    <>
      <p class="verdict">
        {words}{" "}
        {!isAlike && own && t("Only the loads that both plans carry are compared.", "只比较两个方案都运送的货物。")}
      </p>
      {rules.map((rule) => (
        <p key={rule.en} class="field-error">
          {tr(rule)}
        </p>
      ))}
      {more}
    </>
  );
}

async function take([file]: File[]): Promise<void> {
  if (!file || !(await openOwnPlan(file))) return;
  if (isWhole.value) showReport("changes");
  document.querySelector(".judgement")?.scrollIntoView({ block: "center" });
}

export function OwnPlan(): JSX.Element {
  const [{ tasks, edges }, task] = [doc.value, routing.value];
  const [route = [], here] = [ownRoutes.value[task], nodesOf(task).at(-1)];
  const [first, more] = useFirst(tasks, 8);
  const onward = waysOn(doc.value, nodesOf(task));
  const routeWords = (each: number) =>
    nodesOf(each).map((node, place) => {
      const edge = edges[edgeOf(ownRoutes.value[each]?.[place - 1] ?? -2)];
      return edge ? ` → ${node} (${edgeName(edge)})` : node;
    });
  return (
    <>
      <FileButton label={t("Open the plan that you use today", "打开目前使用的方案")} onFiles={take} />
      <p class="hint">
        {t(
          "A table of every load, with the columns Order and Carrier, and From and To if it has a row for each leg. Departs is used if it is there. Or choose a load below, and tap lanes on the map from its origin onward.",
          "表格需列出每批货物，有“订单”和“承运商”列；若每个路段一行，还需“起点”和“终点”列；如有“出发时间”列，也会采用。也可在下方选择货物，从其起点开始依次点击地图上的线路。",
        )}
      </p>
      <div role="status" class="judgement">
        {findings.value?.own && <Judgement found={findings.value.own} />}
      </div>
      <div class="list">
        {first.map(({ id }, each) => (
          <button
            key={id}
            type="button"
            class="list-item"
            aria-pressed={each === task}
            onClick={() => {
              chooseTask(id);
              showPlan("own");
            }}
          >
            <TaskMark task={each} />
            <span>
              <strong>{id}</strong> <small>{routeWords(each).join("") + (hasArrived(each) ? " ✓" : " …")}</small>
            </span>
          </button>
        ))}
      </div>
      {more}
      {!hasArrived(task) && (
        <Choice<number | "">
          label={t(`From ${here}, go to`, `从 ${here} 前往`)}
          value=""
          options={[["", "…"], ...onward]}
          onChange={(edge) => {
            if (edge !== "") takeEdge(edge);
            showPlan("own");
          }}
        />
      )}
      <div class="segments">
        <Button disabled={route.length === 0} onClick={() => setRoute(task, route.slice(0, -1))}>
          {t("Take back a leg", "撤回一段")}
        </Button>
        <Button onClick={() => startFrom(undefined)}>{t("Clear", "清空")}</Button>
        <Button onClick={() => startFrom(findings.value?.optimised.best)}>
          {t("Copy the best plan", "复制最好的方案")}
        </Button>
      </div>
    </>
  );
}
