// Reads some files as a recipe and the user's edits say, and opens the result.
import type { InstanceFile, Problem } from "#pkg/antlane";
import type { ImportReading, Recipe } from "#pkg/antlane_tables";
import { problemsOf, sentence } from "../../../lib/problems";
import { language } from "../../../lib/words/language";
import { localeDecimal } from "../../../lib/words/numbers";
import { bytesOf, openNamed } from "../../../state/files/open";
import { type Flag, imported, ratesMark, towns } from "../../../state/files/recipes";
import { withTables } from "../../../state/files/sheets";
import { showTab } from "../../../state/view/focus";
import { setWorksheet } from "../../../state/work/worksheet";
import { doc as openDoc, type Work } from "../../../state/work/workspace";
import { carryTrialsOver } from "../../../tabs/discounts/terms";

export interface Given {
  files: File[];
  /** The open work's rates, as its sheets or as an instance file. Their own orders are not read. */
  kept: File[];
}

export interface Reading extends Partial<ImportReading> {
  doc?: InstanceFile;
  /** The problems that no reply would settle. */
  problems: Problem[];
}

export async function read({ files, kept }: Given, recipe: Recipe | undefined, edits: Flag[]): Promise<Reading> {
  try {
    const all = [...files, ...kept];
    const [names, contents] = [all.map(({ name }) => name), await Promise.all(all.map(bytesOf))];
    const flags: Flag[] = [["page", language.peek()], ["kept-files", `${kept.length}`], ...edits];
    const found = await withTables((api) => api.importTables(names, contents, recipe, localeDecimal(), flags));
    const { report, instance, questions } = found;
    const asked = new Set(questions.map(({ problem }) => sentence(problem)));
    const problems = report.problems.filter((problem) => !asked.has(sentence(problem)));
    return { ...found, problems, doc: instance === undefined ? undefined : JSON.parse(instance) };
  } catch (error) {
    return { problems: problemsOf(error) };
  }
}

export async function openReading({ files, kept }: Given, reading: Reading): Promise<void> {
  const { doc, recipe = {}, cases = [], exported } = reading;
  if (!doc) return;
  // Next week's places stay where this week's were put.
  const drawn = new Map(kept.length > 0 ? openDoc.peek().nodes.map((node) => [node.id, node]) : []);
  const nodes = doc.nodes.map((node) => {
    const { x, y, lat, lon } = drawn.get(node.id) ?? {};
    return { ...(lat === undefined ? x !== undefined && { x, y } : { lat, lon }), ...node };
  });
  // A copy, since the file on disk may change.
  const copy = async (file: File) => new File([await file.arrayBuffer()], file.name);
  const isOfSheets = kept.every(({ name }) => !name.endsWith(".json"));
  const [earlier] = kept.length > 0 ? imported.value : [];
  const source = earlier ?? { files: await Promise.all(files.map(copy)), recipe };
  // A rate card opens on the planner's tab. Tables that Antlane exported leave the tab as it is.
  const opened = (next: Work) => {
    if (exported) return;
    showTab("discounts");
    const sheet = {
      cases: cases.map((changes, place) => ({ id: place + 1, changes })),
      towns: reading.towns?.length || kept.length === 0 ? (reading.towns ?? []) : towns.value,
      imported: isOfSheets ? [{ ...source, rates: ratesMark(next.doc) }] : [],
    };
    setWorksheet(next.origin, sheet);
    carryTrialsOver(next, sheet, kept.length > 0);
  };
  await openNamed(files[0]?.name ?? "", () => ({ ...doc, nodes }), { opened });
}
