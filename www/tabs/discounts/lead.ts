// The three figures that lead: what is paid, what would be, and the saving.
import type { Findings, Rebate } from "#pkg/antlane";
import { percent, weight } from "../../lib/words/figures";
import { counted, t, tr } from "../../lib/words/language";
import { doc } from "../../state/work/workspace";
import { cash, isInDoubt, proofWords } from "./words";

export interface Lead {
  /** What the plan is set against. An own plan comes first, and then what the orders say was paid. */
  against: "own" | "today" | "list";
  figures: { label: string; value?: number; note?: string }[];
}

const carried = (tasks: { legs: unknown[] }[] = []) => tasks.filter(({ legs }) => legs.length > 0).length;

/** Large sums are shown to the cent, and a difference must agree with them as they are shown. */
export function less(sum: number, ...parts: number[]): number {
  const cents = new Intl.NumberFormat("en", { maximumFractionDigits: 2, useGrouping: false });
  const shown = (one: number) => (Math.abs(one) >= 100 ? Number(cents.format(one)) : one);
  return Number(parts.reduce((left, part) => left - shown(part), shown(sum)).toFixed(8));
}

export function leadOf(found: Findings | undefined): Lead {
  const { optimised, breakdown, compared, starts_from_own, broken = [], totals, saved, chosen } = found ?? {};
  const own = starts_from_own ? compared : undefined;
  const against = own ? "own" : breakdown ? "today" : "list";
  const [before, after, loads] = own
    ? [own[0].cost, own[1].cost, carried(own[0].tasks)]
    : breakdown
      ? [breakdown.today, breakdown.proposed, breakdown.loads]
      : [totals?.without_discount, optimised?.best?.cost];
  const saving = before === undefined || after === undefined ? undefined : less(before, after);
  const all = Math.max(carried(optimised?.best?.tasks), own ? carried(found?.start?.tasks) : 0);
  const part = loads !== undefined && loads < all && counted(loads, "load", "批货物");
  const isLoss = saving !== undefined && saving < 0;
  const isEmpty = !!optimised?.best && carried(optimised.best.tasks) === 0;
  const cautions = [part && t(`for ${part}`, `仅含 ${part}`), broken.length > 0 && t("breaks a rule", "违反了规则")];
  const best = {
    label:
      (against === "today"
        ? t("Proposed", "建议方案")
        : optimised?.status === "optimal"
          ? t("Optimum", "最优值")
          : t("Best cost", "最好费用")) + (chosen === undefined ? "" : t(`, case ${chosen}`, `（情形 ${chosen}）`)),
    value: isEmpty ? undefined : after,
    note: isEmpty
      ? t("nothing can be carried", "无法运送任何货物")
      : optimised?.reason && optimised.status === "not_found"
        ? t("pooled loads would be late", "拼货的货物会超时")
        : optimised?.best && proofWords(optimised),
  };
  const usual = {
    label: { own: t("Your plan", "自定方案"), today: t("Today", "目前"), list: t("At list prices", "按标价") }[against],
    value: before,
    note: cautions.filter(Boolean).join(t("; ", "；")) || undefined,
  };
  const share = before && saving ? percent(Math.abs(saving) / before, 1) : undefined;
  const gain = {
    label: isLoss ? t("Costs more", "多花") : t("Saved", "节省"),
    value: saving && Math.abs(saving),
    note:
      isLoss && broken.length > 0
        ? t("to keep the rules", "为了遵守规则")
        : against === "list" && saved && isInDoubt(saved)
          ? t("too close to call", "难分高下")
          : share,
  };
  return { against, figures: against === "list" ? [best, usual, gain] : [usual, best, gain] };
}

export const volumeWords = (volume: number, byWeight: boolean) => (byWeight ? weight(volume, doc.value) : cash(volume));

export function tierWords({ is_reached, share, threshold, by_weight }: Rebate): string {
  const [back, from] = [percent(share, 2), volumeWords(threshold, by_weight)];
  return is_reached ? t(`${back} from ${from}`, `满 ${from} 返 ${back}`) : t("None", "无");
}

function rebateWords(rebate: Rebate): string {
  const { provider, by_weight, margin, earned } = rebate;
  const given = volumeWords(by_weight ? rebate.weight : rebate.spend, by_weight);
  const [apart, tier] = [volumeWords(Math.abs(margin), by_weight), tierWords(rebate)];
  return rebate.is_reached
    ? t(
        `${provider} gets ${given}, ${apart} past its tier of ${tier}, which earns ${cash(earned)} back.`,
        `交给 ${provider} ${given}，超出“${tier}”的门槛 ${apart}，获得返利 ${cash(earned)}。`,
      )
    : t(
        `${provider} gets ${given}, ${apart} short of the rebate. No plan was found that gains by reaching it.`,
        `交给 ${provider} ${given}，距返利门槛还差 ${apart}。没有找到达到门槛后更划算的方案。`,
      );
}

/** Lists the cautions that go with the totals: a broken rule, loads that are not compared, and rebates. */
export function provisos({ breakdown, broken: [rule], optimised, starts_from_own, own_timing }: Findings): string[] {
  return [
    rule && t(`Your plan breaks a rule. ${rule.en}`, `自定方案违反了规则。${rule.zh}`),
    starts_from_own && own_timing && tr(own_timing),
    !!breakdown?.uncompared &&
      !starts_from_own &&
      t(
        `Loads that do not say what was paid cost ${cash(breakdown.uncompared)} more, and are not in these figures.`,
        `没有目前运费的货物另需 ${cash(breakdown.uncompared)}，未计入以上数字。`,
      ),
    ...(optimised.best?.rebates ?? []).map(rebateWords),
  ].filter((words): words is string => !!words);
}
