import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import type { Plugin } from "vite";
import { defineConfig } from "vitest/config";
import { gazetteer } from "./scripts/cities.mjs";
import { europeanCoast } from "./scripts/coast.mjs";
import { notices } from "./scripts/notices.mjs";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

const hash = (text: string) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
const BOOT = readFileSync(here("www/boot.js"), "utf8").replaceAll("\r", "");

/** It comes before the page's own script, so that it hears of any error there. */
const bootScript: Plugin = {
  name: "boot-script",
  transformIndexHtml: {
    order: "post",
    handler: (html) => html.replace("<title>", () => `<script>${BOOT}</script>\n    <title>`),
  },
};

function policyTag(sources: { script: string; style: string; font: string; worker: string; connect: string }): string {
  const { script, style, font, worker, connect } = sources;
  const rules = `default-src 'none'; script-src ${script} ${hash(BOOT)} 'wasm-unsafe-eval'; style-src ${style}; font-src ${font}; worker-src ${worker}; connect-src ${connect}; img-src ${font} data: blob:; base-uri 'none'; form-action 'none'`;
  return `<meta http-equiv="Content-Security-Policy" content="${rules}" />`;
}

const withPolicy = (html: string, tag: string) =>
  html.replace(/<meta charset[^>]*>/, (charset) => `${charset}\n    ${tag}`);

/** The development server needs inline styles and a socket, so the policy is added only when building. */
const strictPolicy: Plugin = {
  name: "strict-policy",
  apply: "build",
  transformIndexHtml: (html) =>
    withPolicy(
      html,
      policyTag({ script: "'self'", style: "'self'", font: "'self'", worker: "'self'", connect: "'self'" }),
    ),
};

/** The bindings are handed a compiled module, so their own reference to the file would only copy it again. */
const noDefaultWasm: Plugin = {
  name: "no-default-wasm",
  apply: "build",
  enforce: "pre",
  transform: (code, id) =>
    /pkg\/antlane\w*\.js$/.test(id)
      ? code.replace(/new URL\('\w+\.wasm', import\.meta\.url\)/, "undefined")
      : undefined,
};

const cityList: Plugin = {
  name: "city-list",
  resolveId: (source) => (source === "virtual:cities" ? "\0cities" : undefined),
  load: (id) => (id === "\0cities" ? `export default ${JSON.stringify(gazetteer())}` : undefined),
};

/** The one file has the whole world already. */
const firstAtlas = (isWhole: boolean): Plugin => ({
  name: "first-atlas",
  resolveId: (source) => (source === "virtual:europe" ? "\0europe" : undefined),
  load(id) {
    if (id !== "\0europe") return undefined;
    return isWhole
      ? 'export { default } from "world-atlas/land-50m.json?raw"'
      : `export default ${JSON.stringify(JSON.stringify(europeanCoast()))}`;
  },
});

/** For the page to show, and as a file beside it. */
const noticeList = (asFileToo: boolean): Plugin => ({
  name: "notice-list",
  resolveId: (source) => (source === "virtual:notices" ? "\0notices" : undefined),
  load: (id) => (id === "\0notices" ? `export default ${JSON.stringify(notices())}` : undefined),
  generateBundle() {
    if (asFileToo) this.emitFile({ type: "asset", fileName: "LICENCES.txt", source: notices() });
  },
});

const methodList: Plugin = {
  name: "method-list",
  resolveId: (source) => (source === "virtual:methods" ? "\0methods" : undefined),
  async load(id) {
    if (id !== "\0methods") return undefined;
    const wasm = await import(pathToFileURL(here("pkg/antlane.js")).href);
    wasm.initSync({ module: readFileSync(here("pkg/antlane_bg.wasm")) });
    const [methods, names] = [wasm.describeMethods(), wasm.describeFormulaNames()].map((all) => JSON.stringify(all));
    return `export default ${methods}; export const formulaNames = ${names};`;
  },
};

/** In the one file nothing is compressed on the way, so the large data are compressed beforehand. */
const packedData: Plugin = {
  name: "packed-data",
  enforce: "post",
  transform(code, id) {
    const isOurs = /\/(examples|lessons)\/[^/]+\.json$/.test(id);
    if (!isOurs && !["\0cities", "\0notices"].includes(id) && !id.includes("world-atlas")) return undefined;
    const json = isOurs ? readFileSync(id, "utf8") : code.replace(/^export default |;\s*$/g, "");
    const packed = gzipSync(json, { level: 9 }).toString("base64");
    return `import { gunzipSync, strFromU8, strToU8 } from "fflate";
      export default JSON.parse(strFromU8(gunzipSync(strToU8(atob("${packed}"), true))));`;
  },
};

/** Folds the script and the styles into the page, which then works from `file://`. */
const oneFile: Plugin = {
  name: "one-file",
  enforce: "pre",
  resolveId: (source, importer) =>
    source === "./assets" && importer?.endsWith("engine.ts") ? here("www/engine/assets.inline.ts") : undefined,
  load: (id) =>
    id.endsWith("?packed")
      ? `export default "${gzipSync(readFileSync(id.replace("?packed", "")), { level: 9 }).toString("base64")}"`
      : undefined,
  generateBundle: {
    order: "post",
    handler(_, bundle) {
      const take = (ending: string) => {
        const [name = "", file] = Object.entries(bundle).find(([name]) => name.endsWith(ending)) ?? [];
        delete bundle[name];
        return file?.type === "chunk" ? file.code : Buffer.from(file?.source ?? "").toString();
      };
      const [script, style] = [take(".js").replace(/<(\/script|!--)/gi, "\\x3c$1"), take(".css")];
      const icon = `data:image/svg+xml;base64,${readFileSync(here("www/logo.svg"), "base64")}`;
      const page = withPolicy(
        take(".html"),
        policyTag({ script: hash(script), style: hash(style), font: "data:", worker: "blob:", connect: "'none'" }),
      )
        .replace(/<link rel="icon"[^>]*>/, `<link rel="icon" href="${icon}" />`)
        .replace(/<link rel="stylesheet"[^>]*>/, () => `<style>${style}</style>`)
        .replace(/<script type="module"[^>]*><\/script>/, () => `<script type="module">${script}</script>`);
      take(".svg");
      this.emitFile({ type: "asset", fileName: "antlane.html", source: page });
    },
  },
};

export default defineConfig(({ mode }) => {
  const single = mode === "one-file";
  return {
    // Relative addresses, so that dist/ works under any path.
    base: "./",
    resolve: { alias: { "#pkg": here("pkg") } },
    plugins: [
      bootScript,
      noDefaultWasm,
      cityList,
      firstAtlas(single),
      methodList,
      noticeList(!single),
      single ? [oneFile, packedData] : strictPolicy,
    ],
    worker: { plugins: () => [noDefaultWasm] },
    build: {
      target: ["chrome111", "edge111", "firefox121", "safari16.4"],
      modulePreload: false,
      assetsInlineLimit: () => single,
      emptyOutDir: !single,
      rolldownOptions: { output: { codeSplitting: !single } },
      chunkSizeWarningLimit: 4000,
    },
    server: { host: "127.0.0.1" },
    test: {
      include: ["tests/{wasm,page,package,firefox}/**/*.test.ts"],
      testTimeout: 120_000,
      setupFiles: "entry/v8.js",
      maxWorkers: 2,
    },
  };
});
