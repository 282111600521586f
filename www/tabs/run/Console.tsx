// What a presenter can change without leaving the stage.

import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { edgeEnds } from "../../instance/read";
import { Slider } from "../../lib/controls/fields";
import { t, tr } from "../../lib/words/language";
import { PARAMETERS, settingWords } from "../../lib/words/parameters";
import { methodOf, reads } from "../../lib/words/terms";
import { Progress } from "../../parts/Progress";
import { frame } from "../../state/run/player";
import { settingsInView, steer } from "../../state/run/steering";
import { selectedEdges } from "../../state/view/focus";
import { doc } from "../../state/work/workspace";
import { ClosingButton } from "./MidRun";

export function Console(): JSX.Element {
  const [now, [index = -1]] = [settingsInView.value, selectedEdges.value];
  const edge = (frame.value?.doc ?? doc.value).edges[index];
  const offered = PARAMETERS.filter(
    ({ key }) => ["alpha", "beta", "rho"].includes(key) && now && reads(methodOf(now), key),
  );
  // In a lesson it opens below the lesson's words, out of sight.
  const section = useRef<HTMLElement>(null);
  useLayoutEffect(() => void section.current?.scrollIntoView({ block: "nearest" }), []);
  return (
    <section ref={section} class="section console" aria-label={t("Controls", "控制")}>
      {edge ? (
        <div class="section-head">
          <h2>{edgeEnds(edge)}</h2>
          <ClosingButton edge={edge} />
        </div>
      ) : (
        <p class="hint">{t("Tap an edge to close it.", "点击一条边可将其关闭。")}</p>
      )}
      {offered.map(({ key, name, slider = [0, 1, 0.01] }) => (
        <div key={key}>
          <b>{settingWords(key, now?.[key])}</b>
          <Slider
            label={tr(name)}
            range={slider}
            value={now?.[key] ?? 0}
            onInput={(value) => steer({ [key]: value })}
          />
        </div>
      ))}
      <Progress />
    </section>
  );
}
