// A mechanism's inputs: its parameters, its chance and its memory. The verifier takes each as an unknown.
import { checkWhole, MAX_BID, type Auction, type InputValues } from "./auction.js";

/** A whole number that a mechanism is given besides the bids: one for the auction, or one for each bidder. */
export interface Input<Of extends "auction" | "bidder" = "auction" | "bidder"> {
  readonly of: Of;
  /** The range, with both ends. Proofs cover all of it. */
  readonly min: number;
  readonly max: number;
  /** What a run takes: a constant, or a new draw from the range at each auction. */
  readonly value: number | "random";
}

/** A mechanism's inputs, by name. */
export type Inputs = Readonly<Record<string, Input>>;

/** What a mechanism sees of its inputs: a number for one of the auction, and a list for one of the bidders. */
export type GivenInputs<N> = Readonly<Record<string, N | readonly N[]>>;

/** Draws a whole number from 0 up to, but not including, `bound`. */
export type Draw = (bound: number) => number;

const INPUT_KEYS = ["of", "min", "max", "value"];

const isRecord = (value: unknown): boolean =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const valueIn = <T>(values: Readonly<Record<string, T>> | undefined, name: string): T | undefined =>
  values && Object.hasOwn(values, name) ? values[name] : undefined;

export const namesOf = (inputs: Inputs, of: Input["of"]): string[] =>
  Object.keys(inputs).filter((name) => inputs[name].of === of);

function checkInput(name: string, input: Input): void {
  if (!/^[A-Za-z]\w{0,39}$/.test(name))
    throw new RangeError(
      `inputs: a name is a letter and up to 39 more letters, digits and underscores, got ${JSON.stringify(name)}`,
    );
  const place = `inputs.${name}`;
  if (!isRecord(input)) throw new RangeError(`${place}: expected an object with of, min, max and value`);
  const stray = Object.keys(input).find((key) => !INPUT_KEYS.includes(key));
  if (stray !== undefined)
    throw new RangeError(`${place}: unknown key ${JSON.stringify(stray)}; expected of, min, max and value`);
  const { of, min, max, value } = input;
  if (of !== "auction" && of !== "bidder")
    throw new RangeError(`${place}.of: expected "auction" or "bidder", got ${JSON.stringify(of)}`);
  checkWhole(`${place}.min`, min, -MAX_BID, MAX_BID);
  checkWhole(`${place}.max`, max, min, MAX_BID);
  if (value !== "random" && !(Number.isInteger(value) && value >= min && value <= max))
    throw new RangeError(
      `${place}.value: expected "random" or a whole number from ${min} to ${max}, got ${JSON.stringify(value)}`,
    );
}

/** Throws a `RangeError` that names the first thing wrong with a declaration of inputs. */
export function checkInputs(inputs: Inputs): void {
  if (!isRecord(inputs)) throw new RangeError("inputs: expected an object with an entry for each input");
  for (const [name, input] of Object.entries(inputs)) checkInput(name, input);
}

/** Throws a `RangeError` unless each value that the auction gives is of a declared input, and in its range. */
export function checkValues(inputs: Inputs, auction: Auction): void {
  const check = (place: string, of: Input["of"], values: InputValues = {}): void => {
    for (const [name, value] of Object.entries(values)) {
      const input = valueIn(inputs, name);
      if (!input) throw new RangeError(`${place}.${name}: the mechanism declares no such input`);
      if (input.of !== of)
        throw new RangeError(
          `${place}.${name}: it belongs in the inputs of ${of === "bidder" ? "the auction" : "each bidder"}`,
        );
      checkWhole(`${place}.${name}`, value, input.min, input.max);
    }
  };
  check("inputs", "auction", auction.inputs);
  auction.bidders.forEach((bidder, i) => check(`bidders[${i}].inputs`, "bidder", bidder.inputs));
}

/** The auction with a value for every input. `supply` gives those that it lacks; `bidder` is 0 for one of the auction. */
export function withValues<N>(
  inputs: Inputs,
  auction: Auction<N>,
  supply: (input: Input, name: string, bidder: number) => N,
): Auction<N> {
  const [shared, own] = [namesOf(inputs, "auction"), namesOf(inputs, "bidder")];
  const filled = <T extends { readonly inputs?: InputValues<N> }>(it: T, names: string[], i: number): T => {
    const values = names.map((name) => [name, valueIn(it.inputs, name) ?? supply(inputs[name], name, i)]);
    return names.length > 0 ? { ...it, inputs: Object.fromEntries(values) as InputValues<N> } : it;
  };
  return { ...filled(auction, shared, 0), bidders: auction.bidders.map((it, i) => filled(it, own, i)) };
}

/** Supplies each input as its `value` says. */
export const declaredValue =
  (draw?: Draw) =>
  ({ min, max, value }: Input, name: string): number => {
    if (value !== "random") return value;
    if (!draw)
      throw new RangeError(`the input ${name} is random, so give its value in the auction, or pass a draw`);
    const drawn = draw(max - min + 1);
    checkWhole(`the draw for ${name}`, drawn, 0, max - min);
    return min + drawn;
  };

/** The inputs of an auction that has all their values. Lists are in the order of its bidders. */
export function givenInputs<N>(inputs: Inputs, auction: Auction<N>): GivenInputs<N> {
  const given: Record<string, N | readonly N[]> = {};
  for (const [name, { of }] of Object.entries(inputs)) {
    const read = (it: { readonly inputs?: InputValues<N> }): N => {
      const value = valueIn(it.inputs, name);
      if (value === undefined) throw new RangeError(`the input ${name} has no value`);
      return value;
    };
    given[name] = of === "auction" ? read(auction) : auction.bidders.map(read);
  }
  return given;
}

/** What `next` gave, as each bidder's values. A value out of range is an error, since no proof covers it. */
export function nextValues(
  inputs: Inputs,
  ids: readonly number[],
  lists: Readonly<Record<string, readonly number[] | undefined>>,
): InputValues[] {
  if (!isRecord(lists))
    throw new RangeError("next: expected an object with a list for each input that it sets");
  const values = ids.map((): Record<string, number> => ({}));
  for (const [name, list] of Object.entries(lists)) {
    const input = valueIn(inputs, name);
    if (input?.of !== "bidder") throw new RangeError(`next: ${name} is no input of the bidders`);
    if (list === undefined) continue;
    if (list?.length !== ids.length) throw new RangeError(`next: ${name} needs a number for each bidder`);
    ids.forEach((id, i) => {
      if (!(Number.isInteger(list[i]) && list[i] >= input.min && list[i] <= input.max))
        throw new RangeError(
          `next gives robot ${id} the value ${list[i]} for ${name}, but the proofs cover only the declared range of ${input.min} to ${input.max}`,
        );
      values[i][name] = list[i];
    });
  }
  return values;
}
