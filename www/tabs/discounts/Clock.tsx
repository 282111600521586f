import { Pause, Play, X } from "lucide-preact";
import type { JSX } from "preact";
import { whenWords } from "../../instance/calendar";
import { lengthOfDay } from "../../instance/terms";
import { Button } from "../../lib/controls/Button";
import { Slider } from "../../lib/controls/fields";
import { t } from "../../lib/words/language";
import { doc } from "../../state/work/workspace";
import { clock, isTicking, setClock, span, tickOrPause, trips } from "./playback";
import { report } from "./studies";

function whereabouts(now: number): string {
  let [waiting, moving, there] = [0, 0, 0];
  for (const { departs, arrives, loads } of trips.value)
    for (const { since, isLast } of loads) {
      if (now >= arrives) there += Number(isLast);
      else if (now >= departs) moving++;
      else if (now >= since) waiting++;
    }
  return t(
    `${waiting} waiting · ${moving} moving · ${there} there`,
    `等待 ${waiting} · 在途 ${moving} · 到达 ${there}`,
  );
}

export function Clock(): JSX.Element | null {
  if (!span.value) return null;
  const [[first, last], now] = [span.value, clock.value];
  const hour = (lengthOfDay(doc.value) ?? 24) / 24;
  const words = now === undefined ? "" : whenWords(hour * Math.floor(now / hour + 1e-9), doc.value);
  const action = isTicking.value ? t("Pause", "暂停") : t("Play the plan", "播放方案");
  return (
    <div class="clock">
      <Button kind="primary" icon={isTicking.value ? Pause : Play} label={action} onClick={tickOrPause}>
        {now === undefined && report.value === "map" && action}
      </Button>
      <div class="timeline">
        <span class="transport-state">
          {now === undefined ? (
            `${whenWords(first, doc.value)} – ${whenWords(last, doc.value)}`
          ) : (
            <>
              <b>{words}</b> {whereabouts(now)}
            </>
          )}
        </span>
        <Slider
          label={t("The clock", "时钟")}
          spoken={words}
          range={[0, 500, 1]}
          value={(500 * ((now ?? first) - first)) / (last - first)}
          onInput={(place) => setClock(place === 500 ? last : first + ((last - first) * place) / 500)}
        />
      </div>
      {now !== undefined && (
        <Button
          icon={X}
          kind="quiet"
          label={t("Show the whole plan", "显示整个方案")}
          onClick={() => setClock(undefined)}
        />
      )}
    </div>
  );
}
