import type { JSX } from "preact";
import { Button } from "../../lib/controls/Button";
import { t } from "../../lib/words/language";
import { progress, resume, stop } from "./inquiry";

/** Whether the figures may still improve, with a way to stop that and to take it up again. */
export function Status(): JSX.Element | null {
  const now = progress.value;
  if (now === "done") return null;
  return now === "stopped" ? (
    <div class="refining">
      <span>{t("Stopped before the end.", "已中途停止。")}</span>
      <Button onClick={resume}>{t("Go on", "继续")}</Button>
    </div>
  ) : (
    <div class="refining after-a-moment">
      <span>{t("Refining", "改进中")}</span>
      <progress aria-label={t("Progress", "进度")} value={now[0] || undefined} max={now[1]} />
      <Button onClick={stop}>{t("Stop", "停止")}</Button>
    </div>
  );
}
