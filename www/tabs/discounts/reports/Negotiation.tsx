// Whose discount is worth pressing for.
import type { JSX } from "preact";
import type { Bargain } from "#pkg/antlane";
import { DataTable } from "../../../lib/controls/DataTable";
import type { Column } from "../../../lib/controls/rows";
import { t } from "../../../lib/words/language";
import { ofCarrier, pick, picked } from "../picking";
import { cash, isInDoubt, Spread } from "../words";

const columns = (): Column<Bargain>[] => [
  { title: t("Carrier", "承运商"), words: true, value: ({ provider }) => provider },
  { title: t("Paid in the best plan", "最好方案中的实付"), value: ({ paid }) => paid, sum: cash },
  {
    title: t("5 points more, same routes", "多 5 个百分点，路线不变"),
    value: ({ on_same_routes }) => on_same_routes,
    sum: cash,
  },
  {
    title: t("With rerouting", "并且改道"),
    value: ({ with_rate }) => with_rate.saving,
    cell: ({ with_rate }) => <Spread of={with_rate} />,
  },
  {
    title: t("And a floor 5 points lower", "下限也低 5 个百分点"),
    value: ({ with_floor }) => with_floor.saving,
    cell: ({ with_floor }) => <Spread of={with_floor} />,
  },
];

function advice([first, second]: Bargain[]): string {
  if (!first)
    return t("No lane names its carrier. Name them in the Edit tab.", "各线路都没有注明承运商，请在“编辑”页中填写。");
  const { provider, with_rate } = first;
  if (with_rate.saving <= 0)
    return t(
      "A higher rate alone saves nothing. Where prices are at their floor, only a lower floor helps.",
      "仅提高折扣率不能节省。价格已到下限时，只有降低下限才有用。",
    );
  if (isInDoubt(with_rate))
    return t(`${provider} looks best, but it is too close to call.`, `${provider} 看来最好，但还难分高下。`);
  const isClose = second && second.with_rate.most > with_rate.least;
  return (
    t(
      `Start with ${provider}: five points more off for each extra load save ${cash(with_rate.saving)}.`,
      `先找 ${provider}：每多一批货再减 5 个百分点，可节省 ${cash(with_rate.saving)}。`,
    ) +
    (isClose
      ? t(" The ranges overlap, so a longer search could change the order.", "各范围有重叠，搜索更久可能改变名次。")
      : "")
  );
}

export function Negotiation({ bargains }: { bargains: Bargain[] }): JSX.Element {
  const lit = picked.value?.key;
  return (
    <>
      <p>{advice(bargains)}</p>
      <DataTable
        noTotal
        caption={t("Savings by carrier", "各承运商可带来的节省")}
        rows={bargains}
        columns={columns()}
        isLit={({ provider }) => lit === ofCarrier(provider).key}
        onPick={({ provider }) => pick(ofCarrier(provider))}
      />
      <p class="hint">
        {bargains.some(({ with_rate }) => with_rate.least < with_rate.most) &&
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
