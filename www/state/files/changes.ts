// Carries the changes made in mid-run over a reload, so that the same run comes back.
import type { InstanceFile } from "#pkg/antlane";
import { asText } from "../../instance/read";
import { instanceWorker } from "../engines";
import type { Stage } from "../run/colony";
import { colony } from "../run/player";
import { edition, newEdition } from "../work/workspace";

const KEY = "antlane-run-changes";

interface Kept {
  version: number;
  stages: Omit<Stage, "doc">[];
  /** The instance of each earlier edition. The present one is among the saved work. */
  earlier: Record<number, InstanceFile>;
}

export function keepChanges(): void {
  const all = colony.stages;
  sessionStorage.removeItem(KEY);
  const isWhole = all[0]?.iteration === 0 && all.at(-1)?.edition === edition.peek();
  if (!isWhole || !all.some(({ iteration }) => iteration > 0)) return;
  const earlier = all.filter((stage) => stage.edition !== edition.peek()).map(({ edition, doc }) => [edition, doc]);
  const kept: Kept = {
    version: 2,
    stages: all.map(({ doc, ...stage }) => stage),
    earlier: Object.fromEntries(earlier),
  };
  sessionStorage.setItem(KEY, JSON.stringify(kept));
}

/** In version 1 some options meant otherwise. */
async function migrated(stage: Stage): Promise<Stage> {
  const options = await instanceWorker.call((api) => api.migrateOptions(stage.settings));
  return { ...stage, settings: await instanceWorker.call((api) => api.resolveOptions(options, asText(stage.doc))) };
}

/** The run that was kept, if any, given the instance that it ends on. */
export function takeChanges(): ((doc: InstanceFile) => Promise<Stage[]>) | undefined {
  const kept: Kept | null = JSON.parse(sessionStorage.getItem(KEY) ?? "null");
  sessionStorage.removeItem(KEY);
  if (!kept || kept.version > 2) return undefined;
  const editions = new Map(kept.stages.map(({ edition }) => [edition, newEdition()]));
  return async (doc) => {
    const stages = kept.stages.map((stage) => ({
      ...stage,
      doc: kept.earlier[stage.edition] ?? doc,
      edition: editions.get(stage.edition) ?? 0,
    }));
    return kept.version === 1 ? Promise.all(stages.map(migrated)) : stages;
  };
}
