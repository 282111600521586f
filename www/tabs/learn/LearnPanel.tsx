import { computed } from "@preact/signals";
import { Footprints, Swords } from "lucide-preact";
import type { JSX } from "preact";
import type { Options } from "#pkg/antlane";
import { Button } from "../../lib/controls/Button";
import { Fold, Section } from "../../lib/controls/layout";
import { t } from "../../lib/words/language";
import { POPULATIONS } from "../../lib/words/parameters";
import { optionsOf, TEXTBOOK } from "../../lib/words/terms";
import { Diversity } from "../../parts/Diversity";
import { Headline } from "../../parts/Headline";
import { RunKey, TaskKey } from "../../parts/Legend";
import { PlanSection } from "../../parts/PlanTable";
import { Progress } from "../../parts/Progress";
import { SettingsForm } from "../../parts/SettingsForm";
import { runPicture, runScene, type Scene } from "../../parts/scene";
import { frame, reset } from "../../state/run/player";
import { changeRival, race, rivalChanges, rivalSettings } from "../../state/run/race";
import { chooseAlgorithm, familyOf, settings } from "../../state/run/settings";
import { showDialog } from "../../state/view/dialog";
import { solvable } from "../../state/work/workspace";
import { FollowCard } from "./FollowCard";
import { canFollow, following, followPicture } from "./follow";
import { LessonCard, LessonList } from "./LessonCard";
import { LessonChart, LessonFigures, LessonTable } from "./LessonStage";
import { course, followInLesson } from "./lesson";
import { MakeLesson } from "./MakeLesson";
import { Pseudocode } from "./Pseudocode";

export const learnScene: Scene = {
  ...runScene,
  picture: computed(() => followPicture.value ?? runPicture(frame.value)),
  still: () => following.value || course.value?.page === 0,
};

export function LearnKey(): JSX.Element {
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
  if (lesson?.table && page) return <LessonTable rows={lesson.table} />;
  return lesson?.chart && page ? <LessonChart key={lesson.id} lesson={lesson} /> : null;
}

async function raceWith(changes: Options, algorithm?: "aco"): Promise<void> {
  if (algorithm || familyOf(settings.peek()?.algorithm ?? "aco") === "search")
    await chooseAlgorithm(algorithm ?? "daco");
  race(changes);
  reset();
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
  const second = rivalSettings.value;
  return (
    <>
      <Section
        title={t("The race", "对比")}
        aside={<Button onClick={() => race(undefined)}>{t("End the race", "结束对比")}</Button>}
      >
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
            "It shares whatever you do not change here with the first, whose settings are in the Run tab.",
            "此处未修改的设置与第一个蚁群相同，后者的设置在“运行”页中。",
          )}
        </p>
        {second && (
          <SettingsForm
            rival
            settings={second}
            offered={[...POPULATIONS, ...TEXTBOOK]}
            change={changeRival}
            choose={(method) => race(optionsOf(method))}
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
        {lesson.routes && page > 0 && <PlanSection />}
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
          <Button disabled={!solvable.value} onClick={() => showDialog(<MakeLesson />)}>
            {t("Make a lesson of your own…", "制作自己的课程…")}
          </Button>
        </div>
      </div>
    </>
  );
}
