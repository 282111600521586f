import { Ban, Undo2 } from "lucide-preact";
import type { JSX } from "preact";
import type { Edge } from "#pkg/antlane";
import { isPerTask } from "../../instance/figures";
import { Button } from "../../lib/controls/Button";
import { t } from "../../lib/words/language";
import { FieldEntry, setFields } from "../../parts/FieldEntry";
import { goOnFromHere, hasLaterChanges } from "../../state/run/steering";
import { focusedTask, selectedEdges } from "../../state/view/focus";
import { doc } from "../../state/work/workspace";

const MOST_TASKS = 6;

export function ClosingButton({ edge }: { edge: Edge }): JSX.Element {
  return (
    <Button
      icon={edge.closed ? Undo2 : Ban}
      onClick={() => goOnFromHere().then(() => setFields("edges", edge.id, { closed: !edge.closed }, "adapt"))}
    >
      {edge.closed ? t("Reopen the edge", "重新开放此边") : t("Close the edge", "关闭此边")}
    </Button>
  );
}

/** Changes to the selected edge that the run goes on through. */
export function MidRun(): JSX.Element | null {
  const [index = -1] = selectedEdges.value;
  const edge = doc.value.edges[index];
  if (!edge) return null;
  if (hasLaterChanges.value)
    return (
      <Button onClick={goOnFromHere}>
        {t("Drop the later changes, to change it here", "放弃之后的修改，以便在此修改")}
      </Button>
    );
  const tasks = doc.value.tasks.filter((_, task) => task < MOST_TASKS || task === focusedTask.value);
  const fields = isPerTask(edge.cost) ? tasks.map(({ id }) => `cost:${id}`) : ["cost"];
  return (
    <>
      <h3>{t("Change it in mid-run", "在运行中修改")}</h3>
      <p class="hint">
        {t("The pheromone stays, so you can watch the colony adapt.", "信息素会保留，可以观察蚁群如何适应。")}
      </p>
      {edge.tariff && <p class="hint">{t("A cost is added to the tariff's price.", "费用会加在运价之上。")}</p>}
      <div class="pairs">
        {fields.map((field) => (
          <FieldEntry key={field} table="edges" record={edge} field={field} effect="adapt" />
        ))}
        <ClosingButton edge={edge} />
      </div>
    </>
  );
}
