// The discounts that the sliders try out. The instance keeps its own until they are applied.
import { computed, signal, untracked } from "@preact/signals";
import type { Discount, Text, Variation } from "#pkg/antlane";
import { asText } from "../../instance/read";
import { USUAL_DISCOUNT } from "../../instance/records";
import { providerDiscount } from "../../instance/terms";
import { instanceWorker } from "../../state/engines";
import { worksheetPart } from "../../state/work/worksheet";
import { doc, edit, origin, type Work, work } from "../../state/work/workspace";
import { forgetPooling, withPoolingTried } from "./pooling";

/** By provider; null stands for all of them. */
const trials = worksheetPart<[provider: string | null, terms: Partial<Discount>]>("terms");
const tried = computed(() => new Map(trials.value.map(([provider, terms]) => [provider ?? undefined, terms])));
const chosenProvider = signal<string | undefined>(undefined);

export const providers = computed(() => [...new Set(doc.value.edges.flatMap(({ provider }) => provider ?? []))].sort());
/** The provider that the sliders move, or undefined for all. */
export const scope = computed(() => providers.value.find((provider) => provider === chosenProvider.value));

export function chooseScope(provider: string | undefined): void {
  chosenProvider.value = provider;
}

/** The terms on trial, less those keys of the scope's that a study sets for itself. */
export function variations(...without: (keyof Discount)[]): Variation[] {
  return [undefined, ...providers.value].flatMap((provider): Variation[] => {
    const terms = { ...tried.value.get(provider) };
    for (const key of without) if (provider === scope.value || scope.value === undefined) terms[key] = undefined;
    return terms.rate === undefined && terms.floor === undefined
      ? []
      : [{ kind: "terms", provider, rate: terms.rate, floor: terms.floor }];
  });
}

/** The terms on trial for a provider, or for all. */
export function termsOf(provider: string | undefined): Discount {
  const own = providerDiscount(doc.value, provider);
  const given = own && (own.rate > 0 || own.floor < 1) ? own : { ...USUAL_DISCOUNT, rate: 0 };
  return { ...given, ...tried.value.get(undefined), ...tried.value.get(provider) };
}

/** Where the sliders stand. */
export const terms = computed(() => termsOf(scope.value));

/** The greatest rate on the slider and in the sweep. */
export const topRate = computed(() => ((providerDiscount(doc.value, scope.value)?.rate ?? 0) > 0.5 ? 1 : 0.5));

/** Terms for all providers replace what was tried for any one. */
export function tryTerms(change: Partial<Discount>): void {
  const kept = (own: Partial<Discount>) =>
    scope.value === undefined ? Object.fromEntries(Object.entries(own).filter(([key]) => !(key in change))) : own;
  const all = new Map([...tried.value].map(([provider, own]) => [provider, kept(own)]));
  all.set(scope.value, { ...all.get(scope.value), ...change });
  trials.value = [...all].map(([provider, terms]) => [provider ?? null, terms]);
}

export function forgetTerms(): void {
  if (tried.peek().size > 0) trials.value = [];
  untracked(forgetPooling);
}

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
  chosenProvider.value = undefined;
}
