import * as Data from "effect/Data";
import { checkWhole } from "../../kernel/auction.js";

/** Bad input or bad usage. The message names the place and the cause, on one line. */
export class InputError extends Data.TaggedError("InputError")<{ readonly message: string }> {
  constructor(message: string) {
    super({ message });
  }
}

/** Runs one of the kernel's checks, which know only `RangeError`. */
export function asInputError<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof RangeError ? new InputError(error.message) : error;
  }
}

/** Throws an `InputError` unless `value` is a whole number in the range. */
export const requireWhole = (name: string, value: number, min: number, max: number): void =>
  asInputError(() => checkWhole(name, value, min, max));

/** Runs `read`, and puts `place` before the message of any `InputError` that it throws. */
export function within<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

export function requireSeconds(name: string, value: number): void {
  if (!(value > 0 && value <= 1_000_000))
    throw new InputError(`${name}: expected seconds above 0 and up to 1000000, got ${value}`);
}
