import { ArrowLeft, ArrowRight, Link, Pencil, X } from "lucide-preact";
import type { JSX } from "preact";
import { Button } from "../../lib/controls/Button";
import { useTopOfPanel } from "../../lib/controls/hooks";
import { Section } from "../../lib/controls/layout";
import { t, tr } from "../../lib/words/language";
import { etaWords } from "../../lib/words/terms";
import { LinkDialog } from "../../parts/LinkDialog";
import { settings } from "../../state/run/settings";
import { showDialog } from "../../state/view/dialog";
import { isEmbedded, presenting } from "../../state/view/presenting";
import { ByHand } from "./ByHand";
import { Challenge } from "./Challenge";
import { LESSONS } from "./catalogue";
import type { Lesson } from "./format";
import {
  backward,
  course,
  forward,
  guess,
  lastPage,
  leaveLesson,
  lessonAfter,
  lessonBefore,
  startLesson,
} from "./lesson";
import { editCopy } from "./MakeLesson";

export function LessonList(): JSX.Element {
  return (
    <Section title={t("Lessons", "课程")} aside={<small>{t("Your own instance is kept.", "你的算例会保留。")}</small>}>
      <ol class="list lessons">
        {LESSONS.map((lesson, place) => (
          <li key={lesson.id}>
            <button type="button" class="list-item" onClick={() => startLesson(lesson, LESSONS)}>
              <b class="ordinal">{place + 1}</b>
              <span class="titles">
                <strong>{tr(lesson.title)}</strong>
                <small>{tr(lesson.summary)}</small>
              </span>
            </button>
          </li>
        ))}
      </ol>
    </Section>
  );
}

function Question({ lesson, guessed }: { lesson: Lesson; guessed?: number }): JSX.Element {
  return (
    <>
      <p>{tr(lesson.scene)}</p>
      <fieldset class="guesses">
        <legend>{tr(lesson.question)}</legend>
        {lesson.choices.map((choice, place) => (
          <Button key={choice.en} pressed={guessed === place} onClick={() => guess(place)}>
            {`${place + 1}. ${tr(choice)}`}
          </Button>
        ))}
      </fieldset>
      {settings.value && !presenting.value && <p class="hint">{etaWords(settings.value)}</p>}
    </>
  );
}

function Answer({ lesson, guessed }: { lesson: Lesson; guessed?: number }): JSX.Element {
  const right = lesson.choices[lesson.answer];
  const lead =
    guessed === lesson.answer
      ? t("You were right: ", "你猜对了：")
      : guessed === undefined
        ? t("The answer: ", "答案：")
        : t("Not quite. The answer: ", "不完全对。答案是：");
  return (
    <>
      <p class="hint">{tr(lesson.question)}</p>
      <p class={guessed === lesson.answer ? "verdict good" : "verdict"}>{lead + (right ? tr(right) : "")}</p>
      <p>{tr(lesson.conclusion)}</p>
    </>
  );
}

export function LessonCard(): JSX.Element | null {
  const now = course.value;
  const card = useTopOfPanel(now?.lesson, now?.page);
  if (!now) return null;
  const { lesson, lecture, page } = now;
  const [act, following, ended] = [lesson.acts?.[page - 1], lessonAfter.value, page === lastPage.value];
  // In a slide there is nothing behind the lesson to go back to.
  const finish = isEmbedded() ? () => startLesson(now.lecture[0] ?? lesson, now.lecture) : leaveLesson;
  const offerLink = () =>
    showDialog(
      <LinkDialog
        parameters={{ lesson: lesson.id }}
        about={t("The link opens this lesson at its question.", "该链接从提问处打开本课。")}
      />,
    );
  const onward = ended
    ? following
      ? t("Next lesson", "下一课")
      : isEmbedded()
        ? t("Start again", "重新开始")
        : t("Finish", "完成")
    : page === 0
      ? t("Find out", "看看结果")
      : t("Next", "下一步");
  return (
    <section class="section lesson" aria-label={t("Lesson", "课程")} ref={card}>
      <div class="section-head">
        <h2>{(lecture.length > 1 ? `${lecture.indexOf(lesson) + 1}. ` : "") + tr(lesson.title)}</h2>
        {!isEmbedded() && !presenting.value && (
          <div class="buttons fixed">
            <Button
              icon={Pencil}
              kind="quiet"
              label={t("Edit a copy", "编辑副本")}
              onClick={() => editCopy(lecture === LESSONS ? [lesson] : lecture)}
            />
            <Button icon={Link} kind="quiet" label={t("Link to this lesson", "本课的链接")} onClick={offerLink} />
            <Button icon={X} kind="quiet" label={t("Leave the lesson", "退出课程")} onClick={leaveLesson} />
          </div>
        )}
      </div>
      <div class="lesson-words" aria-live="polite">
        {act ? (
          <>
            <p>{tr(act.say)}</p>
            {act.by_hand && <ByHand />}
          </>
        ) : ended && lesson.challenge ? (
          <Challenge lesson={lesson} {...lesson.challenge} />
        ) : page > 0 ? (
          <Answer lesson={lesson} guessed={now.guess} />
        ) : (
          <Question lesson={lesson} guessed={now.guess} />
        )}
      </div>
      <div class="pager">
        <Button icon={ArrowLeft} disabled={page === 0 && !lessonBefore.value} onClick={backward}>
          {t("Back", "上一步")}
        </Button>
        <small>{`${page + 1} / ${lastPage.value + 1}`}</small>
        <Button icon={ArrowRight} kind="primary" onClick={ended && !following ? finish : forward}>
          {onward}
        </Button>
      </div>
    </section>
  );
}
