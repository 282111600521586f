// Giving an instance its first timetables.
import { addDailyDepartures, type Edge, type InstanceFile } from "#pkg/antlane";
import { refusing } from "../lib/problems";
import { withPooling } from "./tariffs";

/** Has each wanted lane with a tariff and no timetable leave once a day. */
export function withDailyDepartures(doc: InstanceFile, isWanted: (edge: Edge) => boolean): InstanceFile {
  const wanted = doc.edges.map((edge) => !!edge.tariff && isWanted(edge));
  const dated = refusing(() => addDailyDepartures(doc, wanted));
  // What is derived from the nodes and the tasks is cached by their identity.
  return dated ? { ...dated, nodes: doc.nodes, tasks: doc.tasks } : doc;
}

/** Switches pooling. Loads that have ready times can be pooled only on departures, so their lanes are given some. */
export function switchPooling(doc: InstanceFile, provider: string | undefined, pooled: boolean): InstanceFile {
  const needsDepartures = pooled && doc.tasks.some(({ ready }) => ready !== undefined);
  const isTheirs = (edge: Edge) => provider === undefined || edge.provider === provider;
  return withPooling(needsDepartures ? withDailyDepartures(doc, isTheirs) : doc, provider, pooled);
}
