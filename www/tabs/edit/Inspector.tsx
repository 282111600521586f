// Whatever is selected on the canvas.

import { Copy, Trash2 } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import type { Edge, NetworkNode } from "#pkg/antlane";
import { edgeEnds, edgeName, hasDispatch, isMap } from "../../instance/read";
import { siblings } from "../../instance/records";
import { discountOf, timetableOf } from "../../instance/terms";
import { Button } from "../../lib/controls/Button";
import { useTopOfPanel } from "../../lib/controls/hooks";
import { counted, t, tr } from "../../lib/words/language";
import { TERMS } from "../../lib/words/terms";
import { FieldEntry } from "../../parts/FieldEntry";
import { selectedEdges, selectedNodes, selectOnly } from "../../state/view/focus";
import { doc } from "../../state/work/workspace";
import { duplicate, removeSelected } from "./actions";
import { CostAndTime, DiscountFields, setDiscount } from "./controls";
import { Tariff } from "./Tariff";
import { otherwise } from "./Timetables";

const MOST_SIBLINGS = 12;

function Card({
  title,
  actions,
  children,
}: {
  title: string;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}): JSX.Element {
  const card = useTopOfPanel(title);
  return (
    <section class="section selection-card inspector" aria-label={t("Selection", "所选对象")} ref={card}>
      <div class="section-head">
        <h2>{title}</h2>
        <div class="buttons fixed">
          {actions}
          <Button icon={Trash2} kind="danger" label={t("Delete", "删除")} onClick={removeSelected} />
        </div>
      </div>
      {children}
    </section>
  );
}

function EdgeCard({ edge }: { edge: Edge }): JSX.Element {
  const parallel = siblings(doc.value, edge).slice(0, MOST_SIBLINGS);
  const field = (name: string, placeholder?: string) => (
    <FieldEntry table="edges" record={edge} field={name} placeholder={placeholder} />
  );
  return (
    <Card
      title={edgeEnds(edge)}
      actions={<Button icon={Copy} label={t("Duplicate", "复制")} onClick={() => duplicate(edge.id)} />}
    >
      {parallel.length > 1 && (
        <div class="segments">
          <small>{t("On this link:", "此线路上：")}</small>
          {parallel.map((other) => (
            <Button key={other.id} pressed={other === edge} onClick={() => selectOnly("edges", other.id)}>
              {edgeName(other)}
            </Button>
          ))}
        </div>
      )}
      <div class="pairs">
        {field("provider")}
        {field("id")}
      </div>
      <CostAndTime table="edges" record={edge} />
      <Tariff edge={edge} />
      <div class="pairs">
        {field("capacity", tr(TERMS.noLimit))}
        {field("reputation", tr(TERMS.noLimit))}
        {field("two_way")}
        {field("closed")}
      </div>
      {hasDispatch(doc.value) && (
        <>
          {field("departures", otherwise(timetableOf(doc.value, edge)))}
          {field("chargeable", t("such as demand: 1; pallets: 0.75", "如 demand: 1; 托盘: 0.75"))}
          {field("holds", t("such as pallets: 12", "如 托盘: 12"))}
          {field("meets", t("such as Goods: dry, chilled", "如 货类: 干货, 冷藏"))}
        </>
      )}
      <DiscountFields
        label={t("Its own discount", "单独的折扣")}
        discount={edge.discount}
        inherited={discountOf(doc.value, edge)}
        onChange={setDiscount("edges", edge.id)}
      />
    </Card>
  );
}

function NodeCard({ node }: { node: NetworkNode }): JSX.Element {
  return (
    <Card title={t(`Node ${node.id}`, `节点 ${node.id}`)}>
      <FieldEntry table="nodes" record={node} field="id" />
      {isMap(doc.value) && (
        <div class="pairs">
          <FieldEntry table="nodes" record={node} field="lat" />
          <FieldEntry table="nodes" record={node} field="lon" />
        </div>
      )}
      <CostAndTime table="nodes" record={node} />
      {doc.value.start && <FieldEntry table="nodes" record={node} field="offset" placeholder="0" />}
    </Card>
  );
}

export function Inspector(): JSX.Element | null {
  const [nodes, edges] = [[...selectedNodes.value], [...selectedEdges.value]];
  const [node, edge] = [doc.value.nodes[nodes[0] ?? -1], doc.value.edges[edges[0] ?? -1]];
  if (nodes.length + edges.length > 1)
    return (
      <Card
        title={`${counted(nodes.length, "node", "个节点")}${t(" and ", "、")}${counted(edges.length, "edge", "条边")}`}
      />
    );
  return node ? <NodeCard node={node} /> : edge ? <EdgeCard edge={edge} /> : null;
}
