// What to change, load by load, and who pays more for it.
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Bill, Consolidation, Findings, TaskBill } from "#pkg/antlane";
import { carrySameTasks } from "../../../instance/read";
import { Button } from "../../../lib/controls/Button";
import { DataTable, type Grouping } from "../../../lib/controls/DataTable";
import { Choice } from "../../../lib/controls/fields";
import type { Column } from "../../../lib/controls/rows";
import { counted, t } from "../../../lib/words/language";
import { isWhole, preferOwn, prefersOwn } from "../own";
import { ofTasks, pick, picked } from "../picking";
import { carrierWords, cash, consolidationWords, laneWords, legOf, routeWords } from "../words";

/** A move with no task shows what the change does to the other loads. */
interface Move {
  task?: number;
  before?: TaskBill;
  after?: TaskBill;
  saving: number;
  /** Names the change that the move is part of, and the lane and carrier of that change. */
  names?: [change: string, lane: string, carrier: string];
}

function moveOf(task: number, from: Bill, to: Bill): Move {
  const [before, after] = [from.tasks[task], to.tasks[task]];
  return { task, before, after, saving: (before?.cost ?? 0) - (after?.cost ?? 0) };
}

export function payingMore(from: Bill, to: Bill): Move[] {
  const all = to.tasks.map((_, task) => moveOf(task, from, to));
  return all.filter(({ saving }) => saving < -1e-10 * to.cost).sort((a, b) => a.saving - b.saving);
}

function movesOf(changes: Consolidation[], from: Bill, to: Bill): Move[] {
  return changes.flatMap((change, place) => {
    const [leg, own] = [legOf(change, to), change.tasks.map((task) => moveOf(task, from, to))];
    const names: Move["names"] = [
      `${place + 1}. ${consolidationWords(change, to)}`,
      leg ? laneWords(leg) : "",
      carrierWords(leg ?? {}),
    ];
    const rest = own.reduce((left, { saving }) => left - saving, change.saving);
    return [...own, ...(Math.abs(rest) > 1e-10 * to.cost ? [{ saving: rest }] : [])].map((move) => ({
      ...move,
      names,
    }));
  });
}

const loadWords = ({ after }: Move) => after?.task ?? t("Other loads", "其他货物");
const isSame = ({ before, after }: Move) => before && after && routeWords(before) === routeWords(after);

const columns = (dearer: boolean): Column<Move>[] => [
  { title: t("Load", "货物"), words: true, value: loadWords },
  {
    title: t("From this route", "原路线"),
    words: true,
    value: ({ before }) => before && routeWords(before),
    cell: ({ before }) =>
      before ? (
        routeWords(before)
      ) : (
        <small>{t("Their discounts and rebates change with it.", "它们的折扣和返利随之变化。")}</small>
      ),
  },
  {
    title: t("To this", "新路线"),
    words: true,
    value: ({ after }) => after && routeWords(after),
    cell: (move) =>
      dearer && isSame(move) ? (
        <small>{t("The same, with less company", "不变，但同行货物减少")}</small>
      ) : (
        move.after && routeWords(move.after)
      ),
  },
  {
    title: t("Before", "之前"),
    needs: 34,
    value: ({ before }) => before?.cost,
    cell: ({ before }) => before && cash(before.cost),
  },
  {
    title: t("After", "之后"),
    needs: 34,
    value: ({ after }) => after?.cost,
    cell: ({ after }) => after && cash(after.cost),
  },
  {
    title: dearer ? t("Pays more", "多付") : t("Saves", "节省"),
    value: ({ saving }) => (dearer ? -saving : saving),
    sum: cash,
  },
];

const pickMoves = (key: string, moves: Move[]) =>
  pick(
    ofTasks(
      key,
      moves.flatMap(({ task }) => task ?? []),
    ),
  );

const groupings = (): Grouping<Move>[] =>
  [t("By change", "按调整"), t("By lane", "按线路"), t("By carrier", "按承运商")].map((title, place) => ({
    title,
    nameOf: ({ names }) => names?.[place] ?? "",
    onPick: ({ name, rows }) => pickMoves(name, rows),
  }));

export function Changes({ found, bills: [from, to] }: { found: Findings; bills: [Bill, Bill] }): JSX.Element {
  const { changes, broken, starts_from_own } = found;
  const [moves, dearer] = useMemo(
    () => [movesOf(changes, from, to), payingMore(from, to)],
    [changes, from, to, t("", "zh")],
  );
  const [wanted, lit] = [useSignal(false), picked.value];
  const showsDearer = wanted.value && dearer.length > 0;
  const start = starts_from_own
    ? t("your own plan", "自定方案")
    : t("the routes that are best at list prices", "按标价最好的路线");
  const moved = counted(
    changes.reduce((count, { tasks }) => count + tasks.length, 0),
    "load",
    "批货物",
  );
  const saved = cash(from.cost - to.cost);
  const isPart = found.start && found.optimised.best && !carrySameTasks(found.start, found.optimised.best);
  const sentence =
    broken[0] && to.cost > from.cost
      ? t(
          `Your plan breaks a rule. ${broken[0].en} Keeping every rule costs ${cash(to.cost - from.cost)} more.`,
          `自定方案违反了规则。${broken[0].zh}遵守所有规则需多花 ${cash(to.cost - from.cost)}。`,
        )
      : changes.length === 0
        ? t(
            `Nothing to change: no plan was found that is cheaper than ${start}.`,
            `无需调整：没有找到比${start}更便宜的方案。`,
          )
        : t(
            `Rerouting ${moved} saves ${saved} against ${start}. Each figure includes what other loads gain or lose by it; a change made alone may earn less.`,
            `按当前折扣，${moved}改道可比${start}节省 ${saved}。各项数字含其他货物的得失；单独做某项调整，节省可能较少。`,
          );
  const startChoice = isWhole.value && (
    <Choice
      bare
      label={t("Change from", "调整的起点")}
      value={prefersOwn.value}
      options={[
        [true, t("From your own plan", "从自定方案")],
        [false, t("From the best at list prices", "从按标价的最好方案")],
      ]}
      onChange={preferOwn}
    />
  );
  const flip = () => {
    wanted.value = !showsDearer;
  };
  return (
    <>
      <p>
        {sentence} {isPart && t("Only the loads that both plans carry are compared.", "只比较两个方案都运送的货物。")}
      </p>
      {changes.length === 0 ? (
        <div>{startChoice}</div>
      ) : (
        <DataTable
          key={showsDearer}
          caption={showsDearer ? t("Loads that pay more", "多付的货物") : t("What to change", "如何调整")}
          rows={showsDearer ? dearer : moves}
          columns={columns(showsDearer)}
          groupings={showsDearer ? [] : groupings()}
          isLit={({ task, after }) => task !== undefined && !!after?.legs.some(({ arc }) => lit?.has(task, arc))}
          onPick={(move) => pickMoves(`load ${move.task}`, [move])}
        >
          {startChoice}
          {dearer.length > 0 && (
            <Button pressed={showsDearer} onClick={flip}>
              {t(`Who pays more (${dearer.length})`, `谁多付（${dearer.length}）`)}
            </Button>
          )}
        </DataTable>
      )}
    </>
  );
}
