// The pooling that the switches try out. The instance keeps its own until that is applied.
import { computed } from "@preact/signals";
import type { Edge, InstanceFile } from "#pkg/antlane";
import { switchPooling } from "../../instance/dispatch";
import { isPooled, pooledLanes, poolingOf, summarisePooling } from "../../instance/terms";
import { worksheetPart } from "../../state/work/worksheet";
import { doc } from "../../state/work/workspace";

/** The switches that were tried, in order. A provider of null stands for all providers. */
const trials = worksheetPart<[provider: string | null, pooled: boolean]>("pooling");

export const poolingTried = computed(() =>
  trials.value.filter(([provider]) => poolingOf(doc.value).has(provider ?? undefined)),
);

export function withPoolingTried(own: InstanceFile): InstanceFile {
  return poolingTried.value.reduce((now, [provider, pooled]) => switchPooling(now, provider ?? undefined, pooled), own);
}

/** The instance that this tab's questions are about. */
export const docOnTrial = computed(() => withPoolingTried(doc.value));

const switched = (provider: string | undefined) =>
  poolingTried.value.findLast(([whose]) => whose === null || whose === provider)?.[1];

export const isPooledOnTrial = (edge: Edge) => switched(edge.provider) ?? isPooled(doc.value, edge);

/** Where the switches stand: as last switched, or else as the instance has them. */
export const poolingOnTrial = computed(() =>
  summarisePooling(pooledLanes(doc.value).map(([provider, pooled]) => [provider, switched(provider) ?? pooled])),
);

export function tryPooling(provider: string | undefined, pooled: boolean): void {
  const kept = trials.value.filter(([other]) => provider !== undefined && other !== provider);
  trials.value = [...kept, [provider ?? null, pooled]];
}

export function forgetPooling(): void {
  if (trials.value.length > 0) trials.value = [];
}
