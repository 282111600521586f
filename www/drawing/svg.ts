// The network as an SVG element. Names only ever become text nodes, so none can be markup.
import type { Point } from "../instance/layout";
import { FONT, type Palette } from "../lib/palette";
import { drawEdges, drawOverEdges, edgesInView } from "./draw";
import { type Curve, fittingLens, Geometry, type Size } from "./geometry";
import type { Box, Lettering, Painter, Stroke } from "./painter";
import type { Picture } from "./picture";
import type { Sheet } from "./sheet";

type Attributes = Record<string, string | number | undefined>;

export function svgElement<Name extends keyof SVGElementTagNameMap>(
  name: Name,
  attributes: Attributes,
): SVGElementTagNameMap[Name] {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined)
      element.setAttribute(key, typeof value === "number" ? String(Number(value.toFixed(2))) : value);
  return element;
}

const pair = (x: number, y: number) => `${x.toFixed(1)} ${y.toFixed(1)}`;

function stroked(stroke: Stroke | undefined): Attributes {
  const { colour, width, dashes, opacity } = stroke ?? {};
  return {
    stroke: colour,
    "stroke-width": width,
    "stroke-dasharray": dashes?.map((dash) => dash.toFixed(1)).join(" ") || undefined,
    "stroke-opacity": opacity,
  };
}

class SvgPainter implements Painter {
  constructor(private readonly root: SVGSVGElement) {}

  curves(curves: readonly Curve[], stroke: Stroke): void {
    const d = curves.map(([x0, y0, cx, cy, x1, y1]) => `M${pair(x0, y0)}Q${pair(cx, cy)} ${pair(x1, y1)}`).join("");
    if (d) this.root.append(svgElement("path", { d, fill: "none", ...stroked(stroke) }));
  }

  discs(centres: readonly Point[], r: number, fill: string, outline?: Stroke): void {
    for (const [cx, cy] of centres) this.root.append(svgElement("circle", { cx, cy, r, fill, ...stroked(outline) }));
  }

  polygons(polygons: readonly (readonly Point[])[], fill: string): void {
    const d = polygons.map((corners) => `M${corners.map((corner) => pair(...corner)).join("L")}Z`).join("");
    if (d) this.root.append(svgElement("path", { d, fill }));
  }

  pill(box: Box, fill: string, outline?: Stroke): void {
    this.root.append(svgElement("rect", { ...box, rx: box.height / 2, fill, ...stroked(outline) }));
  }

  text(words: string, [x, y]: Point, { colour, size, weight, halo }: Lettering): void {
    const type = { x, y: y + 0.35 * size, "font-size": size, "font-weight": weight, "text-anchor": "middle" };
    const layers = [
      ...(halo ? [{ fill: halo, stroke: halo, "stroke-width": size / 3, "stroke-linejoin": "round" }] : []),
      { fill: colour },
    ];
    for (const paint of layers)
      this.root.append(Object.assign(svgElement("text", { ...type, ...paint }), { textContent: words }));
  }
}

/** The whole picture, fitted to `size`. */
export function networkSvg(picture: Picture, palette: Palette, size: Size): SVGSVGElement {
  const root = svgElement("svg", { viewBox: `0 0 ${size.width} ${size.height}`, "font-family": FONT });
  const geometry = new Geometry(picture.doc, picture.places, fittingLens(picture.places, size), size, 1);
  const sheet: Sheet = { painter: new SvgPainter(root), picture, geometry, palette };
  drawEdges(sheet, edgesInView(geometry));
  drawOverEdges(sheet, edgesInView(geometry));
  return root;
}
