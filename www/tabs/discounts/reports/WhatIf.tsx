// Scenarios, side by side with the base plan.
import { Check, X } from "lucide-preact";
import type { JSX } from "preact";
import type { Appraisal, Bill, LeftOut, WhatIfCase } from "#pkg/antlane";
import { carrySameTasks } from "../../../instance/read";
import { Button } from "../../../lib/controls/Button";
import { Row, Table } from "../../../lib/controls/layout";
import { NONE } from "../../../lib/words/figures";
import { both, t, tr } from "../../../lib/words/language";
import { TERMS } from "../../../lib/words/terms";
import { listed } from "../../../parts/Figures";
import { areFresh, findings } from "../inquiry";
import { rebateWords } from "../lead";
import { dropScenario, scenarios, shown, showPlan } from "../studies";
import { apply, variations } from "../terms";
import { cash, proofWords, Spread } from "../words";
import { Composer } from "./Composer";

/** How a case's tasks differ from those of the plan as it is. */
function unlikeWords(own: Bill, usual: Bill, leftOut: LeftOut[]): string {
  const absent = ({ tasks }: Bill) => new Set(tasks.flatMap(({ task, legs }) => (legs.length > 0 ? [] : task)));
  const [before, after] = [absent(usual), absent(own)];
  const [lost, gained] = [
    leftOut.filter(({ task }) => !before.has(task)),
    [...before].filter((task) => !after.has(task)),
  ];
  const names = (tasks: LeftOut[]) => listed(tasks.map(({ task }) => task));
  return [
    t("It does not carry the same loads, so the costs cannot be compared.", "运送的货物不同，费用无法比较。"),
    gained.length > 0 && t(`Also carried: ${listed(gained)}.`, `新增运送：${listed(gained)}。`),
    lost[0] && t(`Left out: ${names(lost)}. ${lost[0].reason.en}`, `未运送：${names(lost)}。${tr(lost[0].reason)}`),
  ]
    .filter(Boolean)
    .join(" ");
}

function costWords(found: Appraisal | undefined): JSX.Element | string {
  if (!found || (!found.best && !found.done)) return "…";
  if (found.status === "not_found") return t("None found", "未找到");
  if (!found.best || found.best.tasks.every(({ legs }) => legs.length === 0)) return t("No plan", "无方案");
  return (
    <>
      {cash(found.best.cost)}
      {found.status !== "optimal" && <small class="beneath">{proofWords(found)}</small>}
    </>
  );
}

function Case({ scenario: { id, changes }, base }: { scenario: WhatIfCase; base?: Appraisal }): JSX.Element {
  const { found, words, left_out = [], difference } = findings.value?.cases.find((one) => one.id === id) ?? {};
  const [own, usual] = [found?.best, base?.best];
  const unlike = !!own && !!usual && !carrySameTasks(own, usual);
  const remark = found?.reason
    ? tr(found.reason)
    : [unlike && unlikeWords(own, usual, left_out), ...(own?.rebates ?? []).map(rebateWords)].filter(Boolean).join(" ");
  const name = (
    <button type="button" class="list-item" aria-pressed={shown.value === id} onClick={() => showPlan(id)}>
      <span>
        <strong>{id}.</strong> {words ? tr(words) : "…"}
      </span>
    </button>
  );
  const hasRebate = changes.some(({ kind }) => kind === "rebate");
  const adopt = async () =>
    (await apply([...variations(), ...changes], both(`apply case ${id}`, `采用情形 ${id}`))) && dropScenario(id);
  const actions = (
    <>
      <Button
        icon={Check}
        kind="quiet"
        label={t(`Apply case ${id} to the instance`, `将情形 ${id} 应用到算例`)}
        hint={hasRebate ? t("A rate card cannot hold a rebate", "运价表无法保存返利") : undefined}
        disabled={hasRebate}
        onClick={adopt}
      />
      <Button icon={X} kind="quiet" label={t(`Remove case ${id}`, `删除情形 ${id}`)} onClick={() => dropScenario(id)} />
    </>
  );
  const spread = difference ? <Spread key="difference" of={difference} asCost /> : NONE;
  return (
    <>
      <Row cells={[name, costWords(found), spread, actions]} />
      {remark && (
        <tr>
          <td colSpan={4} class="hint">
            {remark}
          </td>
        </tr>
      )}
    </>
  );
}

export function WhatIf(): JSX.Element {
  const [all, base] = [scenarios.value, findings.value?.base];
  return (
    <>
      <p class="hint">
        {t("Your rates and orders stay as they are unless you apply a case.", "除非应用某个情形，运价和订单不会改变。")}
      </p>
      <Composer />
      {all.length > 0 && (
        <div class={areFresh.value ? "cases" : "cases stale"}>
          <Table
            caption={t("Cases", "情形")}
            head={[t("Case", "情形"), tr(TERMS.cost), t("Difference", "差额"), t("Apply or remove", "应用或删除")]}
          >
            <tbody>
              <Row cells={[t("As it is", "现状"), costWords(base), "", ""]} />
              {all.map((scenario) => (
                <Case key={scenario.id} scenario={scenario} base={base} />
              ))}
            </tbody>
          </Table>
        </div>
      )}
    </>
  );
}
