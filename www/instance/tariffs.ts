// Reading and changing tariffs and pooling. Rust does the pricing.
import type { Band, Edge, InstanceFile } from "#pkg/antlane";
import { brief } from "../lib/words/figures";
import { t } from "../lib/words/language";
import { cached, indexById } from "./read";
import { median, patched } from "./records";

export const hasTariffs = cached((doc: InstanceFile) => doc.edges.some(({ tariff }) => tariff));

/** Switches pooling for a provider or for all, in place of whatever was set beneath that. */
export function withPooling(doc: InstanceFile, provider: string | undefined, pooled: boolean): InstanceFile {
  const unset = <Item extends { pooled?: boolean }>(record: Item) =>
    record.pooled === undefined ? record : patched<Item>(record, { pooled: undefined } as Partial<Item>);
  const edges = doc.edges.map((edge) => (provider === undefined || edge.provider === provider ? unset(edge) : edge));
  if (provider === undefined)
    return patched(doc, { edges, providers: doc.providers?.map(unset), pooled: pooled || undefined });
  const providers = [...(doc.providers ?? [])];
  const place = indexById(doc.providers ?? []).get(provider) ?? providers.length;
  providers[place] = { ...providers[place], id: provider, pooled };
  return { ...doc, edges, providers };
}

export function withEdge(doc: InstanceFile, id: string, change: (edge: Edge) => Partial<Edge>): InstanceFile {
  return { ...doc, edges: doc.edges.map((edge) => (edge.id === id ? patched(edge, change(edge)) : edge)) };
}

export function usualDemand({ tasks }: InstanceFile): number {
  return median(tasks.map(({ demand }) => demand)) || 1;
}

/** The last band's terms, from a heavier weight on. */
export function nextBand(doc: InstanceFile, bands: readonly Band[]): Band {
  const { min = 0, max, ...terms } = bands.at(-1) ?? {};
  return { min: max ?? (2 * min || usualDemand(doc)), ...terms };
}

/** A tariff in a word or two, such as "22–30/t" or "600/24 t". */
export function tariffWords(bands: readonly Band[], { demand_unit }: InstanceFile): string {
  const span = (figures: number[]) => [...new Set([Math.min(...figures), Math.max(...figures)])].map(brief).join("–");
  const [rates, per] = [bands.map(({ rate = 0 }) => rate), bands[0]?.per];
  if (rates.every((rate) => rate === 0)) return span(bands.map(({ base = 0, minimum = 0 }) => Math.max(base, minimum)));
  if (rates.includes(0) || bands.some((band) => band.per !== per)) return t("by weight", "按重量");
  const unit = per === undefined ? (demand_unit ?? t("unit", "单位")) : `${brief(per)} ${demand_unit ?? ""}`.trim();
  return `${span(rates)}/${unit}`;
}

/** The same instance with no discounts and no pooling, so that each load pays as if it travelled alone. */
export const withoutSharing = cached((doc: InstanceFile): InstanceFile => {
  const alone = <Terms extends object>(terms: Terms) => ({ ...terms, discount: undefined, pooled: undefined });
  return { ...alone(doc), providers: doc.providers?.map(alone), edges: doc.edges.map(alone) };
});

export const rewardsSharing = cached(
  (doc: InstanceFile) =>
    doc.tasks.length > 1 &&
    [doc, ...(doc.providers ?? []), ...doc.edges].some(({ discount, pooled }) => pooled || (discount?.rate ?? 0) > 0),
);
