import { type ReadonlySignal, useSignal } from "@preact/signals";
import { Maximize, Minus, Plus } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Footprints } from "#pkg/antlane";
import { Button } from "../lib/controls/Button";
import { useReaction } from "../lib/controls/hooks";
import { counted, t } from "../lib/words/language";
import { MOST_EDGES } from "./draw";
import type { Geometry } from "./geometry";
import { type Gestures, listen, type Spot } from "./gestures";
import type { Picture } from "./picture";
import { type Look, type Motion, Surface } from "./surface";
import { Tooltip } from "./Tooltip";

/** The ants and the deposits of one iteration. */
export interface Activity {
  footprints: readonly Footprints[];
  deposits: readonly number[];
  /** Whether the ants on screen give way, rather than finishing their walks. */
  atOnce: boolean;
}

/** Signals, so that a run at full speed redraws the canvas without rendering this again. */
interface Props {
  picture: ReadonlySignal<Picture>;
  look: ReadonlySignal<Look>;
  /** The view is fitted afresh whenever this changes. */
  subject: ReadonlySignal<unknown>;
  activity: ReadonlySignal<Activity>;
  motion: ReadonlySignal<Motion | undefined>;
  gestures: () => Gestures;
  /** What to say of the node or edge under the pointer. */
  tooltip: (spot: Spot) => ComponentChildren;
  onView: (geometry: Geometry) => void;
  children?: ComponentChildren;
}

/** What the pointer only passes over gets no card. */
const LINGER_MILLISECONDS = 100;

const PAN_KEYS: Record<string, [number, number]> = {
  ArrowLeft: [60, 0],
  ArrowRight: [-60, 0],
  ArrowUp: [0, 60],
  ArrowDown: [0, -60],
};

export function NetworkCanvas(props: Props): JSX.Element {
  const { picture, look, subject, activity, tooltip, children } = props;
  const [host, latest] = [useRef<HTMLDivElement>(null), useRef(props)];
  latest.current = props;
  const surface = useSignal<Surface | undefined>(undefined);
  const hovered = useSignal<Spot | undefined>(undefined);
  const edgesInView = useSignal(0);

  useLayoutEffect(() => {
    const [network, overlay] = host.current?.querySelectorAll("canvas") ?? [];
    if (!host.current || !network || !overlay) return;
    const made = new Surface(host.current, network, overlay);
    let [under, timer]: [Spot?, number?] = [];
    const hover = (spot: Spot | undefined) => {
      const isSame = spot?.node === under?.node && spot?.edge === under?.edge;
      under = spot && (spot.node ?? spot.edge) !== undefined ? spot : undefined;
      if (isSame) return;
      clearTimeout(timer);
      hovered.value = undefined;
      if (under) timer = window.setTimeout(() => (hovered.value = under), LINGER_MILLISECONDS);
    };
    made.onView = () => {
      hover(undefined);
      if (made.geometry) latest.current.onView(made.geometry);
      edgesInView.value = made.inView.length > MOST_EDGES ? made.inView.length : 0;
    };
    const stop = listen(host.current, made, () => ({ hover, ...latest.current.gestures() }));
    surface.value = made;
    return () => {
      clearTimeout(timer);
      stop();
      made.dispose();
    };
  }, []);

  const fittedFor = useRef<unknown>(undefined);
  useReaction(() => {
    surface.value?.show(picture.value, look.value);
    if (!surface.value || fittedFor.current === subject.value) return;
    fittedFor.current = subject.value;
    surface.value.fit();
  });
  useReaction(() => {
    const { footprints, deposits, atOnce } = activity.value;
    surface.value?.ants.release(footprints, atOnce);
    surface.value?.drops.release(deposits, atOnce);
    surface.value?.wake();
  });

  useReaction(() => {
    if (!surface.value) return;
    surface.value.motion = props.motion.value;
    surface.value.wake();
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
      <Tooltip spot={hovered} content={tooltip} />
      {children}
    </div>
  );
}
