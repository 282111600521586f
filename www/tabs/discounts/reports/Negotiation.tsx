// Whose prices are worth pressing on.
import type { JSX } from "preact";
import type { PriceCut } from "#pkg/antlane";
import { DataTable } from "../../../lib/controls/DataTable";
import type { Column } from "../../../lib/controls/rows";
import { t } from "../../../lib/words/language";
import { ofCarrier, pick, picked } from "../picking";
import { cash, Spread } from "../words";

const columns = (): Column<PriceCut>[] => [
  { title: t("Carrier", "承运商"), words: true, value: ({ provider }) => provider },
  { title: t("Paid in the best plan", "最好方案中的实付"), value: ({ paid }) => paid, sum: cash },
  {
    title: t("5% off saves, same routes", "降价 5% 可节省（路线不变）"),
    needs: 26,
    value: ({ on_same_routes }) => on_same_routes,
    sum: cash,
  },
  {
    title: t("5% off saves, with rerouting", "降价 5% 并改道可节省"),
    value: ({ rerouted }) => rerouted.saving,
    cell: ({ rerouted }) => <Spread of={rerouted} />,
  },
];

function advice([first, second]: PriceCut[]): string {
  if (!first)
    return t("No lane names its carrier. Name them in the Edit tab.", "各线路都没有注明承运商，请在“编辑”页中填写。");
  const [{ provider, rerouted }, saving] = [first, cash(first.rerouted.saving)];
  const isClose = second && second.rerouted.most > rerouted.least && second.rerouted.most > second.rerouted.least;
  return (
    t(`Start with ${provider}: 5% off its prices saves ${saving}.`, `先找 ${provider}：降价 5% 可节省 ${saving}。`) +
    (isClose
      ? t(" The ranges overlap, so a longer search could change the order.", "各范围有重叠，搜索更久可能改变名次。")
      : "")
  );
}

export function Negotiation({ cuts, hasRebate }: { cuts: PriceCut[]; hasRebate: boolean }): JSX.Element {
  const lit = picked.value?.key;
  return (
    <>
      <p>{advice(cuts)}</p>
      <DataTable
        noTotal
        caption={t("Savings by carrier", "各承运商可带来的节省")}
        rows={cuts}
        columns={columns()}
        isLit={({ provider }) => lit === ofCarrier(provider).key}
        onPick={({ provider }) => pick(ofCarrier(provider))}
      />
      <p class="hint">
        {hasRebate &&
          t(
            "What is paid is shown before any rebate. Lower prices can lose a rebate, and so cost more. ",
            "实付金额未扣除返利。降价可能使支出达不到返利门槛，反而更贵。",
          )}
        {cuts.some(({ rerouted }) => rerouted.least < rerouted.most) &&
          t(
            "A range holds the saving, while the best plans are not proven. ",
            "最好方案尚未证明时，节省在所示范围内。",
          )}
        {t(
          "Tap an unused lane to see the price at which it would enter the plan.",
          "点击一条未使用的线路，可查看它降到什么价格才会被采用。",
        )}
      </p>
    </>
  );
}
