// Describing cases, and choosing among them.
import { Check, X } from "lucide-preact";
import type { JSX } from "preact";
import type { CaseFindings } from "#pkg/antlane";
import { Button } from "../../../lib/controls/Button";
import { both, t, tr } from "../../../lib/words/language";
import { findings } from "../inquiry";
import { dropScenario, scenarios, shown, showPlan } from "../studies";
import { apply, variations } from "../terms";
import { Composer } from "./Composer";
import { Offers, VolumePlots } from "./Offers";

const heading = ({ id, words }: CaseFindings) => (
  <button type="button" class="list-item" aria-pressed={shown.value === id} onClick={() => showPlan(id)}>
    <span>
      <strong>{id}.</strong> {tr(words)}
    </span>
  </button>
);

function actions({ id }: CaseFindings): JSX.Element {
  const changes = scenarios.value.find((one) => one.id === id)?.changes ?? [];
  const hasRebate = changes.some(({ kind }) => kind === "rebate");
  const adopt = async () =>
    (await apply([...variations(), ...changes], both(`apply case ${id}`, `采用情形 ${id}`))) && dropScenario(id);
  return (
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
}

export function WhatIf(): JSX.Element {
  const { base, cases: answered = [] } = findings.value ?? {};
  const cases = answered.filter(({ id }) => scenarios.value.some((one) => one.id === id));
  const why = (one: CaseFindings) =>
    one.found.reason ??
    one.left_out.find(({ task }) => base?.best?.tasks.some((own) => own.task === task && own.legs[0]))?.reason;
  return (
    <>
      <p class="hint">
        {t("Your rates and orders stay as they are unless you apply a case.", "除非应用某个情形，运价和订单不会改变。")}
      </p>
      <Composer />
      {base && cases.length > 0 && <Offers found={{ base, cases }} {...{ heading, actions }} />}
      {base && <VolumePlots found={{ base, cases }} />}
      {cases.map((one) => {
        const reason = why(one);
        return reason && <p key={one.id} class="hint">{`${one.id}. ${tr(reason)}`}</p>;
      })}
    </>
  );
}
