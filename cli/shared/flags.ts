// The forms of flags' values. Ranges are checked by the library, so that its callers get the same messages.
import { InvalidArgumentError } from "commander";
import type { Pose } from "../../fleet/ros/pose.js";
import type { Breakdown } from "../../models/index.js";

function match(pattern: RegExp, text: string, expected: string): string[] {
  const groups = pattern.exec(text.trim());
  if (!groups) throw new InvalidArgumentError(`Expected ${expected}.`);
  return groups.slice(1);
}

export const whole = (text: string): number => Number(match(/^(\d+)$/, text, "a whole number")[0]);

/** An Open-RMF building file numbers its graphs, and a site file names them. */
export const graph = (text: string): number | string =>
  /^\s*\d{1,9}\s*$/.test(text) ? Number(text) : text.trim();

export const width = (text: string): number =>
  Number(match(/^(\d+)(?:x\1)?$/, text, "a width of 7k+2, such as 16 or 100")[0]);

export const seconds = (text: string): number =>
  Number(match(/^(\d*\.?\d+)$/, text, "a number of seconds")[0]);

const UNITS: Readonly<Record<string, number>> = { s: 1, min: 60, h: 3600 };

/** In seconds. */
export function duration(text: string): number {
  const [amount, unit] = match(/^(\d*[.,]?\d+) ?(s|min|h)$/, text, "a time such as 90s, 20min or 8h");
  return Number(amount.replace(",", ".")) * UNITS[unit];
}

export const metres = (text: string): number =>
  Number(match(/^(\d*[.,]?\d+) ?m?$/, text, "a number of metres")[0].replace(",", "."));

const NUMBER = String.raw`([-+]?(?:\d+\.?\d*|\.\d+))`;

export const decimal = (text: string): number =>
  Number(match(new RegExp(`^${NUMBER}$`), text, "a number, such as 0.5")[0]);

export const share = (text: string): number =>
  Number(match(/^(0+|0*\.\d+)$/, text, "a share from 0 to below 1, such as 0.2")[0]);

export function pose(text: string): Pose {
  const expected = "X,Y,YAW in metres and radians, such as 2,8,1.571";
  const [x, y, yaw] = match(
    new RegExp(`^${NUMBER}\\s*,\\s*${NUMBER}\\s*,\\s*${NUMBER}$`),
    text,
    expected,
  ).map(Number);
  if (Number.isFinite(x + y + yaw)) return { x, y, yaw };
  throw new InvalidArgumentError(`Expected ${expected}.`);
}

const list = (text: string, expected: string): number[] =>
  match(/^(\d+(?: *, *\d+)*)$/, text, expected)[0]
    .split(",")
    .map(Number);

export const numbers = (text: string): number[] =>
  [...new Set(list(text, "whole numbers, such as 16,100"))].sort((a, b) => a - b);

const MOST_FLEETS = 1000;

/** Whole numbers and ranges, in rising order. */
export function ranges(text: string): number[] {
  const expected = `up to ${MOST_FLEETS} whole numbers, or rising ranges of them, such as 2,4 or 1-12`;
  const all = text.split(",").flatMap((part) => {
    const [first, last = first] = match(/^(\d+)(?: *(?:-|–|\.\.) *(\d+))?$/, part, expected);
    const length = Number(last) - Number(first) + 1;
    if (!(length >= 1 && length <= MOST_FLEETS)) throw new InvalidArgumentError(`Expected ${expected}.`);
    return Array.from({ length }, (_, i) => Number(first) + i);
  });
  if (all.length > MOST_FLEETS) throw new InvalidArgumentError(`Expected ${expected}.`);
  return [...new Set(all)].sort((a, b) => a - b);
}

export const sizes = (text: string): number[] => list(text, "ring sizes, such as 3,4");

export const names = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(",").map((name) => name.trim()),
];

export function shard(text: string): { index: number; count: number } {
  const [index, count] = match(/^(\d+)\/(\d+)$/, text, "I/N with I from 1 to N, such as 2/8").map(Number);
  return { index, count };
}

/** With a `name`, the robot's id is still to be looked up. */
export type BreakdownFlag = Breakdown & { readonly name?: string };

export function breakdown(text: string, earlier: BreakdownFlag[] = []): BreakdownFlag[] {
  const [robot, at, steps, lift] = match(
    /^(.+)@(\d+)\+(\d+)(:lift)?$/,
    text,
    "ROBOT@STEP+STEPS, such as 7@20+50 or 7@20+50:lift",
  );
  const named = /^\d+$/.test(robot) ? {} : { name: robot };
  return [
    ...earlier,
    { robot: Number(robot), ...named, at: Number(at), steps: Number(steps), lift: lift !== undefined },
  ];
}

export const ids = (text: string, earlier: number[] = []): number[] => [
  ...earlier,
  ...text.split(",").map(whole),
];
