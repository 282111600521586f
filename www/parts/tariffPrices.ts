// Prices, as Rust works them out.
import { useSignal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import type { Band, Edge, Task } from "#pkg/antlane";
import { BLANK, figureFor } from "../instance/read";
import { instanceWorker } from "../state/engines";

/** Undefined until the answer to this very question has come. */
function useAnswer(about: unknown, ask: () => Promise<Float64Array> | undefined): Float64Array | undefined {
  const [answer, question] = [
    useSignal<[question: string, prices: Float64Array] | undefined>(undefined),
    JSON.stringify(about),
  ];
  useLayoutEffect(() => {
    const keep = (prices: Float64Array) => {
      answer.value = [question, prices];
    };
    // A worker that dies is reported where it is watched.
    ask()?.then(keep, () => {});
  }, [question]);
  return answer.value?.[0] === question ? answer.value[1] : undefined;
}

/** What a tariff charges for each weight: infinite where no band has room. */
export function useTariffPrices(bands: Band[] | undefined, weights: number[]): Float64Array | undefined {
  return useAnswer(
    [bands, weights],
    () => bands && instanceWorker.call((api) => api.tariffPrices(bands, Float64Array.from(weights))),
  );
}

/** What each task pays alone on the edge: infinite if it is not carried. */
export function listPricesOn({ cost, tariff, chargeable, meets }: Edge, tasks: readonly Task[]): Promise<Float64Array> {
  const fees = tasks.map(({ id }) => [id, cost === undefined ? 0 : (figureFor(cost, id) ?? null)]);
  const edge = { id: "e", from: "n", to: "n", cost: Object.fromEntries(fees), tariff, chargeable, meets };
  const alone = {
    ...BLANK,
    nodes: [{ id: "n" }],
    edges: [edge],
    tasks: tasks.map((task) => ({ ...task, from: "", to: "" })),
  };
  return instanceWorker.call((api) => api.listPrices(JSON.stringify(alone), 0));
}

export function useListPrices(edge: Edge | undefined, tasks: readonly Task[]): Float64Array | undefined {
  return useAnswer([edge, tasks], () => edge && listPricesOn(edge, tasks));
}
