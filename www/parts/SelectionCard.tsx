import { X } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "../lib/controls/Button";
import { t } from "../lib/words/language";
import { NOTHING, select, selectedEdges, selectedNodes } from "../state/view/focus";
import { Figures } from "./Figures";
import type { Scene } from "./scene";

/** The figures of the edge or node that was tapped, with whatever the tab offers to do with it. */
export function SelectionCard({ scene, children }: { scene: Scene; children?: ComponentChildren }): JSX.Element | null {
  const [[node], [edge]] = [selectedNodes.value, selectedEdges.value];
  const card = useRef<HTMLElement>(null);
  useLayoutEffect(() => void card.current?.scrollIntoView({ block: "nearest" }), [node, edge]);
  if (selectedNodes.value.size + selectedEdges.value.size !== 1) return null;
  return (
    <section class="section selection-card" aria-label={t("Selection", "所选对象")} ref={card}>
      <Button icon={X} kind="quiet" class="corner" label={t("Deselect", "取消选择")} onClick={() => select(NOTHING)} />
      <Figures doc={scene.picture.value.doc} node={node} edge={edge} frame={scene.frame?.value} />
      {children}
    </section>
  );
}
