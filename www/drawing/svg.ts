// The network as an SVG element. Names only ever become text nodes, so none can be markup.
import type { Point } from "../instance/read";
import { FONT, type Palette } from "../lib/palette";
import { drawEdges, drawOverEdges, edgesInView } from "./draw";
import { type Curve, fittingLens, Geometry, type Size } from "./geometry";
import { type Box, type Lettering, type Painter, type Stroke, textWidth } from "./painter";
import { type Picture, stretchOf } from "./picture";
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

/** One entry of a picture's key: a line, and what it stands for. */
export interface KeyEntry extends Stroke {
  words: string;
}

export interface Caption {
  title?: string;
  key: (geometry: Geometry) => KeyEntry[];
}

const KEY_LINE = 22;

/** The whole picture, fitted to `size`, with its title above and its key below. */
export function networkSvg(picture: Picture, palette: Palette, size: Size, caption: Caption): SVGSVGElement {
  const [root, map] = [
    svgElement("svg", { "font-family": FONT }),
    svgElement("svg", { ...size, y: caption.title ? 36 : 0 }),
  ];
  const geometry = new Geometry(
    picture.doc,
    picture.places,
    fittingLens(picture.places, size, stretchOf(picture)),
    size,
    1,
  );
  const sheet: Sheet = { painter: new SvgPainter(map), picture, geometry, palette };
  drawEdges(sheet, edgesInView(geometry));
  drawOverEdges(sheet, edgesInView(geometry));
  root.append(map);
  const painter = new SvgPainter(root);
  if (caption.title) {
    const fitting = (0.96 * size.width) / textWidth(caption.title, { size: 1, weight: 650 });
    painter.text(caption.title, [size.width / 2, 16], {
      colour: palette.ink,
      size: Math.min(20, fitting),
      weight: 650,
    });
  }
  const [entries, lettering] = [caption.key(geometry), { colour: palette.ink, size: 12.5, weight: 450 }];
  let [x, y] = [0, (caption.title ? 36 : 0) + size.height + (entries.length > 0 ? KEY_LINE : 0)];
  for (const { words, ...stroke } of entries) {
    const length = textWidth(words, lettering);
    if (x > 0 && x + 32 + length > size.width) [x, y] = [0, y + KEY_LINE];
    painter.curves([[x, y - 8, x + 12, y - 8, x + 24, y - 8]], stroke);
    painter.text(words, [x + 30 + length / 2, y - 8], lettering);
    x += length + 48;
  }
  root.setAttribute("viewBox", `0 0 ${size.width} ${y + 2}`);
  return root;
}
