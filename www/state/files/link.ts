// Share links.
import { signal } from "@preact/signals";
import type { LinkChange, Options, Settings } from "#pkg/antlane";
import { asText } from "../../instance/read";
import { noteTerms } from "../../instance/terms";
import { refusal } from "../../lib/problems";
import { both } from "../../lib/words/language";
import { instanceWorker } from "../engines";
import { complain } from "../notices";
import type { Stage } from "../run/colony";
import { colony, frame, racing, rival } from "../run/player";
import { changeRival, race, rivalChanges } from "../run/race";
import { settings } from "../run/settings";
import { parameter, setParameter } from "../view/address";
import { doc, newEdition, type Work, work } from "../work/workspace";
import { openNamed } from "./open";

/** Browsers take far longer links, but mail and chat programs cut them. */
export const LONGEST_LINK = 32_000;
/** Left for the rest of the address. */
const ADDRESS_ROOM = 500;

/** The link in the address, and what it opened. */
const opened = signal<{ payload: string; work: Work; settings?: Settings } | undefined>(undefined);

export interface SharedRun {
  parameters: { run: string; rival?: string };
  /** What became of the changes made in mid-run. */
  changes: "none" | "kept" | "left out";
}

/** The run from its start, with every change on the way. */
function writeStages(first: Stage, later: Stage[]): Promise<string> {
  const { edition, doc: present } = work.peek();
  // Moving or naming something leaves the edition as it is, and a continued run is longer than its settings say.
  const docOf = (stage: Stage) => (stage.edition === edition ? present : stage.doc);
  const { iterations = first.settings.iterations, time_limit } = frame.peek()?.snapshot.settings ?? {};
  const lengthened = (stage: Stage): Settings => ({ ...stage.settings, iterations, time_limit });
  const changes = later.map(
    (stage, place): LinkChange => [
      stage.iteration,
      lengthened(stage),
      stage.edition === (later[place - 1] ?? first).edition ? undefined : docOf(stage),
    ],
  );
  return instanceWorker.call((api) => api.writeLink(asText(docOf(first)), lengthened(first), changes));
}

const hasChanges = (stages: (Stage | undefined)[]) => stages.some((stage) => stage?.iteration);

/** A link to the run. If its changes do not fit, the link has the present instance and settings from the start. */
export async function sharedRun(): Promise<SharedRun> {
  const [first, ...later] = await colony.stages();
  if (first?.iteration === 0 && later.length > 0) {
    const payload = await writeStages(first, later);
    if (payload.length + ADDRESS_ROOM <= LONGEST_LINK) return { parameters: { run: payload }, changes: "kept" };
  }
  const [text, options = {}] = [asText(doc.peek()), settings.peek()];
  const run = await instanceWorker.call((api) => api.writeLink(text, options));
  if (hasChanges([first, ...later])) return { parameters: { run }, changes: "left out" };
  const steadyRace = racing.peek() && !hasChanges(await rival.stages());
  return { parameters: { run, ...(steadyRace && { rival: JSON.stringify(rivalChanges.peek()) }) }, changes: "none" };
}

async function readStages(payload: string): Promise<[Stage, ...Stage[]]> {
  const [doc, settings, changes] = await instanceWorker.call((api) => api.readLink(payload));
  let stage: Stage = { iteration: 0, settings, doc, edition: newEdition() };
  const stages: [Stage, ...Stage[]] = [stage];
  for (const [iteration, settings, doc] of changes) {
    stage = { ...stage, iteration, settings, ...(doc && { doc, edition: newEdition() }) };
    stages.push(stage);
  }
  // The last instance is checked when it is opened. The earlier ones are shown too, as the run passes through them.
  for (const earlier of new Set(stages.map(({ doc }) => doc).filter((doc) => doc !== stage.doc)))
    noteTerms(earlier, await instanceWorker.call((api) => api.termsInForce(asText(earlier))));
  return stages;
}

function optionsIn(text: string): Options {
  try {
    return { ...JSON.parse(text) };
  } catch {
    throw refusal(
      both("The link is cut off or damaged.", "链接不完整或已损坏。"),
      both("Copy the whole of it.", "请复制完整的链接。"),
    );
  }
}

/** Races the second colony in the address, if there is one. */
async function openRace(): Promise<void> {
  const changes = parameter("rival");
  race(undefined);
  try {
    if (changes !== undefined) await changeRival(optionsIn(changes));
  } catch (error) {
    complain("open", both("The link's race was not opened.", "未能打开链接中的对比。"), error);
  }
}

/** Opens the run in the address, if there is one. Returns whether it did. */
export async function openLink(): Promise<boolean> {
  const payload = parameter("run");
  if (payload === undefined) return false;
  const [options, stages]: [Options, Stage[]] = [{}, []];
  const load = async () => {
    const [first, ...later] = await readStages(payload);
    const last = later.at(-1) ?? first;
    stages.push(first, ...later);
    Object.assign(options, last.settings);
    return last.doc;
  };
  if (!(await openNamed(both("The link", "链接"), load, { options, source: "example" }))) return false;
  const [linked, linkedSettings] = [work.peek(), settings.peek()];
  // The page is then as its author would have it after rewinding to the start.
  if (stages.length > 1)
    colony.restart(stages.map((stage) => (stage.doc === linked.doc ? { ...stage, edition: linked.edition } : stage)));
  await openRace();
  opened.value = { payload, work: linked, settings: linkedSettings };
  return true;
}

/** Once anything changes, a reload must bring back the work and not the link. */
export function dropLinkOnChange(): void {
  const link = opened.value;
  if (!link || (work.value === link.work && settings.value === link.settings)) return;
  if (parameter("run") === link.payload) for (const name of ["run", "rival"]) setParameter(name, undefined);
  opened.value = undefined;
}
