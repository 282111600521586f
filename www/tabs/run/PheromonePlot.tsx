import type { JSX } from "preact";
import { Plot, type Series } from "../../drawing/Plot";
import { edgeName, edgeOf } from "../../instance/read";
import { taskColour, taskDashes } from "../../lib/palette";
import { t } from "../../lib/words/language";
import { iterationAxis } from "../../parts/colonies";
import { colony, frame } from "../../state/run/player";
import { palette } from "../../state/view/look";

/** τ over the run on the picked edge and those beside it. As on the canvas, each shows its stronger direction. */
export function PheromonePlot(): JSX.Element | null {
  const shown = frame.value;
  if (!shown || shown.past.length === 0) return null;
  const { doc, past, plotted, snapshot, task } = shown;
  const edges = [...new Set(plotted.map(edgeOf))].flatMap((edge) => doc.edges[edge] ?? []);
  const series = edges.map((edge, place): Series => {
    const samples = past.map(({ iteration, values }) => {
      const logs = values.slice(2 * place, 2 * place + 2).filter((log) => !Number.isNaN(log));
      return [iteration, logs.length > 0 ? Math.exp(Math.max(...logs)) : undefined] as const;
    });
    const namesake = edges.some((other) => other !== edge && edgeName(other) === edgeName(edge));
    const name = namesake ? `${edgeName(edge)} (${edge.id})` : edgeName(edge);
    return place === 0
      ? { name, samples, colour: `rgb(${palette.value.trail[1]})`, width: 3 }
      : { name, samples, colour: taskColour(palette.value, place - 1), dashes: taskDashes(place, 2).join(" ") };
  });
  const most = Math.max(...series.flatMap(({ samples }) => samples.map(([, tau]) => tau ?? 0)));
  const whose = doc.tasks[task ?? -1]?.id ?? (doc.tasks.length > 1 && t("the most of any task", "各任务中的最大值"));
  return (
    <Plot
      table={snapshot.furthest > 0 ? () => colony.table((api) => api.traceTable(plotted, task)) : undefined}
      label={t("Pheromone over the run", "信息素随迭代的变化")}
      height={120}
      x={iterationAxis(snapshot)}
      y={{
        domain: [0, most || 1],
        nice: true,
        title: [t("Pheromone (τ)", "信息素（τ）"), whose].filter(Boolean).join(t(", ", "，")),
      }}
      series={series.toReversed()}
    >
      {(x, y) =>
        snapshot.iteration < snapshot.furthest && (
          <path d={`M${x(snapshot.iteration)} ${y.range()[0]}V${y.range()[1]}`} stroke={palette.value.ink} />
        )
      }
    </Plot>
  );
}
