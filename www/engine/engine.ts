import { type Endpoint, type Remote, wrap } from "comlink";
import initSolver from "#pkg/antlane";
import "./errors";
import { Abandoned, Refusal, refusal } from "../lib/problems";
import { both } from "../lib/words/language";
import { type ModuleName, spawnWorker, wasmBytes } from "./assets";
import type { Api } from "./worker";

interface Living {
  /** Aborting it ends the worker. */
  life: AbortController;
  ready: Promise<Remote<Api>>;
  /** Rejects each call that is waiting. */
  waiting: Set<(error: Error) => void>;
}

const compiled = new Map<ModuleName, Promise<WebAssembly.Module>>();

async function load(name: ModuleName): Promise<WebAssembly.Module> {
  const module = await WebAssembly.compile(await wasmBytes(name));
  // Dates are worked out while the page is drawn, so this thread has the solver too.
  if (name === "solver") await initSolver({ module_or_path: module });
  return module;
}

/** Compiled once and shared, so that a new worker is ready in milliseconds. A failure is not remembered. */
export function wasmModule(name: ModuleName): Promise<WebAssembly.Module> {
  const module = compiled.get(name) ?? load(name);
  compiled.set(name, module);
  module.catch(() => compiled.delete(name));
  return module;
}

/**
 * Comlink holds an endpoint until every proxy of it is collected, and a worker's listeners hold those proxies, so a
 * worker given to it directly would never be freed. This endpoint lets go of its worker and listeners at the signal.
 */
function endpointOf(worker: Worker | undefined, signal: AbortSignal): Endpoint {
  signal.addEventListener("abort", () => {
    worker?.terminate();
    worker = undefined;
  });
  return {
    postMessage: (message, transfer = []) => worker?.postMessage(message, transfer),
    addEventListener: (type, listener) => worker?.addEventListener(type, listener, { signal }),
    removeEventListener: (type, listener) => worker?.removeEventListener(type, listener),
  };
}

/** A worker that starts when first called, can be stopped at any moment, and starts again on the next call. */
export class Engine {
  private living?: Living;

  constructor(private readonly onDeath: () => void = () => {}) {}

  get busy(): boolean {
    return (this.living?.waiting.size ?? 0) > 0;
  }

  /** Rejects with `Refusal` for bad input, and with `Abandoned` if the worker stops first. */
  call<T>(request: (api: Remote<Api>) => Promise<T>): Promise<T> {
    this.living ??= this.spawn();
    const living = this.living;
    return new Promise<T>((resolve, reject) => {
      living.waiting.add(reject);
      living.ready
        .then(request)
        .then(resolve, (error) => (error instanceof Refusal ? reject(error) : this.die(living, error)))
        .finally(() => living.waiting.delete(reject));
    });
  }

  stop(died = false): void {
    const living = this.living;
    this.living = undefined;
    living?.life.abort();
    for (const reject of living?.waiting ?? []) reject(new Abandoned(died));
  }

  private spawn(): Living {
    const [worker, life] = [spawnWorker(), new AbortController()];
    const api = wrap<Api>(endpointOf(worker, life.signal));
    const lock = `antlane-worker-${Math.random()}`;
    const giveUp = (error: unknown) => {
      if (this.living === living) this.living = undefined;
      life.abort();
      throw refusal(
        both(`A part of Antlane did not load (${error}).`, `Antlane 的一部分未能加载（${error}）。`),
        both("Check the connection, and try again.", "请检查网络后重试。"),
      );
    };
    const ready = wasmModule("solver")
      .catch(giveUp)
      .then(async (module) => {
        // A worker that the browser kills sends no event, but its lock comes free.
        if (await api.boot(module, lock)) void navigator.locks.request(lock, () => this.die(living, "it vanished"));
        return api;
      });
    const living: Living = { life, ready, waiting: new Set() };
    const onError = (event: ErrorEvent) => {
      event.preventDefault();
      this.die(living, event.message);
    };
    worker.addEventListener("error", onError, { signal: life.signal });
    return living;
  }

  /** After any fault but bad input, the wasm module's memory cannot be trusted. */
  private die(living: Living, cause: unknown): void {
    if (this.living !== living) return;
    console.warn("A worker died:", cause);
    this.stop(true);
    this.onDeath();
  }
}
