// The form in which the planner describes a what-if.
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Variation } from "#pkg/antlane";
import { asText, edgeEnds, edgeName, indexById } from "../../../instance/read";
import { Button } from "../../../lib/controls/Button";
import { Choice, Entry } from "../../../lib/controls/fields";
import { titled } from "../../../lib/words/figures";
import { both, t, tr } from "../../../lib/words/language";
import { TERMS } from "../../../lib/words/terms";
import { instanceWorker } from "../../../state/engines";
import { readNumber } from "../../../state/files/reading";
import { complain, dismiss } from "../../../state/notices";
import { selectedEdges } from "../../../state/view/focus";
import { doc, inTurn } from "../../../state/work/workspace";
import { findings } from "../inquiry";
import { chosenCase, suppose } from "../studies";
import { providers } from "../terms";

type Kind =
  | "ban_provider"
  | "scale_provider"
  | "rebate"
  | "rebate_on_weight"
  | "close_place"
  | "ban_edge"
  | "deadline"
  | "capacity";

/** A figure that a kind of change asks for. With no `usual`, it is a limit that may be left blank. */
interface Blank {
  label: string;
  read: (text: string) => Promise<number | undefined>;
  usual?: number;
  isLimit?: boolean;
}

/** In a larger network, the list holds the edges in use and the one selected. */
const MOST_EDGES_LISTED = 300;

function edgeWords(id: string): string {
  const edge = doc.value.edges[indexById(doc.value.edges).get(id) ?? -1];
  return edge ? `${edgeEnds(edge)} (${edgeName(edge)})` : id;
}

function targetsOf(kind: Kind): [string, string][] {
  const { nodes, edges, tasks } = doc.value;
  if (kind === "deadline" || kind === "close_place")
    return (kind === "deadline" ? tasks : nodes).map(({ id }) => [id, id]);
  const carriers = providers.value.map((provider): [string, string] => [provider, provider]);
  if (kind === "scale_provider") return [...carriers, ["", t("All of them, as with fuel", "全部，如燃油费")]];
  if (kind !== "ban_edge" && kind !== "capacity") return carriers;
  const used = findings.value?.base.best?.tasks.flatMap(({ legs }) => legs.map(({ edge }) => edge)) ?? [];
  const selected = [...selectedEdges.value].flatMap((edge) => edges[edge]?.id ?? []);
  const ids = new Set([...selected, ...used, ...edges.slice(0, MOST_EDGES_LISTED).map(({ id }) => id)]);
  return [...ids].map((id) => [id, edgeWords(id)]);
}

async function readPercent(text: string): Promise<number | undefined> {
  const size = await readNumber(text.replace(/^\s*[-−+]|[%％]/g, ""), "plain");
  return size !== undefined && /^\s*[-−]/.test(text) ? -size : size;
}

function blanksOf(kind: Kind, target: string): Blank[] {
  const { tasks, edges, currency, time_unit, demand_unit } = doc.value;
  const reading = (measure: "money" | "time" | "weight") => (text: string) => readNumber(text, measure, doc.value);
  const paid = findings.value?.base.best?.providers.find(({ provider }) => provider === target)?.cost;
  const [task, edge] = [tasks.find(({ id }) => id === target), edges.find(({ id }) => id === target)];
  const carried = findings.value?.departures.reduce((sum, one) => sum + (one.provider === target ? one.weight : 0), 0);
  const tier = (label: string, read: Blank["read"], today?: number) => [
    { label, read, usual: Number((1.1 * (today || 1000)).toPrecision(2)) },
    { label: t("Paid back (%)", "返利比例（%）"), read: readPercent, usual: 3 },
  ];
  const all: Partial<Record<Kind, Blank[]>> = {
    scale_provider: [{ label: t("By (%; −5 is a cut)", "幅度（%，−5 为降价）"), read: readPercent, usual: 5 }],
    rebate: tier(titled(t("Once you spend", "支出达到"), currency), reading("money"), paid),
    rebate_on_weight: tier(titled(t("Once it carries", "货量达到"), demand_unit), reading("weight"), carried),
    deadline: [
      { label: titled(tr(TERMS.deadline), time_unit), read: reading("time"), usual: task?.deadline, isLimit: true },
    ],
    capacity: [
      { label: titled(tr(TERMS.capacity), demand_unit), read: reading("weight"), usual: edge?.capacity, isLimit: true },
    ],
  };
  return all[kind] ?? [];
}

function variationOf(kind: Kind, target: string, [first, second]: (number | undefined)[]): Variation {
  const share = (percent = 0) => Number((percent / 100).toPrecision(12));
  if (kind === "ban_provider") return { kind, provider: target };
  const [factor, by_weight] = [share(100 + (first ?? 0)), kind === "rebate_on_weight"];
  if (kind === "scale_provider") return target ? { kind, provider: target, factor } : { kind: "scale_prices", factor };
  if (kind === "rebate" || kind === "rebate_on_weight")
    return { kind: "rebate", provider: target, threshold: first ?? 0, share: share(second), by_weight };
  if (kind === "close_place") return { kind, node: target };
  if (kind === "ban_edge") return { kind, edge: target };
  return kind === "deadline" ? { kind, task: target, limit: first } : { kind, edge: target, limit: first };
}

export function Composer(): JSX.Element {
  const kind = useSignal<Kind>(providers.value.length > 0 ? "ban_provider" : "ban_edge");
  const [chosen, typed] = [useSignal(""), useSignal<ReadonlyMap<number, number | undefined>>(new Map())];
  const targets = targetsOf(kind.value);
  const target = (targets.find(([id]) => id === chosen.value) ?? targets[0])?.[0];
  const blanks = blanksOf(kind.value, target ?? "");
  const figures = () => blanks.map(({ usual }, place) => (typed.value.has(place) ? typed.value.get(place) : usual));
  const add = async (into?: number) => {
    if (target === undefined) return;
    const variation = variationOf(kind.value, target, figures());
    try {
      await inTurn(async () => {
        await instanceWorker.call((api) => api.vary(asText(doc.peek()), [variation]));
        suppose(variation, into);
      });
      dismiss("study");
    } catch (error) {
      complain("study", both("That case was not added.", "未能添加该情形。"), error);
    }
  };
  const open = chosenCase.value;
  return (
    <div class="composer">
      <div class="pairs">
        <Choice<Kind>
          label={t("Change", "改动")}
          value={kind.value}
          options={[
            ["ban_provider", t("Ban a carrier", "禁用承运商")],
            ["scale_provider", t("Prices move", "调价")],
            ["rebate", t("A rebate on spend", "按支出返利")],
            ["rebate_on_weight", t("A rebate on weight", "按货量返利")],
            ["close_place", t("A place closes", "地点关闭")],
            ["ban_edge", t("Ban a lane", "禁用一条线路")],
            ["deadline", t("Another deadline", "修改时限")],
            ["capacity", t("Another capacity", "修改承载能力")],
          ]}
          onChange={(next) => {
            [kind.value, typed.value] = [next, new Map()];
          }}
        />
        <Choice
          label={t("Which", "对象")}
          value={target ?? ""}
          options={targets}
          onChange={(id) => {
            [chosen.value, typed.value] = [id, blanks[0]?.isLimit ? new Map() : typed.value];
          }}
        />
        {blanks.map(({ label, read, isLimit }, place) => (
          <Entry
            key={`${kind.value} ${target} ${place}`}
            numeric
            label={label}
            placeholder={isLimit ? tr(TERMS.noLimit) : "0"}
            value={figures()[place]}
            onCommit={async (text) => {
              const figure = await read(text);
              typed.value = new Map(typed.value).set(place, figure);
            }}
          />
        ))}
      </div>
      <div class="buttons">
        <Button kind="primary" submits disabled={target === undefined} onClick={() => add()}>
          {t("Try it", "试算")}
        </Button>
        {open !== undefined && (
          <Button submits onClick={() => add(open)}>
            {kind.value.startsWith("rebate")
              ? t(`Add it to case ${open}, as a tier`, `作为一档加入情形 ${open}`)
              : t(`Add it to case ${open}`, `加入情形 ${open}`)}
          </Button>
        )}
      </div>
    </div>
  );
}
