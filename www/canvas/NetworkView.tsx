import { type ReadonlySignal, useSignal } from "@preact/signals";
import { Maximize, Minus, Plus } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Frame } from "../state/colony";
import { boldness, palette } from "../state/look";
import { playing, speed } from "../state/player";
import { reducedMotion } from "../state/preferences";
import { origin } from "../state/workspace";
import { Button } from "../ui/Button";
import { useReaction } from "../ui/hooks";
import { counted, t } from "../words/language";
import { MOST_EDGES } from "./draw";
import { type Gestures, listen, type Spot } from "./gestures";
import type { Picture } from "./picture";
import { Surface } from "./surface";
import { Tooltip } from "./Tooltip";

/** What a tab puts on the stage. */
export interface Scene {
  picture: ReadonlySignal<Picture>;
  gestures: () => Gestures;
  /** The run whose figures are shown. */
  frame?: ReadonlySignal<Frame | undefined>;
  /** Whether its ants are shown too. */
  ants?: () => boolean;
  /** Told how wide the strongest trail is drawn, so that a key can match it. */
  onWidestTrail?: (pixels: number) => void;
}

/** The surfaces on screen, the main one first. */
const surfaces: Surface[] = [];

const PAN_KEYS: Record<string, [number, number]> = {
  ArrowLeft: [60, 0],
  ArrowRight: [-60, 0],
  ArrowUp: [0, 60],
  ArrowDown: [0, -60],
};

export function NetworkView({ scene: given, children }: { scene: Scene; children?: ComponentChildren }): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const scene = useSignal(given);
  const surface = useSignal<Surface | undefined>(undefined);
  const hovered = useSignal<Spot | undefined>(undefined);
  const edgesInView = useSignal(0);
  useLayoutEffect(() => {
    scene.value = given;
  }, [given]);

  useLayoutEffect(() => {
    const [network, overlay] = host.current?.querySelectorAll("canvas") ?? [];
    if (!host.current || !network || !overlay) return;
    const made = new Surface(host.current, network, overlay);
    const hover = (spot: Spot | undefined) => {
      hovered.value = spot && (spot.node ?? spot.edge) !== undefined ? spot : undefined;
    };
    made.onView = () => {
      hover(undefined);
      scene.peek().onWidestTrail?.(made.geometry?.widestTrail ?? 0);
      edgesInView.value = made.inView.length > MOST_EDGES ? made.inView.length : 0;
    };
    const stop = listen(host.current, made, () => ({ hover, ...scene.peek().gestures() }));
    surfaces.push(made);
    surface.value = made;
    return () => {
      stop();
      made.dispose();
      surfaces.splice(surfaces.indexOf(made), 1);
    };
  }, []);

  const fittedFor = useRef(0);
  useReaction(() => {
    const pace = reducedMotion.value ? 0 : playing.value ? Math.min(0.55, Math.max(0.25, speed.value)) : 0.14;
    surface.value?.show(scene.value.picture.value, { palette: palette.value, boldness: boldness.value, pace });
    if (!surface.value || fittedFor.current === origin.value) return;
    fittedFor.current = origin.value;
    surface.value.fit();
  });
  const last = useRef<Frame | undefined>(undefined);
  useReaction(() => {
    const [before, now] = [last.current, scene.value.ants?.() ? scene.value.frame?.value : undefined];
    last.current = now;
    const advanced = !!now && !!before && now.snapshot.iteration > before.snapshot.iteration;
    // Only while a run plays on undisturbed may the ants on screen finish their walks.
    const atOnce = !advanced || now.doc !== before.doc || !playing.peek() || speed.peek() <= 1 || reducedMotion.peek();
    surface.value?.ants.release(now?.trails.footprints ?? [], atOnce);
    const arriving = advanced && now.layer === "pheromone" && !reducedMotion.peek();
    surface.value?.drops.release(arriving ? now.trails.deposits : [], atOnce);
    surface.value?.wake();
  });

  const onKeyDown = (event: KeyboardEvent) => {
    const pan = event.shiftKey ? PAN_KEYS[event.key] : undefined;
    if (event.ctrlKey || event.metaKey) return;
    if (pan) surface.value?.panBy(...pan);
    else if (event.key === "+" || event.key === "=") surface.value?.zoomBy(1.4);
    else if (event.key === "-") surface.value?.zoomBy(1 / 1.4);
    else if (event.key === "0") surface.value?.fit();
    else return;
    event.preventDefault();
  };

  return (
    <div class="network">
      <div
        class="network-surface"
        ref={host}
        role="img"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the drawing takes the keys that pan and zoom it
        tabIndex={0}
        aria-label={t(
          "The network. Its routes are listed as text in the side panel.",
          "网络图。路线以文字形式列在侧栏中。",
        )}
        onKeyDown={onKeyDown}
      >
        <canvas />
        <canvas />
      </div>
      <div class="zoom-buttons">
        <Button icon={Plus} label={t("Zoom in", "放大")} onClick={() => surface.value?.zoomBy(1.5)} />
        <Button icon={Minus} label={t("Zoom out", "缩小")} onClick={() => surface.value?.zoomBy(1 / 1.5)} />
        <Button icon={Maximize} label={t("Fit to window", "适应窗口")} onClick={() => surface.value?.fit()} />
      </div>
      {edgesInView.value > 0 && (
        <p class="network-note">
          {t(
            `A sample of ${counted(edgesInView.value, "edge", "")} is drawn. Zoom in to see them all.`,
            `仅绘制了 ${edgesInView.value} 条边中的一部分，放大可查看全部。`,
          )}
        </p>
      )}
      <Tooltip spot={hovered} scene={given} />
      {children}
    </div>
  );
}
