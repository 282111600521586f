import { Eraser, Pause, Play, RotateCcw, StepForward } from "lucide-preact";
import type { JSX } from "preact";
import { Button } from "../lib/controls/Button";
import { Slider } from "../lib/controls/fields";
import { t } from "../lib/words/language";
import { chooseSpeed, frame, playing, reset, SPEEDS, seek, speed, step } from "../state/run/player";
import { clearChanges } from "../state/run/steering";
import { solvable } from "../state/work/workspace";
import { course, playOrPause } from "../tabs/learn/lesson";

const MOST_MARKS = 100;

function speedWords(perSecond: number): string {
  if (!Number.isFinite(perSecond)) return t("Flat out", "全速");
  return perSecond < 1
    ? t(`1 in ${1 / perSecond} s`, `${1 / perSecond} 秒一代`)
    : t(`${perSecond} a second`, `每秒 ${perSecond} 代`);
}

function State(): JSX.Element {
  const snapshot = frame.value?.snapshot;
  const coming = snapshot?.changed_at.find((at) => at > snapshot.furthest);
  let words = "";
  if (!snapshot) words = solvable.value ? t("Getting ready…", "准备中…") : "";
  else if (snapshot.problems.length > 0) words = t("Stopped by a formula.", "因公式中止。");
  else if (snapshot.done && !playing.value)
    words = snapshot.exhausted ? t("Finished.", "已结束。") : t("Finished; it can be continued.", "已结束，可以继续。");
  else if (snapshot.iteration < snapshot.furthest)
    words = t("Rewound. A change replaces the rest.", "已回退。此时修改将取代之后的过程。");
  else if (coming)
    words = t(`The run makes a change after iteration ${coming}.`, `运行将在第 ${coming} 代后做出修改。`);
  else if (snapshot.furthest > 0) words = t("Drag to rewind.", "拖动可回看。");
  else words = t("Ready to start.", "可以开始。");
  return (
    <span class="transport-state" role="status">
      {words}
    </span>
  );
}

function Timeline(): JSX.Element {
  const { iteration = 0, earliest = 0, furthest = 0, changed_at = [] } = frame.value?.snapshot ?? {};
  const marks = [...new Set(changed_at)].filter((at) => at <= furthest).slice(-MOST_MARKS);
  return (
    <div class="marked">
      {marks.map((at) => (
        <i
          key={at}
          title={t(`A change after iteration ${at}`, `第 ${at} 代后的修改`)}
          style={{ "--at": (at - earliest) / Math.max(1, furthest - earliest) }}
        />
      ))}
      <Slider
        label={t("Rewind", "回看")}
        spoken={t(`${iteration} of ${furthest}`, `第 ${iteration} 代，共 ${furthest} 代`)}
        range={[earliest, Math.max(earliest + 1, furthest), 1]}
        value={iteration}
        disabled={furthest === earliest}
        onInput={seek}
      />
    </div>
  );
}

export function Transport(): JSX.Element {
  const disabled = !solvable.value;
  return (
    <div class="transport">
      <Button
        kind="primary"
        class="play"
        submits={!playing.value}
        icon={playing.value ? Pause : Play}
        hint={t("Space", "空格键")}
        disabled={disabled}
        onClick={playOrPause}
      >
        {playing.value ? t("Pause", "暂停") : t("Play", "播放")}
      </Button>
      <Button
        icon={StepForward}
        submits
        hint={t("One iteration (right arrow)", "迭代一次（右方向键）")}
        disabled={disabled}
        onClick={step}
      >
        {t("Step", "单步")}
      </Button>
      <Button
        icon={RotateCcw}
        hint={t("The same run again, with its seed and its changes", "用同一种子和同样的修改重新运行")}
        disabled={disabled}
        onClick={reset}
      >
        {t("Reset", "重置")}
      </Button>
      {!!frame.value?.snapshot.changed_at.length && !course.value && (
        <Button
          icon={Eraser}
          hint={t("Start again under what the controls show now", "按控件当前显示的设置重新开始")}
          onClick={clearChanges}
        >
          {t("Clear changes", "清除修改")}
        </Button>
      )}
      <div class="timeline">
        <State />
        <Timeline />
      </div>
      <div class="speed">
        <span class="speed-words">{speedWords(speed.value)}</span>
        <Slider
          label={t("Speed", "速度")}
          spoken={speedWords(speed.value)}
          range={[0, SPEEDS.length - 1, 1]}
          value={SPEEDS.indexOf(speed.value)}
          onInput={(place) => chooseSpeed(SPEEDS[place] ?? 1)}
        />
      </div>
    </div>
  );
}
