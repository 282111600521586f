// The canvas, wired to the page's state.
import { computed, signal, useComputed, useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { FEW_EDGES } from "../drawing/geometry";
import { type Activity, NetworkCanvas } from "../drawing/NetworkCanvas";
import { readOnly } from "../lib/signals";
import type { Frame } from "../state/run/colony";
import { playing, speed } from "../state/run/player";
import { boldness, palette } from "../state/view/look";
import { reducedMotion } from "../state/view/preferences";
import { origin } from "../state/work/workspace";
import { Figures } from "./Figures";
import { onMap } from "./land";
import type { Scene } from "./scene";

const widest = signal(12);
/** How much wider than a hairline the strongest trail is on screen, for its key. */
export const widestTrail = readOnly(widest);

const subject = computed(() => `${origin.value} ${onMap.value}`);

const look = computed(() => {
  const pace = reducedMotion.value ? 0 : playing.value ? Math.min(0.55, Math.max(0.25, speed.value)) : 0.14;
  return { palette: palette.value, boldness: boldness.value, pace };
});

function activityOf(now: Frame | undefined, before: Frame | undefined): Activity {
  const moving = !!now && !!before && now.snapshot.iteration > before.snapshot.iteration && !reducedMotion.peek();
  return {
    footprints: now && now.snapshot.settings.algorithm !== "ga" ? now.trails.footprints : [],
    // Among many edges, drops would be lost in the swarm.
    deposits: moving && now.layer === "pheromone" && now.doc.edges.length <= FEW_EDGES ? now.trails.deposits : [],
    // Only while a run plays on undisturbed may the ants on screen finish their walks.
    atOnce: !moving || now.doc !== before.doc || !playing.peek() || speed.peek() <= 1,
  };
}

export function NetworkView({ scene: given, children }: { scene: Scene; children?: ComponentChildren }): JSX.Element {
  const [scene, last] = [useSignal(given), useRef<Frame | undefined>(undefined)];
  useLayoutEffect(() => {
    scene.value = given;
  }, [given]);
  const activity = useComputed(() => {
    const before = last.current;
    last.current = scene.value.still?.() ? undefined : scene.value.frame?.value;
    return activityOf(last.current, before);
  });
  return (
    <NetworkCanvas
      picture={useComputed(() => scene.value.picture.value)}
      {...{ look, activity, children }}
      motion={useComputed(() => scene.value.motion?.value)}
      subject={subject}
      gestures={given.gestures}
      tooltip={({ node, edge }) => (
        <Figures doc={given.picture.value.doc} {...{ node, edge }} frame={given.frame?.value} />
      )}
      onView={(geometry) => {
        widest.value = geometry.widestTrail;
      }}
    />
  );
}
