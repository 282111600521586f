// The discounts that the sliders try out. The instance keeps its own until they are applied.
import { computed, untracked } from "@preact/signals";
import { type Discount, priceShares, type Text, type Variation } from "#pkg/antlane";
import { asText } from "../../instance/read";
import { USUAL_DISCOUNT } from "../../instance/records";
import { discountOf, providerDiscount } from "../../instance/terms";
import { choice } from "../../lib/signals";
import { both } from "../../lib/words/language";
import { instanceWorker } from "../../state/engines";
import { notify } from "../../state/notices";
import { setWorksheet, type Worksheet, worksheet, worksheetPart } from "../../state/work/worksheet";
import { doc, edit, origin, type Work, work } from "../../state/work/workspace";
import { forgetPooling, poolingTried, withPoolingTried } from "./pooling";

/** The terms that were tried for each provider. A provider of null stands for all of them. */
const trials = worksheetPart<[provider: string | null, terms: Partial<Discount>]>("terms");
const tried = computed(() => new Map(trials.value.map(([provider, terms]) => [provider ?? undefined, terms])));
export const [chosenProvider, chooseScope] = choice<string | undefined>(undefined);

export const providers = computed(() => [...new Set(doc.value.edges.flatMap(({ provider }) => provider ?? []))].sort());
/** The provider that the sliders move, or undefined for all. */
export const scope = computed(() => providers.value.find((provider) => provider === chosenProvider.value));

const offered = (provider: string | undefined): Variation => ({ kind: "terms", provider, ...termsOf(provider) });

/** The terms on trial. Each sets both the rate and the floor, so that what the sliders show is what is priced. */
export const variations = (): Variation[] =>
  [undefined, ...providers.value].filter((provider) => tried.value.has(provider)).map(offered);

/** The terms on trial, less the rate of the scope, which the sweep sets itself. */
export function sweptTerms(): Variation[] {
  const provider = scope.value;
  const others = variations().filter((one) => provider !== undefined && "provider" in one && one.provider !== provider);
  return [...others, { kind: "terms", provider, rate: undefined, floor: terms.value.floor }];
}

/** The terms on trial for a provider, or for all. */
export function termsOf(provider: string | undefined): Discount {
  const own = providerDiscount(doc.value, tried.value.has(undefined) ? undefined : provider);
  const given = own && (own.rate > 0 || own.floor < 1) ? own : { ...USUAL_DISCOUNT, rate: 0 };
  return { ...given, ...tried.value.get(undefined), ...tried.value.get(provider) };
}

/** Where the sliders stand. */
export const terms = computed(() => termsOf(scope.value));

/** Whether some lanes in the scope are priced at other terms than the sliders stand at. */
export const areTermsMixed = computed(() => {
  const [shown, all] = [terms.value, tried.value];
  const isNone = ({ rate, floor }: Discount) => rate === 0 || floor === 1;
  return doc.value.edges.some((edge) => {
    if (scope.value !== undefined && edge.provider !== scope.value) return false;
    const own = all.has(edge.provider) || all.has(undefined) ? termsOf(edge.provider) : discountOf(doc.value, edge);
    return !own || isNone(own) ? !isNone(shown) : own.rate !== shown.rate || own.floor !== shown.floor;
  });
});

/** The greatest rate on the slider and in the sweep. */
export const topRate = computed(() => ((providerDiscount(doc.value, scope.value)?.rate ?? 0) > 0.5 ? 1 : 0.5));

/** Terms for all providers replace what was tried for any one. */
export function tryTerms(change: Partial<Discount>): void {
  const others = scope.value === undefined ? [] : trials.value.filter(([provider]) => provider !== scope.value);
  trials.value = [...others, [scope.value ?? null, { ...terms.value, ...change }]];
}

export function forgetTerms(): void {
  if (tried.peek().size > 0) trials.value = [];
  untracked(forgetPooling);
}

export const isOnTrial = computed(() => variations().length + poolingTried.value.length > 0);

export const keepTerms = () => apply(variations(), both("change the discount", "修改折扣"));

/** Makes the changes part of the instance, as one step that can be undone. */
export async function apply(changes: Variation[], label: Text): Promise<boolean> {
  const applied = await edit(label, (now) =>
    instanceWorker.call((api) => api.vary(asText(withPoolingTried(now)), changes)),
  );
  if (applied) forgetTerms();
  return applied;
}

let before = work.peek();

/** Once the instance's own terms change, the sliders go to those. */
export function followOwnTerms(): void {
  const [was, now] = [before, work.value];
  before = now;
  const ownTerms = ({ doc }: Work) => JSON.stringify([doc.discount, doc.providers, doc.pooled]);
  if (was.origin === now.origin && ownTerms(was) !== ownTerms(now)) forgetTerms();
}

export function widenScopeOnOpening(): void {
  void origin.value;
  chooseScope(undefined);
}

/** Next week's orders are priced at the terms on trial if they come with the same rates. Otherwise that is offered. */
export function carryTrialsOver(next: Work, sheet: Worksheet, hasSameRates: boolean): void {
  const { terms = [], pooling = [], leaving = [] } = worksheet.peek();
  const hasSameCarriers = next.doc.edges.some(({ provider }) => providers.peek().includes(provider ?? ""));
  if (!isOnTrial.peek() || !(hasSameRates || hasSameCarriers)) return;
  const run = () => setWorksheet(next.origin, { ...sheet, terms, pooling, leaving });
  if (hasSameRates) run();
  notify({
    topic: "trials",
    kind: "info",
    ...(hasSameRates
      ? { title: both("The terms that were on trial apply to these orders too.", "试算中的条件同样用于这些订单。") }
      : {
          title: both("These orders are priced without the terms that were on trial.", "这些订单未使用试算中的条件。"),
          actions: [{ label: both("Try them here too", "在此也试算"), run }],
        }),
  });
}

/** What each of one, two, three… loads on a lane pays at the sliders' terms, as a share of its list price. */
export function sharesPaid(): number[] {
  const [{ rate, floor }, loads] = [terms.value, Math.max(4, Math.min(6, doc.value.tasks.length))];
  return [...priceShares(rate, floor, loads)];
}
