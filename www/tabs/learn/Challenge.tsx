// A lesson's last page: one slider, which runs the lesson again.
import { computed, signal } from "@preact/signals";
import type { JSX } from "preact";
import { asText } from "../../instance/read";
import { Slider } from "../../lib/controls/fields";
import { Queue } from "../../lib/queue";
import { percent } from "../../lib/words/figures";
import { both, t, tr } from "../../lib/words/language";
import { parameterName, settingWords } from "../../lib/words/parameters";
import { instanceWorker } from "../../state/engines";
import { complain } from "../../state/notices";
import { colony, play, replay } from "../../state/run/player";
import { changeRival, rivalIsReady, rivalSettings } from "../../state/run/race";
import { changeSettings, settings } from "../../state/run/settings";
import { change, doc } from "../../state/work/workspace";
import type { Lesson } from "./format";
import { course } from "./lesson";

type Key = NonNullable<Lesson["challenge"]>["slider"];

const latest = signal<{ origin?: number; key: Key; value: number } | undefined>(undefined);
/** The setting that the slider has changed in the lesson under way, and its value. */
export const tried = computed(() => {
  const now = latest.value;
  return now && now.origin === course.value?.origin && now.key !== "rate" ? ([now.key, now.value] as const) : undefined;
});
const queue = new Queue();

const lastChangeOf = ({ changes }: Lesson, key: Key) => changes?.findLast(({ options }) => key in options)?.after;

async function runAgain(lesson: Lesson, key: Key, value: number): Promise<void> {
  const [stages, options] = [colony.stages, { [key]: value }];
  if (key === "rate") {
    const terms = { kind: "terms", provider: undefined, rate: value, floor: undefined } as const;
    await change(lesson.title, (now) => instanceWorker.call((api) => api.vary(asText(now), [terms])));
  } else if (lesson.about === "rival") {
    await changeRival(options);
    replay(stages);
  } else {
    await changeSettings(options);
    await rivalIsReady();
    // Where the lesson changes this setting on the way, the slider shows and moves its last value.
    const from = lastChangeOf(lesson, key) ?? 0;
    replay(
      stages.map((stage) =>
        stage.iteration < from ? stage : { ...stage, settings: { ...stage.settings, ...options } },
      ),
    );
  }
  void play(lesson.acts?.at(-1)?.until || undefined);
}

export function Challenge({
  lesson,
  say,
  slider: key,
  range,
}: { lesson: Lesson } & NonNullable<Lesson["challenge"]>): JSX.Element {
  const value =
    key === "rate" ? doc.value.discount?.rate : (lesson.about === "rival" ? rivalSettings : settings).value?.[key];
  const others = { rate: both("Off per extra load", "每多一批货减"), seed: both("Seed", "随机种子") };
  const name = key === "rate" || key === "seed" ? tr(others[key]) : parameterName(key);
  const from = lesson.about !== "rival" && lastChangeOf(lesson, key);
  const move = (value: number) => {
    const wanted = { origin: course.peek()?.origin, key, value };
    latest.value = wanted;
    return queue
      .add(
        async () => latest.peek() === wanted && course.peek()?.origin === wanted.origin && runAgain(lesson, key, value),
      )
      .catch((error) => complain("lesson", both("That value cannot be used.", "不能使用该值。"), error));
  };
  return (
    <>
      <p>
        <b>{t("Your turn. ", "轮到你了。")}</b>
        {tr(say)}
      </p>
      <div class="challenge">
        <b>
          {key === "rate"
            ? `${name}: ${percent(value ?? 0)}`
            : key === "seed"
              ? `${name} ${value}`
              : key === "ants"
                ? `${name}: ${value}`
                : settingWords(key, value)}
        </b>
        {from && <small>{t(` after iteration ${from}`, `（第 ${from} 代之后）`)}</small>}
        <Slider label={name} range={range} value={value ?? 0} onInput={move} />
      </div>
    </>
  );
}
