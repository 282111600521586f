// Giving an instance its first timetables.
import { addDailyDepartures, type Edge, type InstanceFile } from "#pkg/antlane";
import { refusing } from "../lib/problems";

/** Has each wanted lane with a tariff and no timetable leave once a day. */
export function withDailyDepartures(doc: InstanceFile, isWanted: (edge: Edge) => boolean): InstanceFile {
  const wanted = doc.edges.map((edge) => !!edge.tariff && isWanted(edge));
  const dated = refusing(() => addDailyDepartures(doc, wanted));
  // What is derived from the nodes and the tasks is cached by their identity.
  return dated ? { ...dated, nodes: doc.nodes, tasks: doc.tasks } : doc;
}

/** Loads that have ready times can be pooled only on departures. */
export function fitForPooling(doc: InstanceFile, provider: string | undefined): InstanceFile {
  const isDated = doc.tasks.some(({ ready }) => ready !== undefined);
  return isDated ? withDailyDepartures(doc, (edge) => provider === undefined || edge.provider === provider) : doc;
}
