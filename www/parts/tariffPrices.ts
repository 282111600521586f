import { useSignal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import type { Band } from "#pkg/antlane";
import { instanceWorker } from "../state/engines";

/** What a tariff charges for each weight: infinite where no band has room, and undefined until Rust has answered. */
export function useTariffPrices(bands: Band[] | undefined, weights: number[]): Float64Array | undefined {
  const answer = useSignal<[question: string, prices: Float64Array] | undefined>(undefined);
  const question = JSON.stringify([bands, weights]);
  useLayoutEffect(() => {
    const keep = (prices: Float64Array) => {
      answer.value = [question, prices];
    };
    // A worker that dies is reported where it is watched.
    if (bands) instanceWorker.call((api) => api.tariffPrices(bands, Float64Array.from(weights))).then(keep, () => {});
  }, [question]);
  return answer.value?.[0] === question ? answer.value[1] : undefined;
}
