import type { ComponentChildren, JSX } from "preact";
import type { Trouble } from "#pkg/antlane";
import { Button } from "../lib/controls/Button";
import { sentence } from "../lib/problems";
import { num, percent } from "../lib/words/figures";
import { t, tr } from "../lib/words/language";
import { COLONIES } from "../lib/words/parameters";
import type { Frame } from "../state/run/colony";
import { runOptimum } from "../state/run/hindsight";
import { colonies, frame, play, replay } from "../state/run/player";
import { changeSettings, fitSettings, whollyFitted } from "../state/run/settings";
import { showTab } from "../state/view/focus";
import { doc, work } from "../state/work/workspace";
import { leaveDaily } from "./Pooling";

async function fitAndPlay(): Promise<void> {
  await fitSettings();
  replay();
  await play();
}

async function leaveOutAndPlay(): Promise<void> {
  await changeSettings({ leave_out: true });
  await play();
}

interface BannerProps {
  lead: string;
  words: string;
  role?: "alert";
  offersFit?: boolean;
  children?: ComponentChildren;
}

function Banner({ lead, words, role, offersFit, children }: BannerProps): JSX.Element {
  return (
    <div class="banner" role={role ?? "status"}>
      <p>
        <strong>{lead}</strong> {words}
      </p>
      {offersFit && !whollyFitted.value && (
        <Button kind="primary" onClick={fitAndPlay}>
          {t("Fit the settings", "自动适配参数")}
        </Button>
      )}
      {children}
    </div>
  );
}

function troubleWords(trouble: Trouble, { doc, snapshot: { settings } }: Frame): [lead: string, why: string] {
  const [lost, useless] = [
    t("Most ants are lost.", "大多数蚂蚁迷路了。"),
    t("Pheromone is having no effect.", "信息素没有起作用。"),
  ];
  switch (trouble.kind) {
    case "dead_ends": {
      const share = percent(trouble.lost);
      return [
        lost,
        settings.backtrack
          ? t(`${share} give up after too many dead ends.`, `${share} 因遇到太多死路而放弃。`)
          : t(`${share} walk into a dead end, and may not step back.`, `${share} 走入死路，又不能后退。`),
      ];
    }
    case "crowded": {
      const [share, task] = [percent(trouble.lost), doc.tasks[trouble.task]?.id];
      return [
        lost,
        t(
          `${share} fill edges with earlier tasks and leave no room for a later one, such as ${task}. With η from regret, ants take the tasks in any order.`,
          `${share} 让靠前的任务占满了边，后面的任务（如 ${task}）无路可走。η 由遗憾值得出时，蚂蚁会以任意顺序安排任务。`,
        ),
      ];
    }
    case "ignored":
      return [
        useless,
        t(`At α = ${settings.alpha} the ants pay it no heed.`, `α = ${settings.alpha} 时蚂蚁不理会它。`),
      ];
    case "faint": {
      const [laid, start] = [num(trouble.deposit), num(settings.initial_pheromone)];
      return [
        useless,
        t(
          `A deposit, Q / cost, is only ${laid}, beside the ${start} that every edge began with.`,
          `每次释放的量（Q / 费用）只有 ${laid}，而每条边起初就有 ${start}。`,
        ),
      ];
    }
  }
}

/** Says why there is no plan or no learning, and what to try. */
export function Advice(): JSX.Element | null {
  const shown = frame.value;
  const place = colonies.value.findIndex((each) => each.frame.value?.snapshot.problems.length);
  const stopped = colonies.value[place]?.frame.value;
  const snapshot = (stopped ?? shown)?.snapshot;
  const { reason, status } = (runOptimum.value?.reason ? runOptimum.value : snapshot) ?? {};
  if (reason && status === "not_found") {
    return (
      <Banner lead={t("Pooled loads would be late.", "拼货的货物会超时。")} words={tr(reason)}>
        <Button kind="primary" onClick={leaveDaily}>
          {t("Leave daily", "每天发一班")}
        </Button>
      </Banner>
    );
  }
  if (reason) {
    return (
      <Banner lead={t("No plan exists.", "不存在可行方案。")} words={tr(reason)}>
        {doc.value.tasks.length > 1 && work.value.source !== "lesson" && (
          <Button kind="primary" onClick={leaveOutAndPlay}>
            {t("Plan the rest", "安排其余任务")}
          </Button>
        )}
      </Banner>
    );
  }
  const gaps = work.value.gaps.slice(0, 2).map(sentence).join(" ");
  if (gaps) {
    return (
      <Banner lead={t("The instance is not finished.", "算例尚未完成。")} words={gaps}>
        <Button onClick={() => showTab("edit")}>{t("Go on editing", "继续编辑")}</Button>
      </Banner>
    );
  }
  if (!shown || !snapshot) return null;
  if (snapshot.problems.length > 0) {
    const lead =
      place > 0
        ? t("A formula stopped the second colony:", "公式使第二个蚁群中止：")
        : t("A formula stopped the colony:", "公式使蚁群中止：");
    return <Banner role="alert" lead={lead} words={snapshot.problems.map(sentence).join(" ")} />;
  }

  const { totals, settings, iteration, best } = snapshot;
  const isColony = COLONIES.includes(settings.algorithm);
  // A lesson may show a colony failing on purpose.
  const trouble = work.value.source === "lesson" ? undefined : shown.trails.trouble;
  // Ants that are all late have a more pressing fault than faint trails.
  if (trouble && (best || "lost" in trouble)) {
    const [lead, why] = troubleWords(trouble, shown);
    return <Banner lead={lead} offersFit words={why} />;
  }
  if (best || iteration === 0 || totals.ants === 0) return null;
  if (totals.lost + totals.late < totals.ants) {
    return settings.algorithm === "ga" ? null : (
      <Banner
        lead={t("The change ruled out the best plan.", "修改后，原先最好的方案已不可行。")}
        words={t(
          "The ants keep their pheromone, and look for another as the run goes on.",
          "蚂蚁保留了信息素，继续运行时会另寻方案。",
        )}
      />
    );
  }
  const [lost, late] = [percent(totals.lost / totals.ants), percent(totals.late / totals.ants)];
  if (settings.algorithm === "ga") {
    return settings.fit ? null : (
      <Banner
        lead={t("No punctual plan has been bred.", "还没有繁殖出准时的方案。")}
        offersFit
        words={t("The penalty for lateness may be too small for these prices.", "相对于这些价格，超时惩罚可能太小。")}
      />
    );
  }
  const shares = t(
    `Of ${num(totals.ants)} ants, ${late} arrived late and ${lost} were lost at a dead end. `,
    `${num(totals.ants)} 只蚂蚁中，${late} 超时，${lost} 走入死路。`,
  );
  const why =
    isColony && !settings.lookahead
      ? t("They see only the next edge's price, not the time that is left.", "它们只看下一条边的价格，不看剩余时间。")
      : t(
          "Earlier tasks may be using up capacity that later ones need. Try a lower β, or more ants.",
          "靠前的任务可能占用了后面任务所需的承载能力。可尝试减小 β 或增加蚂蚁。",
        );
  return (
    <Banner
      lead={t("No ant has found a punctual plan.", "还没有蚂蚁找到准时的方案。")}
      offersFit={isColony}
      words={shares + why}
    />
  );
}
