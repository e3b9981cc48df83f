import { InputError } from "../io/input-error.js";
import { placeOf, withLongStacks } from "./own-code.js";

/** A user's code broke a rule of the interface. */
export class Misuse extends InputError {
  static latest?: Misuse;

  constructor(message: string) {
    super(message);
    Misuse.latest = this;
  }
}

/** Runs a user's code. A breach counts even if the code catches the error, since integers would throw none. */
export function strictly<T>(run: () => T): T {
  const before = Misuse.latest;
  const result = run();
  if (Misuse.latest !== before) throw Misuse.latest as Misuse;
  return result;
}

/** What a user's code gets in place of a number or a truth value. It shows nothing of itself. */
export class Token {
  readonly #ref: unknown;

  constructor(ref: unknown) {
    this.#ref = ref;
    Object.freeze(this);
  }

  static is(value: unknown): value is Token {
    return typeof value === "object" && value !== null && #ref in value;
  }

  static refOf(token: Token): unknown {
    return token.#ref;
  }
}

// Whatever tells a number from an object is refused, so that no code can do one thing on tokens and another on numbers.
for (const key of [...Reflect.ownKeys(Number.prototype), "__proto__", "toJSON", Symbol.toPrimitive])
  Object.defineProperty(Token.prototype, key, {
    get(): never {
      throw new Misuse(
        "it uses a symbolic value as a JavaScript number; use money.add, money.atLeast and the like",
      );
    },
  });

/** The value, frozen through and through, to be handed to a user's code. */
export function frozen<T>(value: T): T {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

/** Runs a user's code, and turns whatever it throws into one line that names it, its file and its line. */
export function blaming<T>(who: string, run: () => T): T {
  try {
    return withLongStacks(run);
  } catch (error) {
    if (error instanceof InputError && !(error instanceof Misuse)) throw error;
    const said = error instanceof Error ? error.message : String(error);
    const changes = /read.only|not extensible|Cannot delete/.test(said);
    const cause =
      error instanceof Misuse
        ? said
        : changes
          ? "it changes its arguments; copy them first"
          : `it throws: ${said}`;
    const place = error instanceof Misuse && /, line \d+/.test(said) ? undefined : placeOf(error);
    throw new InputError(`${who}: ${cause}${place ? ` (${place})` : ""}`);
  }
}
