// An edge's whole price as one line of text, such as "15 + 42/t at least 84; 33.6/t from 8; 610/24 t".
import type { Band } from "#pkg/antlane";
import { refusal } from "../lib/problems";
import { both } from "../lib/words/language";

/** The fee that each task pays, if any, and the tariff. */
export interface RatedPrice {
  fee: number | null | undefined;
  tariff: Band[];
}

const WORDS = [
  ["base", "base"],
  ["min", "from"],
  ["max", "up to"],
  ["minimum", "at least"],
] as const;

const NUMBER = String.raw`(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)`;
const FEE = new RegExp(String.raw`^(?:${NUMBER}|none) *\+ *`, "i");
const TERM = new RegExp(`(?:^| )(${WORDS.map(([, word]) => word).join("|")}) ${NUMBER}(?= |$)`, "gi");
const RATE = new RegExp(`^${NUMBER} */ *${NUMBER}? *(.*)$`, "i");

/** What a rate is for, in a form that cannot be taken for part of the notation. */
const unitWord = (unit: string | undefined) => (unit && /^[\p{L}³]+$/u.test(unit) ? unit : "unit");

export function priceText({ fee, tariff }: RatedPrice, unit: string | undefined): string {
  const bandText = (band: Band) => {
    const each = [band.per, unitWord(unit)].filter((part) => part !== undefined).join(" ");
    const isRated = band.rate !== undefined || band.per !== undefined || band.base === undefined;
    const terms = WORDS.flatMap(([key, word]) => (band[key] === undefined ? [] : `${word} ${band[key]}`));
    return [...(isRated ? [`${band.rate ?? 0}/${each}`] : []), ...terms].join(" ");
  };
  return (fee === undefined ? "" : `${fee ?? "none"} + `) + tariff.map(bandText).join("; ");
}

/** Throws if the text is not in that form, or is in another unit. */
export function parsePrice(typed: string, unit: string | undefined): RatedPrice {
  const [text, own] = [typed.trim().replace(/\s+/g, " "), unitWord(unit)];
  const unreadable = () =>
    refusal(
      both(`"${typed}" cannot be read as a price.`, `无法将“${typed}”读作价格。`),
      both(
        `Write 300 for each task, 42/${own} by weight, or 610/24 ${own} by the truck. Bands are like 42/${own} at least 84; 33.6/${own} from 8.`,
        `每个任务一价写 300，按重量写 42/${own}，按整车写 610/24 ${own}。多个档位写作 42/${own} at least 84; 33.6/${own} from 8。`,
      ),
    );
  const numberIn = (digits: string) => {
    // 1,200 could be either of two numbers.
    if (/,\d{3}$/.test(digits)) throw unreadable();
    return Number(digits.replace(",", "."));
  };
  const bandIn = (words: string): Band => {
    const band: Band = {};
    for (const [, word = "", digits = ""] of words.matchAll(TERM))
      band[WORDS.find(([, each]) => each === word.toLowerCase())?.[0] ?? "base"] = numberIn(digits);
    const rest = words.replace(TERM, "").trim();
    if (rest === "" && band.base !== undefined) return band;
    const [, rate, per, named = ""] = rest.match(RATE) ?? [];
    if (rate === undefined || !["", "unit", own.toLowerCase()].includes(named.toLowerCase())) throw unreadable();
    return { ...band, rate: numberIn(rate), ...(per !== undefined && { per: numberIn(per) }) };
  };
  const [feeText = "", digits] = text.match(FEE) ?? [];
  const fee = feeText === "" ? undefined : digits === undefined ? null : numberIn(digits);
  return {
    fee,
    tariff: text
      .slice(feeText.length)
      .split(";")
      .map((band) => bandIn(band.trim())),
  };
}
