// What the set-up must know of the machine.
import { isAbsolute, relative, sep } from "node:path";

/**
 * Vite's range, which `engines` in package.json repeats.
 * @param {string} version
 */
export function nodeSuffices(version) {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return (major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major > 22;
}

/**
 * @param {string} path
 * @param {string} folder
 */
export function isWithin(path, folder) {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}
