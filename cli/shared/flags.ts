// The forms of flags' values. Ranges are checked by the library, so that its callers get the same messages.
import { InvalidArgumentError } from "commander";
import type { Breakdown } from "../../models/index.js";

function match(pattern: RegExp, text: string, expected: string): string[] {
  const groups = pattern.exec(text.trim());
  if (!groups) throw new InvalidArgumentError(`Expected ${expected}.`);
  return groups.slice(1);
}

export const whole = (text: string): number => Number(match(/^(\d+)$/, text, "a whole number")[0]);

export const width = (text: string): number =>
  Number(match(/^(\d+)(?:x\1)?$/, text, "a width of 7k+2, such as 16 or 100")[0]);

export const seconds = (text: string): number =>
  Number(match(/^(\d*\.?\d+)$/, text, "a number of seconds")[0]);

export const metres = (text: string): number =>
  Number(match(/^(\d*[.,]?\d+) ?m?$/, text, "a number of metres")[0].replace(",", "."));

export const sizes = (text: string): number[] =>
  match(/^(\d+(?: *, *\d+)*)$/, text, "ring sizes, such as 3,4")[0]
    .split(",")
    .map(Number);

export const names = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(",").map((name) => name.trim()),
];

export function shard(text: string): { index: number; count: number } {
  const [index, count] = match(/^(\d+)\/(\d+)$/, text, "I/N with I from 1 to N, such as 2/8").map(Number);
  return { index, count };
}

export function breakdown(text: string, earlier: Breakdown[] = []): Breakdown[] {
  const [robot, at, steps, lift] = match(
    /^(\d+)@(\d+)\+(\d+)(:lift)?$/,
    text,
    "ROBOT@STEP+STEPS, such as 7@20+50 or 7@20+50:lift",
  );
  return [
    ...earlier,
    { robot: Number(robot), at: Number(at), steps: Number(steps), lift: lift !== undefined },
  ];
}
