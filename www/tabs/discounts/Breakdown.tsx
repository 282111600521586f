// Where the saving on what is paid today comes from, and who is paid before and after.
import type { JSX } from "preact";
import type { SavingBreakdown, Spend } from "#pkg/antlane";
import { Table } from "../../lib/controls/layout";
import { amount, titled } from "../../lib/words/figures";
import { t } from "../../lib/words/language";
import { doc } from "../../state/work/workspace";
import { less } from "./lead";
import { cash } from "./words";

const MOST_CARRIERS = 5;

export function Sources({ breakdown }: { breakdown: SavingBreakdown }): JSX.Element {
  const { today, proposed, by_invoices, by_choosing, by_case, by_sharing, by_discounts } = breakdown;
  const rest = less(less(today, proposed), by_invoices, by_case, by_sharing, by_discounts);
  const sources = [
    ...(by_invoices ? [[t("Invoices that differ from the rates", "发票与运价表不符"), by_invoices] as const] : []),
    [t("Another carrier or route", "更换承运商或路线"), Math.abs(by_choosing) < 1 ? by_choosing : rest],
    ...(by_case ? [[t("The what-if itself", "假设本身"), by_case] as const] : []),
    [t("Sharing trucks", "拼货"), by_sharing],
    [t("Discounts and rebates", "折扣和返利"), by_discounts],
  ] as const;
  const most = Math.max(...sources.map(([, saving]) => Math.abs(saving))) || 1;
  return (
    <div class="sources">
      <h2>{t("Where the saving comes from", "节省来自哪里")}</h2>
      <dl>
        {sources.map(([name, saving]) => (
          <div key={name} class={saving < 0 ? "loss" : undefined} style={{ "--share": Math.abs(saving) / most }}>
            <dt>{name}</dt>
            <dd>{cash(saving)}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

export function Spends({ breakdown: { spends } }: { breakdown: SavingBreakdown }): JSX.Element {
  const isNamed = ({ provider }: Spend, place: number) => provider !== undefined && place < MOST_CARRIERS;
  const [named, rest] = [spends.filter(isNamed), spends.filter((one, place) => !isNamed(one, place))];
  const others = doc.value.tasks.some(({ paid, paid_to }) => paid !== undefined && !paid_to)
    ? t("Others, or not named", "其他或未注明")
    : t("Others and handling", "其他及处理费");
  const row = (name: string, spends: Spend[]) => {
    const sum = (key: "today" | "proposed") => spends.reduce((total, spend) => total + spend[key], 0);
    const who = <span class="clamped">{name}</span>;
    return [who, amount(sum("today"), doc.value), amount(sum("proposed"), doc.value)];
  };
  return (
    <Table
      caption={t("Spend with each carrier", "各承运商的支出")}
      head={[titled(t("Carrier", "承运商"), doc.value.currency), t("Today", "目前"), t("Proposed", "建议方案")]}
      rows={[
        ...named.map((spend) => row(spend.provider ?? "", [spend])),
        ...(rest.length > 0 ? [row(others, rest)] : []),
      ]}
    />
  );
}
