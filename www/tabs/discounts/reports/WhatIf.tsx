// Scenarios, side by side with the base plan.
import { useSignal } from "@preact/signals";
import { Check, X } from "lucide-preact";
import type { JSX } from "preact";
import type { Appraisal, LeftOut, Variation } from "#pkg/antlane";
import type { Explained, Scenario } from "../../../engine/studies";
import { asText, carrySameTasks, edgeEnds, edgeName, indexById } from "../../../instance/read";
import { Button } from "../../../lib/controls/Button";
import { Choice, Entry } from "../../../lib/controls/fields";
import { Row, Table } from "../../../lib/controls/layout";
import { duration, money, NONE, num, titled } from "../../../lib/words/figures";
import { both, t, tr } from "../../../lib/words/language";
import { TERMS } from "../../../lib/words/terms";
import { listed } from "../../../parts/Figures";
import { instanceWorker } from "../../../state/engines";
import { readNumber } from "../../../state/files/reading";
import { complain, dismiss } from "../../../state/notices";
import { selectedEdges } from "../../../state/view/focus";
import { doc } from "../../../state/work/workspace";
import { areFresh, findings } from "../inquiry";
import { dropScenario, scenarios, shown, showPlan, suppose } from "../studies";
import { apply, providers, variations } from "../terms";
import { proofWords, Spread } from "../words";

type Kind = "ban_provider" | "ban_edge" | "deadline" | "capacity";

/** In a larger network, the list holds the edges in use and the one selected. */
const MOST_EDGES_LISTED = 300;

function edgeWords(id: string): string {
  const edge = doc.value.edges[indexById(doc.value.edges).get(id) ?? -1];
  return edge ? `${edgeEnds(edge)} (${edgeName(edge)})` : id;
}

function changeWords(change: Variation): string {
  if (change.kind === "ban_provider") return t(`No ${change.provider}`, `禁用 ${change.provider}`);
  if (change.kind === "ban_edge") return t(`No ${edgeWords(change.edge)}`, `禁用 ${edgeWords(change.edge)}`);
  if (change.kind !== "deadline" && change.kind !== "capacity") return "";
  const limit =
    change.limit === undefined
      ? tr(TERMS.noLimit)
      : change.kind === "deadline"
        ? duration(change.limit, doc.value)
        : num(change.limit);
  return change.kind === "deadline"
    ? t(`Deadline of ${change.task}: ${limit}`, `${change.task} 的时限：${limit}`)
    : t(`Capacity of ${edgeWords(change.edge)}: ${limit}`, `${edgeWords(change.edge)} 的承载能力：${limit}`);
}

function targetsOf(kind: Kind): [string, string][] {
  const { edges, tasks } = doc.value;
  if (kind === "ban_provider") return providers.value.map((provider) => [provider, provider]);
  if (kind === "deadline") return tasks.map(({ id }) => [id, id]);
  const used = findings.value?.optimised.best?.tasks.flatMap(({ legs }) => legs.map(({ edge }) => edge)) ?? [];
  const selected = [...selectedEdges.value].flatMap((edge) => edges[edge]?.id ?? []);
  const ids = new Set([...selected, ...used, ...edges.slice(0, MOST_EDGES_LISTED).map(({ id }) => id)]);
  return [...ids].map((id) => [id, edgeWords(id)]);
}

function variationOf(kind: Kind, target: string, limit: number | undefined): Variation {
  if (kind === "ban_provider") return { kind, provider: target };
  if (kind === "ban_edge") return { kind, edge: target };
  return kind === "deadline" ? { kind, task: target, limit } : { kind, edge: target, limit };
}

function Composer(): JSX.Element {
  const kind = useSignal<Kind>(providers.value.length > 0 ? "ban_provider" : "ban_edge");
  const [chosen, typed] = [useSignal(""), useSignal<{ limit?: number } | undefined>(undefined)];
  const targets = targetsOf(kind.value);
  const target = (targets.find(([id]) => id === chosen.value) ?? targets[0])?.[0];
  const now =
    kind.value === "deadline"
      ? doc.value.tasks.find(({ id }) => id === target)?.deadline
      : doc.value.edges.find(({ id }) => id === target)?.capacity;
  const add = async (into?: number) => {
    if (target === undefined) return;
    const variation = variationOf(kind.value, target, (typed.peek() ?? { limit: now }).limit);
    try {
      await instanceWorker.call((api) => api.vary(asText(doc.peek()), [variation]));
      suppose(variation, into);
      dismiss("study");
    } catch (error) {
      complain("study", both("That case was not added.", "未能添加该情形。"), error);
    }
  };
  const open = typeof shown.value === "number" ? shown.value : undefined;
  return (
    <div class="composer">
      <div class="pairs">
        <Choice<Kind>
          label={t("Change", "改动")}
          value={kind.value}
          options={[
            ["ban_provider", t("Ban a carrier", "禁用承运商")],
            ["ban_edge", t("Ban a lane", "禁用一条线路")],
            ["deadline", t("Another deadline", "修改时限")],
            ["capacity", t("Another capacity", "修改承载能力")],
          ]}
          onChange={(next) => {
            [kind.value, typed.value] = [next, undefined];
          }}
        />
        <Choice
          label={t("Which", "对象")}
          value={target ?? ""}
          options={targets}
          onChange={(id) => {
            [chosen.value, typed.value] = [id, undefined];
          }}
        />
        {!kind.value.startsWith("ban") && (
          <Entry
            key={`${kind.value} ${target}`}
            numeric
            label={kind.value === "deadline" ? titled(tr(TERMS.deadline), doc.value.time_unit) : tr(TERMS.capacity)}
            placeholder={tr(TERMS.noLimit)}
            value={typed.value ? typed.value.limit : now}
            onCommit={async (text) => {
              typed.value = { limit: await readNumber(text, kind.value === "deadline" ? "time" : "weight", doc.value) };
            }}
          />
        )}
      </div>
      <div class="buttons">
        <Button kind="primary" submits disabled={target === undefined} onClick={() => add()}>
          {t("Try it", "试算")}
        </Button>
        {open !== undefined && (
          <Button submits onClick={() => add(open)}>
            {t(`Add it to case ${open}`, `加入情形 ${open}`)}
          </Button>
        )}
      </div>
    </div>
  );
}

/** How a case's tasks differ from those of the plan as it is. */
function unlikeWords(found: Explained, base: Explained): string {
  const only = (a: Explained, b: Explained) => {
    const others = new Set(b.leftOut.map(({ task }) => task));
    return a.leftOut.filter(({ task }) => !others.has(task));
  };
  const names = (tasks: LeftOut[]) => listed(tasks.map(({ task }) => task));
  const [lost, gained] = [only(found, base), only(base, found)];
  return [
    t("It carries other loads, so the costs cannot be compared.", "运送的货物不同，费用无法比较。"),
    gained.length > 0 && t(`Also carried: ${names(gained)}.`, `新增运送：${names(gained)}。`),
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
      {money(found.best.cost, doc.value)}
      {found.status !== "optimal" && <small class="beneath">{proofWords(found)}</small>}
    </>
  );
}

function Case({ scenario: { id, changes }, base }: { scenario: Scenario; base?: Explained }): JSX.Element {
  const found = findings.value?.cases.get(id);
  const [own, usual] = [found?.best, base?.best];
  const unlike = !!own && !!usual && !carrySameTasks(own, usual);
  const remark = found?.reason ? tr(found.reason) : found && base && unlike && unlikeWords(found, base);
  const name = (
    <button type="button" class="list-item" aria-pressed={shown.value === id} onClick={() => showPlan(id)}>
      <span>
        <strong>{id}.</strong> {changes.map(changeWords).join(t("; ", "；"))}
      </span>
    </button>
  );
  const adopt = async () =>
    (await apply([...variations(), ...changes], both(`apply case ${id}`, `采用情形 ${id}`))) && dropScenario(id);
  const actions = (
    <>
      <Button
        icon={Check}
        kind="quiet"
        label={t(`Apply case ${id} to the instance`, `将情形 ${id} 应用到算例`)}
        onClick={adopt}
      />
      <Button icon={X} kind="quiet" label={t(`Remove case ${id}`, `删除情形 ${id}`)} onClick={() => dropScenario(id)} />
    </>
  );
  const difference = found?.difference ? <Spread key="difference" of={found.difference} asCost /> : NONE;
  return (
    <>
      <Row cells={[name, costWords(found), difference, actions]} />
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
  const [all, base] = [scenarios.value, findings.value?.optimised];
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
