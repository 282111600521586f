import { X } from "lucide-preact";
import type { JSX } from "preact";
import { Button } from "../lib/controls/Button";
import { ProblemList } from "../lib/controls/ProblemList";
import { t, tr } from "../lib/words/language";
import { dismiss, notices } from "../state/notices";

export function Notices(): JSX.Element {
  return (
    <div class="notices">
      {notices.value.map(({ topic, kind, title, problems, actions }) => (
        <div key={topic} class={`card notice ${kind}`} role={kind === "error" ? "alert" : "status"}>
          <div class="notice-words">
            <strong>{tr(title)}</strong>
            {problems && <ProblemList problems={problems} />}
          </div>
          {actions?.map((action) => (
            <Button
              key={action.label.en}
              onClick={() => {
                dismiss(topic);
                action.run();
              }}
            >
              {tr(action.label)}
            </Button>
          ))}
          {kind !== "busy" && (
            <Button icon={X} kind="quiet" label={t("Dismiss", "关闭")} onClick={() => dismiss(topic)} />
          )}
        </div>
      ))}
    </div>
  );
}
