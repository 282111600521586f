// Share links.
import { signal } from "@preact/signals";
import type { LinkChange, Options, Settings } from "#pkg/antlane";
import { asText } from "../../instance/read";

import { refusal } from "../../lib/problems";
import { both } from "../../lib/words/language";
import { instanceWorker } from "../engines";
import { complain, notify } from "../notices";
import type { Stage } from "../run/colony";
import { colony, frame, racing } from "../run/player";
import { changeRival, race, rivalChanges } from "../run/race";
import { settings } from "../run/settings";
import { openRun, wholeRun } from "../run/steering";
import { parameter, setParameter } from "../view/address";
import { doc, newEdition, type Work, work } from "../work/workspace";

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
function writeStages([first, ...later]: [Stage, ...Stage[]]): Promise<string> {
  const changes = later.map(
    ({ iteration, settings, edition, doc }, place): LinkChange => [
      iteration,
      settings,
      edition === (later[place - 1] ?? first).edition ? undefined : doc,
    ],
  );
  return instanceWorker.call((api) => api.writeLink(asText(first.doc), first.settings, changes));
}

/** A link to the run. If its changes do not fit, the link has the present instance and settings from the start. */
export async function sharedRun(): Promise<SharedRun> {
  const [stages, race] = [await wholeRun(), racing.peek() && { rival: JSON.stringify(rivalChanges.peek()) }];
  const [whole, isChanged] = [
    stages && (await writeStages(stages)),
    colony.stages.some(({ iteration }) => iteration > 0),
  ];
  if (whole && (!isChanged || whole.length + ADDRESS_ROOM <= LONGEST_LINK))
    return { parameters: { run: whole, ...race }, changes: isChanged ? "kept" : "none" };
  const [text, options = {}] = [asText(doc.peek()), settings.peek()];
  const run = await instanceWorker.call((api) => api.writeLink(text, options));
  return { parameters: { run, ...race }, changes: isChanged && frame.peek() ? "left out" : "none" };
}

async function readStages(payload: string): Promise<[Stage, ...Stage[]]> {
  const [doc, settings, changes, isMigrated] = await instanceWorker.call((api) => api.readLink(payload));
  if (isMigrated && (settings.algorithm === "mmas" || parameter("rival")?.includes("mmas"))) {
    const title = both(
      "This link is from before MMAS became the hybrid colony, so its run may differ from what its author saw.",
      "此链接生成于 MMAS 改为混合蚁群之前，运行过程可能与作者当时所见不同。",
    );
    notify({ topic: "link", kind: "info", title });
  }
  let stage: Stage = { iteration: 0, settings, doc, edition: newEdition() };
  const stages: [Stage, ...Stage[]] = [stage];
  for (const [iteration, settings, doc] of changes) {
    stage = { ...stage, iteration, settings, ...(doc && { doc, edition: newEdition() }) };
    stages.push(stage);
  }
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
  if (!(await openRun(both("The link", "链接"), () => readStages(payload), { source: "example" }, openRace)))
    return false;
  opened.value = { payload, work: work.peek(), settings: settings.peek() };
  return true;
}

/** Once anything changes, a reload must bring back the work and not the link. */
export function dropLinkOnChange(): void {
  const link = opened.value;
  if (!link || (work.value === link.work && settings.value === link.settings)) return;
  if (parameter("run") === link.payload) for (const name of ["run", "rival"]) setParameter(name, undefined);
  opened.value = undefined;
}
