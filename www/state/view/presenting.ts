// Full screen for a lecture, and the bare stage for a slide or a course page.
import { signal } from "@preact/signals";
import { choice, readOnly } from "../../lib/signals";
import { parameter } from "./address";
import { showTab, tab } from "./focus";

const inFullScreen = signal(false);
/** Full screen, with large type and thick lines. */
export const presenting = readOnly(inFullScreen);
/** Whether the presenter has the settings and the chart beside the stage. */
export const [withConsole, showConsole] = choice(false);
export const isEmbedded = () => !["0", "false"].includes(parameter("embed") ?? "0");

/** Where full screen is refused, as in some frames and on some phones, the page still fills its window. */
export function present(on = !presenting.peek()): void {
  inFullScreen.value = on;
  document.documentElement.classList.toggle("presenting", on);
  if (on && tab.peek() !== "learn" && tab.peek() !== "compare") showTab("run");
  if (on) void document.documentElement.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) void document.exitFullscreen();
}
