// Which discount, pooling and timetable hold where. Rust decides, when an instance is checked; this keeps what it said.
import type { Discount, Edge, InstanceFile, Timetable, termsInForce } from "#pkg/antlane";
import { cached, indexById } from "./read";

/** Whether each provider's tariffs are pooled. The key undefined stands for all providers. */
export type Pooling = ReadonlyMap<string | undefined, boolean | "some">;

type Terms = ReturnType<typeof termsInForce>;

const known = new WeakMap<InstanceFile, Terms>();

export function noteTerms(doc: InstanceFile, terms: Terms): void {
  known.set(doc, terms);
}

const indexOf = (doc: InstanceFile, { id }: Edge) => indexById(doc.edges).get(id) ?? -1;

export const discountOf = (doc: InstanceFile, edge: Edge): Discount | undefined =>
  known.get(doc)?.[0][indexOf(doc, edge)];

/** The discount of one provider or, with none given, of those that have no terms of their own. */
export function providerDiscount(doc: InstanceFile, provider: string | undefined): Discount | undefined {
  const index = doc.providers && provider !== undefined ? indexById(doc.providers).get(provider) : undefined;
  return index === undefined ? doc.discount : known.get(doc)?.[1][index];
}

export const isPooled = (doc: InstanceFile, edge: Edge): boolean => known.get(doc)?.[2][indexOf(doc, edge)] ?? false;

export const timetableOf = (doc: InstanceFile, edge: Edge): Timetable | undefined =>
  known.get(doc)?.[3][indexOf(doc, edge)];

/** How many of the instance's units of time make a day, if the unit is known. */
export const lengthOfDay = (doc: InstanceFile): number | undefined => known.get(doc)?.[4];

/** Sums up whether each provider's edges, or all of a provider's, are pooled. */
export function summarisePooling(each: Iterable<readonly [string | undefined, boolean | "some"]>): Pooling {
  const pooling = new Map<string | undefined, boolean | "some">();
  for (const [provider, pooled] of each)
    for (const key of [undefined, provider])
      pooling.set(key, (pooling.get(key) ?? pooled) === pooled ? pooled : "some");
  return pooling;
}

/** Lists the provider of each edge whose tariff rewards pooling, and whether the edge is pooled. */
export const pooledLanes = cached((doc: InstanceFile) =>
  doc.edges.filter((_, edge) => known.get(doc)?.[5][edge]).map((edge) => [edge.provider, isPooled(doc, edge)] as const),
);

export const poolingOf = cached((doc: InstanceFile) => summarisePooling(pooledLanes(doc)));
