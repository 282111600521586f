import { Ban } from "lucide-preact";
import type { JSX } from "preact";
import type { EntryPrice, Lever } from "#pkg/antlane";
import { Button } from "../../lib/controls/Button";
import { Row, Table } from "../../lib/controls/layout";
import { money, percent } from "../../lib/words/figures";
import { t, tr } from "../../lib/words/language";
import { TERMS } from "../../lib/words/terms";
import { selectedEdges } from "../../state/view/focus";
import { doc } from "../../state/work/workspace";
import { Doubt, Status, star } from "./Status";
import { entryPrice, levers, suppose, unusedEdge } from "./studies";

function LeverTable({ ranked }: { ranked: Lever[] }): JSX.Element {
  const head = [
    tr(TERMS.provider),
    t("Rate 5 points higher", "折扣率高 5 个百分点"),
    t("And floor 5 lower", "下限同时低 5 个百分点"),
  ];
  return (
    <Table caption={t("Savings by provider", "各供应商可带来的节省")} head={head}>
      <tbody>
        {ranked.map(({ provider, saving, saving_with_floor, proven }) => (
          <Row
            key={provider}
            cells={[provider, ...[saving, saving_with_floor].map((amount) => money(amount, doc.value) + star(proven))]}
          />
        ))}
      </tbody>
    </Table>
  );
}

export function Negotiation(): JSX.Element {
  const { ranked = [], total = 1 } = levers.fresh.value ?? {};
  return (
    <>
      <p class="hint">
        {total === 0
          ? t("No edge names its provider. Name them in the Edit tab.", "各条边都没有注明供应商，请在“编辑”页中填写。")
          : t(
              "What five more points of discount from each provider would save, rerouting included. Where the price is already at its floor, only a lower floor helps.",
              "每家供应商多给 5 个百分点的折扣可节省多少（含改道）。价格已到下限时，只有降低下限才有用。",
            )}
      </p>
      {ranked.length > 0 && <LeverTable ranked={ranked} />}
      <Status of={levers} done={ranked.length} total={total} />
      <Doubt shown={ranked.some(({ proven }) => !proven)} />
      <p class="hint">
        {t(
          "Tap an unused edge to see the price at which it would enter the plan.",
          "点击一条未使用的边，可查看它降到什么价格才会被采用。",
        )}
      </p>
    </>
  );
}

function entryWords({ factor, prices, proven }: EntryPrice): string {
  const doubt = proven ? "" : t(" This is not proven.", "（未证明）");
  if (factor === undefined)
    return t("It would save nothing even if it were free.", "即使免费，使用它也不能节省费用。") + doubt;
  if (factor >= 1)
    return (
      t(
        "A plan that uses it costs the same, so any cut in its price brings it in.",
        "使用它的方案费用相同，只要降价就会被采用。",
      ) + doubt
    );
  const each = prices.map(([task, price]) =>
    t(`${money(price, doc.value)} for ${task}`, `${task} ${money(price, doc.value)}`),
  );
  return (
    t(
      `It enters the plan below ${percent(factor, 1)} of its list price: ${each.join(", ")}.`,
      `价格低于标价的 ${percent(factor, 1)} 时会被采用：${each.join("、")}。`,
    ) + doubt
  );
}

/** What can be asked of the selected edge. */
export function EdgeQuestions(): JSX.Element | null {
  const [index = -1] = selectedEdges.value;
  const [edge, entry] = [doc.value.edges[index], entryPrice.fresh.value];
  if (!edge) return null;
  if (unusedEdge.value !== undefined)
    return entry ? (
      <p class="banner inset" role="status">
        {entryWords(entry)}
      </p>
    ) : (
      <Status of={entryPrice} done={0} total={1} />
    );
  return (
    <Button icon={Ban} onClick={() => suppose({ kind: "ban_edge", edge: edge.id })}>
      {t("What if it were banned?", "如果禁用此边？")}
    </Button>
  );
}
