// One choice of one ant, with the solver's own numbers.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Bar, InstanceFile, Prospect, Settings, TracedDecision } from "#pkg/antlane";
import { carriageWords, hasCalendar, whenWords } from "../../instance/calendar";
import { edgeName, edgeOf } from "../../instance/read";
import { Row, Table } from "../../lib/controls/layout";
import { duration, fromLog, num, percent } from "../../lib/words/figures";
import { t } from "../../lib/words/language";
import { numberIn } from "../../lib/words/terms";

interface Props {
  decision: TracedDecision;
  drawn: boolean;
  doc: InstanceFile;
  settings: Settings;
  iteration: number;
  /** Whether the ant goes on after a dead end here. */
  stepsBack: boolean;
  barWords: (arc: number, bar: Bar) => string;
}

/** An edge's arc, or one of its departures. */
interface Way {
  arc: number;
  departs?: number;
}

export const wayKey = ({ arc, departs }: Way) => `${arc} ${departs}`;
const chosenWay = ({ chosen = -1, departs }: TracedDecision): Way => ({ arc: chosen, departs });

export function arcWords(doc: InstanceFile, { arc, departs }: Way, withTail = false): string {
  const edge = doc.edges[edgeOf(arc)];
  const [tail, head] = arc % 2 === 0 ? [edge?.from, edge?.to] : [edge?.to, edge?.from];
  return `${withTail ? `${tail} ` : ""}→\u00a0${head} (${carriageWords({ provider: edge && edgeName(edge), departs, from: tail }, doc)})`;
}

function Formula({ prospect, decision, doc, settings, iteration }: Props & { prospect: Prospect }): JSX.Element {
  const { log_tau, eta, gamma, visits, relative_eta, regret, log_weight, probability } = prospect;
  const [{ alpha, beta, ants }, delta, q0] = [settings, numberIn(settings, "delta"), numberIn(settings, "q0")];
  const isHeaviest = probability - (1 - (q0 ?? 0)) * Math.exp(log_weight - (decision.log_total ?? 0)) > (q0 ?? 0) / 2;
  const [rest, scale] = [num(1 - (q0 ?? 0)), num(decision.regret_scale)];
  const [daco, crowd] = [delta !== undefined && !prospect.worked, `${ants}·${iteration}`];
  return (
    <div class="formula">
      <small>{arcWords(doc, prospect)}</small>
      {settings.heuristic === "regret" && !prospect.worked && (
        <p>{`η = K / (K + ${t("regret", "遗憾值")}) = ${scale} / (${scale} + ${num(regret)}) = ${num(eta)}`}</p>
      )}
      {daco && (
        <p>{`γ = M·g / (M·g + δ·q·η/max η) = ${crowd} / (${crowd} + ${delta}·${visits}·${num(relative_eta)}) = ${num(gamma)}`}</p>
      )}
      {daco && (
        <small>
          {t(
            "M is the number of ants, g the iteration, and q how many ants have taken this task over this edge so far.",
            "M 是蚂蚁数量，g 是迭代次数，q 是迄今为该任务走过这条边的蚂蚁数。",
          )}
        </small>
      )}
      {prospect.worked ? (
        <p>
          weight = <code>{settings.weight}</code> = <code>{prospect.worked}</code> = {fromLog(log_weight)}
        </p>
      ) : (
        <p>
          {t("weight", "权重")} = τ<sup>α</sup>·η<sup>β</sup>
          {daco && "·γ"} = {fromLog(log_tau)}
          <sup>{alpha}</sup> · {num(eta)}
          <sup>{beta}</sup>
          {daco && ` · ${num(gamma)}`} = {fromLog(log_weight)}
        </p>
      )}
      <p>
        {q0
          ? `${t(`chance = ${q0} if it is the heaviest, + ${rest} · weight / all weights`, `概率 = ${q0}（若权重最大）+ ${rest} · 权重 / 权重之和`)} = ${isHeaviest ? `${q0} + ` : ""}${rest} · `
          : `${t("chance = weight / all weights", "概率 = 权重 / 权重之和")} = `}
        {`${fromLog(log_weight)} / ${fromLog(decision.log_total ?? 0)} = `}
        <b>{percent(probability, 1)}</b>
      </p>
    </div>
  );
}

/** The candidates laid end to end, and where the draw fell. */
function Wheel({ decision, doc }: Props): JSX.Element {
  const [{ prospects, draw = 0 }, chosen] = [decision, chosenWay(decision)];
  const at = prospects.findIndex((each) => wayKey(each) === wayKey(chosen));
  const start = prospects.slice(0, at).reduce((sum, { probability }) => sum + probability, 0);
  const [from, to, fell] = [start, start + (prospects[at]?.probability ?? 0), draw].map((share) => share.toFixed(3));
  const edge = arcWords(doc, chosen);
  return (
    <div class="wheel">
      <div class="wheel-strip" aria-hidden="true">
        {prospects.map(
          ({ bar, probability }, place) =>
            !bar && (
              <span
                key={place}
                class={place === at ? "chosen" : undefined}
                style={{ width: `${100 * probability}%` }}
              />
            ),
        )}
        <i style={{ left: `${100 * draw}%` }} />
      </div>
      <p>
        {t(
          `It draws ${fell}, which lies between ${from} and ${to}: it goes ${edge}.`,
          `抽到 ${fell}，落在 ${from} 与 ${to} 之间，于是选择 ${edge}。`,
        )}
      </p>
    </div>
  );
}

export function Decision(props: Props): JSX.Element {
  const { decision, drawn, doc, settings } = props;
  const explained = useSignal<string | undefined>(undefined);
  const chosen = drawn ? wayKey(chosenWay(decision)) : undefined;
  const open = decision.prospects.filter(({ bar }) => !bar);
  const likeliest = open.reduce(
    (best, other) => (other.probability > (best?.probability ?? -1) ? other : best),
    open[0],
  );
  const prospect = open.find((each) => wayKey(each) === (explained.value ?? chosen)) ?? likeliest;
  const [task, node, daco] = [
    doc.tasks[decision.task]?.id,
    doc.nodes[decision.node]?.id,
    settings.algorithm === "daco" && settings.weight === undefined,
  ];
  const isOwn = settings.weight !== undefined;
  const row = (each: Prospect) => {
    if (each.bar) {
      return (
        <tr key={wayKey(each)} class="barred">
          <th scope="row">{arcWords(doc, each)}</th>
          <td colSpan={daco ? 4 : 3}>{props.barWords(each.arc, each.bar)}</td>
        </tr>
      );
    }
    const name = (
      <button
        type="button"
        class="plain"
        aria-pressed={each === prospect}
        onClick={() => {
          explained.value = wayKey(each);
        }}
      >
        {arcWords(doc, each)}
      </button>
    );
    const chance = (
      <span class="chance">
        <i style={{ width: `${100 * each.probability}%` }} />
        <b>{percent(each.probability, 1)}</b>
      </span>
    );
    return (
      <Row
        key={wayKey(each)}
        class={wayKey(each) === chosen ? "chosen" : undefined}
        cells={[
          name,
          fromLog(each.log_tau),
          isOwn ? fromLog(each.log_weight) : num(each.eta),
          ...(daco ? [num(each.gamma)] : []),
          chance,
        ]}
      />
    );
  };
  const [time, now] = [
    duration(decision.time, doc),
    whenWords((doc.tasks[decision.task]?.ready ?? 0) + decision.time, doc, doc.nodes[decision.node]?.id),
  ];
  return (
    <>
      <p class="verdict">
        {t(`It is taking ${task}, and stands at ${node}.`, `它正在运送 ${task}，位于 ${node}。`)}{" "}
        {decision.time > 0 && t(`Time so far: ${time}. `, `已用时 ${time}。`)}
        {hasCalendar(doc) && t(`It is ${now}. `, `现在是 ${now}。`)}
        {open.length === 0 &&
          (props.stepsBack
            ? t("No edge is open to it: a dead end.", "没有可走的边，这是死路。")
            : t("No edge is open to it: it is lost.", "没有可走的边，它迷路了。"))}
      </p>
      {drawn ? (
        <Wheel {...props} />
      ) : (
        <p class="hint wheel">
          {isOwn
            ? t("τ is the pheromone. ", "τ 是信息素。")
            : settings.heuristic === "regret"
              ? t(
                  "τ is the pheromone. η falls with regret: how much dearer the whole route looks this way than the best way. K is half a leg's price. ",
                  "τ 是信息素。η 随遗憾值下降：遗憾值是走这条边比走最好的边，整条路线看起来贵多少。K 是一段路价格的一半。",
                )
              : t("τ is the pheromone, and η is 1 / the list price. ", "τ 是信息素，η 是标价的倒数。")}
          {t("Choose an edge to see its sum.", "点击一条边可查看它的算式。")}
        </p>
      )}
      <Table
        caption={t("The edges out", "各条出边")}
        head={[t("Edge", "边"), "τ", isOwn ? "weight" : "η", ...(daco ? ["γ"] : []), t("Chance", "转移概率")]}
      >
        <tbody>{decision.prospects.map(row)}</tbody>
      </Table>
      {prospect && <Formula {...props} prospect={prospect} />}
    </>
  );
}
