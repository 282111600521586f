// The licence notices of all that the built page holds and that others wrote.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { output, root, stop } from "./shell.mjs";

/** @typedef {{name: string, licence: string, folder: string}} Work */

const DATA = `Cities: GeoNames, https://www.geonames.org, under CC BY 4.0, https://creativecommons.org/licenses/by/4.0/
We keep the larger places only, and round their coordinates.

The outline of the land: Natural Earth, https://www.naturalearthdata.com, in the public domain.

Rust's standard library: the Rust Project Developers, under the MIT licence, https://www.rust-lang.org/policies/licenses`;

/** The packages that the page imports, and those that they depend on. */
function packages() {
  const sources = readdirSync(join(root, "www"), { recursive: true, encoding: "utf8" }).filter((path) =>
    /\.(tsx?|css)$/.test(path),
  );
  const imports = sources.flatMap((path) => [
    ...readFileSync(join(root, "www", path), "utf8").matchAll(/(?:from |url\()"((?:@[\w-]+\/)?[\w-]+)["/]/g),
  ]);
  /** @type {Work[]} */
  const works = [];
  const names = new Set(imports.map(([, name = ""]) => name));
  for (const name of names) {
    const folder = join(root, "node_modules", name);
    if (!existsSync(folder)) continue;
    const { version, license, dependencies = {} } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    works.push({ name: `${name} ${version}`, licence: license, folder });
    for (const needed of Object.keys(dependencies)) names.add(needed);
  }
  return works;
}

/** @returns {Work[]} */
function crates() {
  const cargo = (/** @type {string[]} */ ...args) =>
    output(["cargo", ...args, "--locked", "--no-default-features", "--features=tables"]) ??
    stop("Cargo could not list the crates.", "Run `cargo fetch`, then try again.");
  const target = "wasm32-unknown-unknown";
  const linked = cargo("tree", `--target=${target}`, "--edges=normal,no-proc-macro", "--prefix=none").split("\n");
  /** @type {{name: string, version: string, license: string, source: string | null, manifest_path: string}[]} */
  const all = JSON.parse(cargo("metadata", "--format-version=1", `--filter-platform=${target}`)).packages;
  return all
    .filter(({ name, version, source }) => source && linked.some((line) => line.startsWith(`${name} v${version}`)))
    .map(({ name, version, license, manifest_path }) => ({
      name: `${name} ${version}`,
      licence: license,
      folder: dirname(manifest_path),
    }));
}

/**
 * Where a work offers MIT or another licence, we take MIT.
 * @param {Work} work
 */
function noticeOf({ licence, folder }) {
  const entries = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  const files = entries.map(({ name }) => name).filter((name) => /^(licen[cs]e|copying|copyright|notice)/i.test(name));
  const mit = / AND /.test(licence) ? [] : files.filter((name) => /mit/i.test(name));
  const texts = (mit.length > 0 ? mit : files).map((name) =>
    readFileSync(join(folder, name), "utf8").replaceAll("\r", "").trim(),
  );
  return texts.join("\n\n") || `Under the licence ${licence}.`;
}

/** Works with the same notice share one copy of it. */
export function notices() {
  /** @type {Map<string, string[]>} */
  const named = new Map();
  for (const work of [{ name: "Antlane", licence: "MIT", folder: root }, ...packages(), ...crates()]) {
    const notice = noticeOf(work);
    named.set(notice, [...(named.get(notice) ?? []), work.name]);
  }
  const [own, ...others] = [...named].map(([notice, names]) => `${names.join(", ")}\n\n${notice}`);
  return [own, DATA, ...others].join(`\n\n${"-".repeat(40)}\n\n`);
}
