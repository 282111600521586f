import type { InstanceFile } from "#pkg/antlane";
import { BLANK } from "../../instance/read";
import cities from "./cities.json";

/** The instance with each city where it is on Earth, so that it is drawn on land. */
export function onLand(doc: InstanceFile): InstanceFile {
  const places: Record<string, number[] | undefined> = cities;
  const nodes = doc.nodes.map((node) => {
    const [lat, lon] = places[node.id] ?? [];
    return { ...node, lat, lon };
  });
  return { ...doc, format: BLANK.format, nodes } as InstanceFile;
}
