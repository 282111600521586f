import { ArrowLeft, ArrowRight, X } from "lucide-preact";
import type { JSX } from "preact";
import type { Settings, Trace } from "#pkg/antlane";
import { Button } from "../../lib/controls/Button";
import { useTopOfPanel } from "../../lib/controls/hooks";
import { Row, Table } from "../../lib/controls/layout";
import { duration, fromLog, money, num, percent } from "../../lib/words/figures";
import { t, tr } from "../../lib/words/language";
import { type Method, methodOf, numberIn } from "../../lib/words/terms";
import { colonyName } from "../../parts/colonies";
import { PlanTable } from "../../parts/PlanTable";
import type { Frame } from "../../state/run/colony";
import { racing, step } from "../../state/run/player";
import { arcWords, Decision, wayKey } from "./Decision";
import {
  barWords,
  canFollowRival,
  follow,
  followedSide,
  moment,
  moments,
  position,
  skipToUpdate,
  stopFollowing,
  trail,
  updatedTask,
} from "./follow";
import { backward, course, forward, presentAct } from "./lesson";

const MOST_ROWS = 20;

interface Props {
  trace: Trace;
  frame: Frame;
}

function StepBack({ trace: { decisions }, frame: { doc }, place }: Props & { place: number }): JSX.Element {
  const [here, there] = [place, place + 1].map((at) => doc.nodes[decisions[at]?.node ?? -1]?.id);
  return (
    <p class="verdict">
      {t(
        `It steps back from ${here} to ${there}, rules that way out, and chooses again.`,
        `它从 ${here} 退回 ${there}，排除这条路，然后重新选择。`,
      )}
    </p>
  );
}

function Finished({ trace: { bill, lateness, fitness, best_fitness }, frame: { doc, snapshot } }: Props): JSX.Element {
  if (!bill)
    return (
      <p class="verdict">
        {t(
          "A lost ant has no plan and no fitness, and lays nothing.",
          "迷路的蚂蚁没有方案和评价函数值，也不释放信息素。",
        )}
      </p>
    );
  const [cost, saved, late] = [money(bill.cost, doc), money(bill.list_cost - bill.cost, doc), duration(lateness, doc)];
  return (
    <>
      <p class="verdict">
        {doc.tasks.length > 1 && t("It routes every task in the same way. ", "它用同样的方法为每个任务选路。")}
        {bill.cost < bill.list_cost
          ? t(`Its plan costs ${cost}, after a discount of ${saved}.`, `它的方案费用为 ${cost}，已减去折扣 ${saved}。`)
          : t(`Its plan costs ${cost}.`, `它的方案费用为 ${cost}。`)}{" "}
        {lateness > 0 ? t(`It is ${late} late in all.`, `共超时 ${late}。`) : t("It is on time.", "全部准时。")}
      </p>
      <div class="formula">
        <p>
          {`${t("fitness = cost + penalty · lateness", "评价函数值 = 费用 + 惩罚系数 · 超时")} = ${num(bill.cost)} + ${num(snapshot.settings.penalty)} · ${num(lateness)} = `}
          <b>{num(fitness)}</b>
        </p>
        <small>
          {t(
            `Lower is fitter. This iteration's fittest ant has ${num(best_fitness)}.`,
            `越小越好。本代最好的蚂蚁为 ${num(best_fitness)}。`,
          )}
        </small>
      </div>
      <PlanTable bill={bill} doc={doc} />
    </>
  );
}

function depositWords({ trace: { best_fitness, fitness, lays }, frame }: Props): string {
  const { lay, deposit, colony } = frame.snapshot.settings;
  const [worked, amount] = lays[updatedTask.value] ?? lays[0] ?? [];
  const ours = worked && t(` For ours that is ${worked} = ${num(amount)}.`, `我们这只为 ${worked} = ${num(amount)}。`);
  if (lay) return t(`Every ant with a plan lays ${lay}.`, `每只有方案的蚂蚁释放 ${lay}。`) + (ours ?? "");
  const [q, w] = [num(frame.snapshot.settings.q), numberIn(frame.snapshot.settings, "w")];
  if (colony === "rank" && deposit !== "all")
    return deposit === "best-so-far"
      ? ""
      : t(
          `The ant ranked r lays (${w} − r) times Q / its fitness, if that is above 0, with Q = ${q}.`,
          `名次为 r 的蚂蚁释放 (${w} − r) 倍的 Q / 评价函数值（大于 0 时），Q = ${q}。`,
        );
  if (deposit === "by-task")
    return t(
      `For each task, the ant in whose plan it added least to the cost lays Q / its fitness, with Q = ${q}.`,
      `对每个任务，由该任务增加费用最少的那只蚂蚁释放 Q / 评价函数值，Q = ${q}。`,
    );
  if (deposit === "all")
    return t(
      `Every ant with a plan lays Q / its fitness, with Q = ${q}.`,
      `每只有方案的蚂蚁都释放 Q / 评价函数值，Q = ${q}。`,
    );
  if (deposit === "best-so-far")
    return t(
      `The fittest ant of the whole run lays Q / its fitness, with Q = ${q}.`,
      `迄今最好的蚂蚁释放 Q / 评价函数值，Q = ${q}。`,
    );
  if (frame.snapshot.settings.local_search)
    return t(
      `Local search improves the fittest ant's plan, which then lays Q / its fitness, with Q = ${q}.`,
      `局部搜索改进最好的蚂蚁的方案，该方案再释放 Q / 评价函数值，Q = ${q}。`,
    );
  if (best_fitness === undefined)
    return t("Every ant was lost, so nothing is laid.", "所有蚂蚁都迷路了，没有信息素被释放。");
  const who =
    fitness === best_fitness
      ? t("None is fitter than ours.", "没有比我们这只更好的了。")
      : t("That is not ours.", "那不是我们这只。");
  const sum = `${q} / ${num(best_fitness)}`;
  return t(
    `The fittest ant lays Q / fitness = ${sum} along its routes. ${who}`,
    `最好的蚂蚁沿它的路线释放 Q / 评价函数值 = ${sum}。${who}`,
  );
}

/** What some colonies do once the ants have laid. */
function afterwards(settings: Settings): string {
  const bounded = t(
    " τ is kept within its bounds. At the start, and on stagnation, every τ is first set to the upper one.",
    "τ 保持在上下界之间。开始时和停滞时，所有 τ 先被置为上界。",
  );
  const w = numberIn(settings, "w");
  const bonuses: Partial<Record<Method, string>> = {
    elitist: t(" The best plan so far lays it once more for each ant.", "迄今最好的方案再按蚂蚁数量各释放一份。"),
    rank: t(` The best plan so far lays it ${w} times.`, `迄今最好的方案释放 ${w} 倍。`),
  };
  const updates: Partial<Record<Method, string>> = {
    "max-min": bounded,
    mmas: bounded,
    acs: t(" Only there, τ moves toward what was laid.", "只有这些边上的 τ 向释放量靠拢。"),
  };
  const [method, least] = [methodOf(settings), num(settings.least_pheromone)];
  const floor = settings.least_pheromone > 0 && t(` No τ falls below ${least}.`, `τ 不会低于 ${least}。`);
  return [!settings.lay && bonuses[method], !settings.update && updates[method], floor].filter(Boolean).join("");
}

function Update(props: Props & { depositing: boolean }): JSX.Element {
  const {
    trace,
    frame: { doc, snapshot },
    depositing,
  } = props;
  const [{ rho, update }, xi] = [snapshot.settings, numberIn(snapshot.settings, "xi")];
  const isLocal = xi !== undefined;
  const changes = trace.changes.filter(({ task }) => task === updatedTask.value).slice(0, MOST_ROWS);
  const head = [
    t(`τ for ${doc.tasks[updatedTask.value]?.id}`, `${doc.tasks[updatedTask.value]?.id} 的 τ`),
    t("Before", "原值"),
    ...(isLocal ? [t("Updated", "局部更新后")] : update ? [] : [`× ${rho}`]),
    ...(depositing ? [update ? t("After", "更新后") : t("With deposit", "释放后")] : []),
  ];
  const example = changes.find(({ gets_deposit }) => gets_deposit) ?? changes[0];
  return (
    <>
      <p class="verdict">
        {depositing
          ? depositWords(props) + afterwards(snapshot.settings)
          : update && !isLocal
            ? t(
                "Once all ants are home they lay pheromone, and your update then gives every edge its τ.",
                "所有蚂蚁返回后释放信息素，再由你的 update 给出每条边的 τ。",
              )
            : isLocal
              ? t(
                  `Each step that an ant took moved its edge's τ ${percent(xi, 1)} of the way back to where it began. Nothing else evaporates.`,
                  `蚂蚁每走一步，那条边的 τ 就向初始值回落 ${percent(xi, 1)}。此外没有挥发。`,
                )
              : t(
                  `Once all ants are home, ${percent(1 - rho, 1)} of the pheromone evaporates from every edge, used or not, and ρ = ${rho} is kept.`,
                  `所有蚂蚁返回后，每条边无论是否被走过，都挥发 ${percent(1 - rho, 1)} 的信息素，保留 ρ = ${rho}。`,
                )}
      </p>
      <Table caption={t("The pheromone's update", "信息素更新")} head={head}>
        <tbody>
          {changes.map(({ arc, departs, before, evaporated, after, gets_deposit }) => (
            <Row
              key={wayKey({ arc, departs })}
              class={depositing && gets_deposit ? "chosen" : undefined}
              cells={[
                arcWords(doc, { arc, departs }, true),
                ...[before, ...(update && !isLocal ? [] : [evaporated]), ...(depositing ? [after] : [])].map((log) =>
                  fromLog(log, 4),
                ),
              ]}
            />
          ))}
        </tbody>
      </Table>
      {depositing && example?.worked && (
        <div class="formula">
          <small>{arcWords(doc, example, true)}</small>
          <p>
            τ = <code>{update}</code> = <code>{example.worked}</code> = <b>{fromLog(example.after, 4)}</b>
          </p>
        </div>
      )}
    </>
  );
}

export function FollowCard(): JSX.Element {
  const [shown, now, card] = [trail.value, moment.value, useTopOfPanel()];
  const { ant = 0, iteration = 1 } = shown?.trace ?? {};
  const isOver = now.kind === "deposit" && !course.value;
  const ants = shown?.frame.snapshot.settings.ants ?? 1;
  return (
    <section class="section lesson" aria-label={t("One ant", "一只蚂蚁")} ref={card}>
      <div class="section-head">
        <h2>{t(`Ant ${ant + 1} of iteration ${iteration}`, `第 ${iteration} 代的第 ${ant + 1} 只蚂蚁`)}</h2>
        <div class="segments fixed">
          <Button icon={X} kind="quiet" label={t("Stop following", "停止跟随")} onClick={stopFollowing} />
        </div>
      </div>
      {presentAct.value?.follow && position.value === 0 && <p>{tr(presentAct.value.say)}</p>}
      <div class="segments">
        <Button disabled={ants < 2} onClick={() => follow((ant + 1) % ants)}>
          {t("Another ant", "换一只")}
        </Button>
        <Button disabled={now.kind === "evaporate" || now.kind === "deposit"} onClick={skipToUpdate}>
          {t("Skip to the update", "跳到信息素更新")}
        </Button>
        {racing.value &&
          [0, 1].map((place) => (
            <Button
              key={place}
              pressed={followedSide.value === place}
              disabled={place === 1 && !canFollowRival.value}
              onClick={() => follow(ant, place)}
            >
              {colonyName(place)}
            </Button>
          ))}
      </div>
      <div class="pager top">
        <Button icon={ArrowLeft} disabled={position.value === 0 && !course.value} onClick={backward}>
          {t("Back", "上一步")}
        </Button>
        <small>{`${Math.min(position.value + 1, moments.value.length)} / ${moments.value.length}`}</small>
        <Button icon={ArrowRight} kind="primary" disabled={!shown} onClick={isOver ? step : forward}>
          {isOver ? t("Let it happen", "执行这一代") : t("Next", "下一步")}
        </Button>
      </div>
      <div class="lesson-words" aria-live="polite">
        {shown && now.kind === "back" && <StepBack {...shown} place={now.place} />}
        {shown && (now.kind === "weigh" || now.kind === "draw") && (
          <Decision
            key={position.value}
            decision={now.decision}
            drawn={now.kind === "draw"}
            doc={shown.frame.doc}
            settings={shown.frame.snapshot.settings}
            iteration={iteration}
            stepsBack={now.place + 1 < shown.trace.decisions.length}
            barWords={(arc, bar) => barWords(shown.trace, now.place, arc, bar)}
          />
        )}
        {shown && now.kind === "plan" && <Finished {...shown} />}
        {shown && (now.kind === "evaporate" || now.kind === "deposit") && (
          <Update {...shown} depositing={now.kind === "deposit"} />
        )}
      </div>
    </section>
  );
}
