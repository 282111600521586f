import type { JSX } from "preact";
import type { Problem } from "#pkg/antlane";
import { sentence } from "../problems";

export function ProblemList({ problems }: { problems: Problem[] }): JSX.Element {
  return (
    // A long list scrolls, and must do so by keyboard.
    <ul class="problems" tabIndex={problems.length > 3 ? 0 : undefined}>
      {problems.map((problem) => (
        <li key={sentence(problem)}>{sentence(problem)}</li>
      ))}
    </ul>
  );
}
