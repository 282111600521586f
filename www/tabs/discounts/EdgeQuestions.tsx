import { Ban } from "lucide-preact";
import type { JSX } from "preact";
import type { EntryPrice } from "#pkg/antlane";
import { Button } from "../../lib/controls/Button";
import { percent } from "../../lib/words/figures";
import { t } from "../../lib/words/language";
import { listed } from "../../parts/Figures";
import { selectedEdges } from "../../state/view/focus";
import { doc } from "../../state/work/workspace";
import { areFresh, findings } from "./inquiry";
import { suppose, unusedEdge } from "./studies";
import { cash } from "./words";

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
  const each = prices.map(([task, price]) => t(`${cash(price)} for ${task}`, `${task} ${cash(price)}`));
  return (
    t(
      `It enters the plan below ${percent(factor, 1)} of its list price: ${listed(each)}.`,
      `价格低于标价的 ${percent(factor, 1)} 时会被采用：${listed(each)}。`,
    ) + doubt
  );
}

/** What can be asked of the selected edge. */
export function EdgeQuestions(): JSX.Element | null {
  const [index = -1] = selectedEdges.value;
  const [edge, entry] = [doc.value.edges[index], areFresh.value ? findings.value?.entry_price : undefined];
  if (!edge) return null;
  if (unusedEdge.value !== undefined)
    return entry ? (
      <p class="banner inset" role="status">
        {entryWords(entry)}
      </p>
    ) : (
      <p class="hint">{t("Working out the price at which it would be used…", "正在计算它会被采用的价格…")}</p>
    );
  return (
    <Button icon={Ban} onClick={() => suppose({ kind: "ban_edge", edge: edge.id })}>
      {t("What if it were banned?", "如果禁用此线路？")}
    </Button>
  );
}
