import { type Edge, listPrices, type Task } from "#pkg/antlane";
import { BLANK, figureFor } from "../instance/read";

/** What each task pays alone on the edge: infinite if it is not carried. */
export function listPricesOn({ cost, tariff, chargeable, holds, meets }: Edge, tasks: readonly Task[]): Float64Array {
  const fees = tasks.map(({ id }) => [id, cost === undefined ? 0 : (figureFor(cost, id) ?? null)]);
  const edge = { id: "e", from: "n", to: "n", cost: Object.fromEntries(fees), tariff, chargeable, holds, meets };
  const alone = {
    ...BLANK,
    nodes: [{ id: "n" }],
    edges: [edge],
    tasks: tasks.map((task) => ({ ...task, from: "", to: "" })),
  };
  return listPrices(JSON.stringify(alone), 0);
}
