// Sizes and needs as one line of text, such as "pallets: 14; m³: 20" or "Goods: dry, chilled".
import { refusal } from "../lib/problems";
import { both } from "../lib/words/language";
import { plainNumber, unambiguous } from "../lib/words/numbers";

export type Goods = Readonly<Record<string, number | string | string[]>>;

const FORMS = {
  measures: ["pallets: 14; m³: 20", (text: string) => plainNumber(text.replace(/^(\d+),(\d{1,2}|\d{4,})$/, "$1.$2"))],
  needs: ["Goods: chilled", (text: string) => text || undefined],
  meets: ["Goods: dry, chilled", (text: string) => (text ? text.split(/ *[,，、] */) : [])],
} as const;

export type GoodsKind = keyof typeof FORMS;

export const isGoodsKind = (kind: string): kind is GoodsKind => Object.hasOwn(FORMS, kind);

function read(text: string, kind: GoodsKind): Goods | undefined {
  const entries = text
    .split(/[;；]/)
    .filter((part) => part.trim())
    .map((part) => {
      const [, name, value = ""] = part.match(/^\s*([^:：]+?)\s*[:：]\s*(.*?)\s*$/s) ?? [];
      return [name, name === undefined ? undefined : FORMS[kind][1](value)] as const;
    });
  const isWhole = entries.every(([, value]) => value !== undefined) && new Map(entries).size === entries.length;
  return isWhole ? Object.fromEntries(entries) : undefined;
}

/** Writes goods as one line, or as JSON if that line would not read back the same. */
export function goodsText(goods: Goods, kind: GoodsKind): string {
  const valueText = (value: Goods[string]) =>
    typeof value === "number" ? unambiguous(value) : [value].flat().join(", ");
  const [text, json] = [
    Object.entries(goods)
      .map(([name, value]) => `${name}: ${valueText(value)}`)
      .join("; "),
    JSON.stringify(goods),
  ];
  return !text.startsWith("{") && JSON.stringify(read(text, kind)) === json ? text : json;
}

export function parseGoods(text: string, kind: GoodsKind): Goods {
  try {
    const goods = text.startsWith("{") ? JSON.parse(text) : read(text, kind);
    if (goods) return goods;
  } catch {
    // It is refused below.
  }
  const [example] = FORMS[kind];
  throw refusal(
    both(`"${text}" cannot be read.`, `无法读取“${text}”。`),
    both(`Write it as ${example}.`, `请写成 ${example}。`),
  );
}
