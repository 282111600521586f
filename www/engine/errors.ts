// Carries an error's problems out of a worker: Comlink alone keeps only its message.
import { transferHandlers } from "comlink";
import type { Problem } from "#pkg/antlane";
import { Refusal } from "../lib/problems";

interface Thrown {
  message: string;
  problems?: Problem[];
}

const standard = transferHandlers.get("throw");

transferHandlers.set("throw", {
  canHandle: (value): value is { value: Thrown } => standard?.canHandle(value) ?? false,
  serialize: ({ value }: { value: Thrown }) => [
    { message: value.message ?? String(value), problems: value.problems },
    [],
  ],
  deserialize({ message, problems }: Thrown) {
    throw problems ? new Refusal(problems) : new Error(message);
  },
});
