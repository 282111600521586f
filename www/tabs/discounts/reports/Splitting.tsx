import type { JSX } from "preact";
import type { Bill } from "#pkg/antlane";
import { Choice } from "../../../lib/controls/fields";
import { t } from "../../../lib/words/language";
import { splitByWeight, splitsByWeight } from "../studies";

/** How the price of a shared consignment is split among its loads. */
export function Splitting({ bill }: { bill: Bill }): JSX.Element | null {
  if (!bill.tasks.some(({ legs }) => legs.some(({ tariff }) => tariff?.pooled))) return null;
  return (
    <Choice
      bare
      label={t("Split shared costs", "共同费用的分摊")}
      value={splitsByWeight.value}
      options={[
        [false, t("Split by list price", "按标价分摊")],
        [true, t("Split by weight", "按重量分摊")],
      ]}
      onChange={splitByWeight}
    />
  );
}
