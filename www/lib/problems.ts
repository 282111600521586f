import type { Problem, Text } from "#pkg/antlane";
import { both, t, tr } from "./words/language";

/** Bad input, with the place, cause and remedy of each fault. */
export class Refusal extends Error {
  constructor(readonly problems: Problem[]) {
    super(problems.map(({ cause }) => cause.en).join(" "));
  }
}

/** The call's worker was stopped, or died, before it answered. */
export class Abandoned extends Error {
  constructor(readonly died: boolean) {
    super("the worker stopped");
  }
}

export function problem(cause: Text, remedy = both("", "")): Problem {
  return { place: both("", ""), cause, remedy, location: undefined };
}

export function refusal(cause: Text, remedy: Text): Refusal {
  return new Refusal([problem(cause, remedy)]);
}

/** Calls into wasm on this thread, and throws the problems that it finds as a `Refusal`. */
export function refusing<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw error instanceof Error && "problems" in error ? new Refusal(error.problems as Problem[]) : error;
  }
}

export function problemsOf(error: unknown): Problem[] {
  if (error instanceof Refusal) return error.problems;
  const detail = error instanceof Error ? error.message : String(error);
  return [
    problem(both(`Something went wrong (${detail}).`, `出现了问题（${detail}）。`), both("Try again.", "请重试。")),
  ];
}

export function sentence({ place, cause, remedy }: Problem): string {
  return `${tr(place) && tr(place) + t(": ", "：")}${tr(cause)} ${tr(remedy)}`;
}
