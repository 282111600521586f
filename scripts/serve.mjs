// Serves the built page.
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import sirv from "sirv";

const USAGE = "Options: --port NUMBER (default 4173, or the next free one), --host ADDRESS (default 127.0.0.1)";
const FIRST_PORT = 4173;
/** Room for the longest link that the page makes, as `?run=`, both as the address and as the referrer. */
export const MOST_HEADER_BYTES = 128 * 1024;

/**
 * @param {string} message
 * @returns {never}
 */
function refuse(message) {
  console.error(`antlane: ${message}\n${USAGE}`);
  process.exit(2);
}

/** @param {string[]} args */
function readOptions(args) {
  try {
    const text = /** @type {const} */ ({ type: "string" });
    return parseArgs({ args, options: { port: text, host: text, help: { type: "boolean", short: "h" } } }).values;
  } catch (error) {
    return refuse(error instanceof Error ? error.message : String(error));
  }
}

/** @param {string[]} args */
export async function serve(args) {
  const { port: asked = process.env.PORT, host = "127.0.0.1", help } = readOptions(args);
  if (help) return console.log(`Serves the Antlane page.\n${USAGE}`);
  let port = Number(asked ?? FIRST_PORT);
  if (!Number.isInteger(port) || port < 0 || port > 65535) refuse(`"${asked}" is not a port.`);

  // `dev` looks files up as they are asked for, so a rebuild shows without a restart.
  const server = createServer(
    { maxHeaderSize: MOST_HEADER_BYTES },
    sirv(fileURLToPath(new URL("../dist", import.meta.url)), { dev: true, etag: true }),
  );
  server.on("error", (/** @type {NodeJS.ErrnoException} */ error) => {
    if (error.code === "EADDRINUSE" && asked === undefined && port < FIRST_PORT + 100) server.listen(++port, host);
    else refuse(`Cannot listen on ${host}:${port} (${error.code}). Choose another port or host.`);
  });
  await new Promise((listening) => server.once("listening", listening).listen(port, host));
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  const shown = host.includes(":") ? `[${host}]` : host;
  console.log(`\nAntlane is at http://${shown}:${address.port}/  (Ctrl+C stops it)`);
}
