// Finds places by name in a built-in list of cities. It is large, and so loaded on demand.
import gazetteer from "virtual:cities";
import pinyin from "tiny-pinyin";

export interface City {
  name: string;
  country: string;
  /** The city's state, if it is in the United States. */
  region: string;
  lat: number;
  lon: number;
  /** 0 for the largest. */
  rank: number;
}

const MOST_CANDIDATES = 6;
/** A city this many degrees further from the others is as likely as one that is e times lower in the list. */
const DEGREES_A_RANK = 4;
const LETTERS: Record<string, string> = { ł: "l", ø: "o", đ: "d", ß: "ss", ı: "i", æ: "ae" };

function plain(name: string): string {
  const bare = name.toLowerCase().replace(/[łøđßıæ]/g, (letter) => LETTERS[letter] ?? letter);
  return bare
    .normalize("NFKD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/^saint/, "st");
}

const cities = gazetteer.cities.split("\n").map((line, rank): City => {
  const [name = "", country = "", region = "", lat, lon] = line.split("|");
  return { name, country, region, lat: Number(lat), lon: Number(lon), rank };
});

function indexBy(keys: (name: string) => string[]): Map<string, City[]> {
  const index = new Map<string, City[]>();
  for (const city of cities)
    for (const key of new Set(keys(city.name).map(plain))) index.set(key, [...(index.get(key) ?? []), city]);
  return index;
}

/** Köln is also written Koeln, and Frankfurt am Main is Frankfurt. */
const byName = indexBy((name) => [
  name,
  name.replace(/[äöü]/g, (vowel) => `${vowel}e`),
  name.replace(/( City|,.*| \(.*|( (am|an der|im|upon|de|del|di)) .*|-(sur|en|on)-.*)$/, ""),
]);

function called(name: string): City[] {
  const key = plain(name).replace(/(?<=..)[市港]$/, "");
  const names = gazetteer.exonyms.find((group) => group.includes(key)) ?? [key];
  const found = new Set(names.flatMap((each) => byName.get(each) ?? []));
  if (found.size > 0 || !/\p{Script=Han}/u.test(key)) return [...found];
  return (byName.get(plain(pinyin.convertToPinyin(key))) ?? []).filter(({ country }) => country === "CN");
}

/** A name may end in its state or country: "Salem, OR", "Lyon (FR)". */
function candidates(name: string): City[] {
  const whole = called(name);
  const [, town, where = ""] = name.match(/^(.+?)\s*[,(]\s*([^,()]+)\)?$/) ?? name.match(/^(.+) ([A-Z]{2})$/) ?? [];
  if (whole.length > 0 || !town) return whole;
  const names = new Intl.DisplayNames("en", { type: "region" });
  const isThere = ({ country, region }: City) =>
    [country, region, names.of(country) ?? ""].map(plain).includes(plain(where));
  const there = called(town).filter(isThere);
  return there.length > 0 || where.length === 2 ? there : called(town);
}

/** "Plant Duisburg" is in Duisburg. The longest run of words that is a town counts. */
function within(name: string): City[] {
  // A town that its state does not have is not one of another state.
  const words = /, [A-Z]{2}$/.test(name) ? [] : name.split(/[\s\-_/,()]+/).slice(0, 8);
  for (let count = words.length - 1; count > 0; count--) {
    const runs = words.slice(count - 1).map((_, at) => words.slice(at, at + count).join(" "));
    const found = runs.filter((run) => run.length > 3).flatMap(called);
    if (found.length > 0) return found;
  }
  return [];
}

/** Whether a name is a town's as it stands, and does not merely hold one. */
export const isTown = (name: string): boolean => candidates(name).length > 0;

/** Lists the cities that each name could be. The likeliest comes first: a large one, and near the others. */
export function locate(names: readonly string[]): City[][] {
  const found = names.map((name) => {
    const towns = candidates(name);
    return towns.length > 0 ? towns : within(name);
  });
  const firsts = found.flatMap((some) => some.slice(0, 1));
  const middle = (axis: "lat" | "lon") =>
    firsts.map((city) => city[axis]).sort((a, b) => a - b)[firsts.length >> 1] ?? 0;
  const [lat, lon] = [middle("lat"), middle("lon")];
  const doubt = (city: City) => Math.log(city.rank + 10) + Math.hypot(city.lat - lat, city.lon - lon) / DEGREES_A_RANK;
  return found.map((some) => some.toSorted((a, b) => doubt(a) - doubt(b)).slice(0, MOST_CANDIDATES));
}
