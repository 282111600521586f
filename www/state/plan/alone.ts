// What the loads would cost if each were planned alone, for a colony's chart.
import { computed, signal, untracked } from "@preact/signals";
import { asText } from "../../instance/read";
import { rewardsSharing, withoutSharing } from "../../instance/tariffs";
import { watchedEngine } from "../engines";
import { frame } from "../run/player";
import { leavesOut } from "../run/settings";
import { doc, edition } from "../work/workspace";

const SECONDS = 2;

const engine = watchedEngine();
const found = signal<{ edition: number; cost?: number } | undefined>(undefined);
const isWanted = computed(() => !!frame.value?.snapshot.furthest && !leavesOut.value && rewardsSharing(doc.value));

export const costAlone = computed(() =>
  isWanted.value && found.value?.edition === edition.value ? found.value.cost : undefined,
);

export function seekCostAlone(): void {
  const wanted = edition.value;
  if (!isWanted.value || found.peek()?.edition === wanted) return;
  const seek = async () => {
    const text = asText(withoutSharing(doc.peek()));
    engine.stop();
    found.value = { edition: wanted };
    const { best } = await engine.call((api) => api.startExact(text, SECONDS).then(() => api.appraise(SECONDS)));
    engine.stop();
    found.value = { edition: wanted, cost: best?.cost };
  };
  // A worker that dies is reported where it is watched.
  untracked(seek).catch(() => {});
}
