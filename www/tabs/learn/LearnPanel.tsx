import { computed } from "@preact/signals";
import { Footprints, Swords } from "lucide-preact";
import type { JSX } from "preact";
import type { Settings } from "#pkg/antlane";
import { rewardsSharing } from "../../instance/tariffs";
import { Button } from "../../lib/controls/Button";
import { Toggle } from "../../lib/controls/fields";
import { Fold, Section } from "../../lib/controls/layout";
import { num } from "../../lib/words/figures";
import { t } from "../../lib/words/language";
import { PARAMETERS, POPULATIONS, settingName } from "../../lib/words/parameters";
import { methodOf, numberIn, optionsOf, PARTS, TEXTBOOK } from "../../lib/words/terms";
import { Diversity } from "../../parts/Diversity";
import { Headline } from "../../parts/Headline";
import { RunKey, TaskKey } from "../../parts/Legend";
import { PlanSection } from "../../parts/PlanTable";
import { Progress } from "../../parts/Progress";
import { SettingsForm } from "../../parts/SettingsForm";
import { runPicture, runScene, type Scene } from "../../parts/scene";
import { frame, replay } from "../../state/run/player";
import { isRivalAlone, type RivalChanges, race, rivalChanges, rivalIsReady } from "../../state/run/race";
import { chooseAlgorithm, familyOf, sameSettings, settings } from "../../state/run/settings";
import { rivalSettingsInView, settingsInView, steerRival } from "../../state/run/steering";
import { doc, solvable } from "../../state/work/workspace";
import { BY_HAND, byHandPicture } from "./ByHand";
import { Contest } from "./Contest";
import { FollowCard } from "./FollowCard";
import { canFollow, following, followPicture } from "./follow";
import { LessonCard, LessonList } from "./LessonCard";
import { LessonChart, LessonFigures, LessonTable } from "./LessonStage";
import { answerPage, course, followInLesson, presentAct } from "./lesson";
import { makeLesson } from "./MakeLesson";
import { Pseudocode } from "./Pseudocode";

export const learnScene: Scene = {
  ...runScene,
  picture: computed(() =>
    presentAct.value?.by_hand ? byHandPicture.value : (followPicture.value ?? runPicture(frame.value)),
  ),
  gestures: () => (presentAct.peek()?.by_hand ? BY_HAND : runScene.gestures()),
  still: () => following.value || course.value?.page === 0 || !!presentAct.value?.by_hand,
};

export function LearnKey(): JSX.Element | null {
  if (presentAct.value?.by_hand) return null;

  return following.value ? (
    <div class="legend">
      <TaskKey />
    </div>
  ) : (
    <RunKey />
  );
}

export function LearnFigures(): JSX.Element {
  return course.value ? <LessonFigures lesson={course.value.lesson} /> : <Headline />;
}

export function BesideLesson(): JSX.Element | null {
  const { lesson, page } = course.value ?? {};
  if (following.value) return <Pseudocode />;
  const contest = page && page <= answerPage.value && lesson?.acts?.[Math.min(page, answerPage.value - 1) - 1]?.contest;
  if (lesson && contest) return <Contest lesson={lesson} contenders={contest} />;
  if (lesson?.table && page && page <= answerPage.value) return <LessonTable rows={lesson.table} />;
  return lesson?.chart && page ? <LessonChart key={lesson.id} lesson={lesson} /> : null;
}

async function raceWith(changes: RivalChanges, algorithm?: "aco"): Promise<void> {
  if (algorithm || familyOf(settings.peek()?.algorithm ?? "aco") === "search")
    await chooseAlgorithm(algorithm ?? "daco");
  race(changes);
  await rivalIsReady();
  replay();
}

function Differences({ first, second }: { first: Settings; second: Settings }): JSX.Element {
  const differing = PARAMETERS.flatMap(({ key }) => {
    const both = [first, second].map((settings) => numberIn(settings, key));
    return both[0] === both[1] ? [] : `${settingName(key)} ${both.map((value) => num(value)).join(" / ")}`;
  });
  const switches = [
    ["heuristic", t("where η comes from", "η 的来源")],
    ["local_search", t("local search", "局部搜索")],
    ["lookahead", t("look-ahead", "前瞻")],
    ["backtrack", t("stepping back", "后退")],
    ["deposit", t("who lays pheromone", "由谁释放信息素")],
    ...PARTS.map((part) => [part, part] as const),
  ] as const;
  const all = [
    methodOf(first) !== methodOf(second) && t("the algorithm", "算法"),
    isRivalAlone.value && t("discounts and pooling", "折扣与拼货"),
    ...differing,
    ...switches.map(([key, name]) => !sameSettings(first, second, [key]) && name),
  ].filter(Boolean);
  return (
    <p class="hint differences">
      {all.length > 0
        ? t(`They differ in: ${all.join("; ")}.`, `两者的差别：${all.join("；")}。`)
        : t("They differ in nothing yet.", "两者目前没有差别。")}
    </p>
  );
}

function FollowButton(): JSX.Element {
  const begin = async () => {
    if (!canFollow.peek()) await chooseAlgorithm("daco");
    followInLesson();
  };
  return (
    <Button icon={Footprints} disabled={!solvable.value} onClick={begin}>
      {canFollow.value || !frame.value
        ? t("Follow one ant", "跟随一只蚂蚁")
        : t("Follow one ant of DACO", "跟随 DACO 的一只蚂蚁")}
    </Button>
  );
}

function Race(): JSX.Element {
  const [first, second] = [settingsInView.value, rivalSettingsInView.value];
  return (
    <>
      <Section
        title={t("The race", "对比")}
        aside={<Button onClick={() => race(undefined)}>{t("End the race", "结束对比")}</Button>}
      >
        {first && second && <Differences {...{ first, second }} />}
        <Progress />
        <Diversity />
      </Section>
      <Fold
        title={t("The second colony's settings", "第二个蚁群的设置")}
        key="rival"
        startOpen={Object.keys(rivalChanges.value ?? {}).length === 0}
      >
        <p class="hint">
          {t(
            "It has the seed, the ants and the length of the first, whose settings are in the Run tab.",
            "它的种子、蚂蚁数和迭代次数与第一个蚁群相同，后者的设置在“运行”页中。",
          )}
        </p>
        {rewardsSharing(doc.value) && (
          <Toggle
            label={t("With discounts and pooling", "享有折扣与拼货")}
            checked={!isRivalAlone.value}
            onChange={(on) => steerRival({ sharing: on ? undefined : false })}
          />
        )}
        {second && (
          <SettingsForm
            rival
            settings={second}
            offered={[...POPULATIONS, ...TEXTBOOK]}
            change={steerRival}
            choose={(method) =>
              method !== "own" && raceWith({ ...optionsOf(method), sharing: rivalChanges.value?.sharing })
            }
          />
        )}
      </Fold>
    </>
  );
}

export function LearnPanel(): JSX.Element {
  if (following.value) return <FollowCard />;
  if (course.value) {
    const { lesson, page } = course.value;
    return (
      <>
        <LessonCard />
        {canFollow.value && (
          <div class="section">
            <div class="buttons">
              <FollowButton />
            </div>
          </div>
        )}
        {lesson.routes && page > 0 && !presentAct.value?.by_hand && <PlanSection />}
      </>
    );
  }
  return (
    <>
      {rivalChanges.value && <Race />}
      <Section title={t("On the open instance", "在当前算例上")}>
        <div class="buttons">
          <FollowButton />
          <Button icon={Swords} disabled={!solvable.value} onClick={() => raceWith({ algorithm: "daco" }, "aco")}>
            {t("ACO against DACO", "ACO 对比 DACO")}
          </Button>
          {rewardsSharing(doc.value) && !isRivalAlone.value && (
            <Button disabled={!solvable.value} onClick={() => raceWith({ sharing: false })}>
              {t("With discounts against without", "有折扣对比无折扣")}
            </Button>
          )}
          {!rivalChanges.value && (
            <Button disabled={!solvable.value} onClick={() => raceWith({})}>
              {t("Race any two…", "任选两个对比…")}
            </Button>
          )}
        </div>
      </Section>
      <LessonList />
      <div class="section">
        <div class="buttons">
          <Button disabled={!solvable.value} onClick={makeLesson}>
            {t("Make a lesson of your own…", "制作自己的课程…")}
          </Button>
        </div>
      </div>
    </>
  );
}
