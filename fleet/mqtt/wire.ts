// What all messages have in common. Under a site's prefix, a topic is KIND/ADDRESS/SENDER.
import { createHash } from "node:crypto";
import * as Schema from "effect/Schema";
import { decoder, parseJson } from "../../models/io/decode.js";
import { InputError } from "../../models/io/input-error.js";
import { few } from "../../models/math/lists.js";

/** Between a machine's topics and the broker's. To a machine, one outside the site's prefix starts with a slash. */
export function siteTopics(site: string): Record<"full" | "short", (topic: string) => string> {
  if (!/^[\w-]{1,64}$/.test(site))
    throw new InputError(`--site: expected up to 64 letters, digits, - or _, got ${JSON.stringify(site)}`);
  const prefix = `sparcas/v1/${site}/`;
  return {
    full: (topic) => (topic.startsWith("/") ? topic.slice(1) : prefix + topic),
    short: (topic) => (topic.startsWith(prefix) ? topic.slice(prefix.length) : `/${topic}`),
  };
}

export const robotName = (id: number): string => `robot-${id}`;

/** The id in a robot's name. Each id has one spelling, so that no second account can speak for a robot. */
export function idOf(name: string): number | undefined {
  const id = Number(name.slice("robot-".length));
  return Number.isSafeInteger(id) && id >= 0 && robotName(id) === name ? id : undefined;
}

export const topicTo = (receiver: string, sender: string): string => `to/${receiver}/${sender}`;
export const inboxOf = (receiver: string): string => topicTo(receiver, "+");
export const senderOf = (topic: string): string => topic.slice(topic.lastIndexOf("/") + 1);

export const listed = (names: readonly string[]): string => few(names, 5);

/** 132 bits of SHA-256. */
export const digestOf = (text: string): string =>
  createHash("sha256").update(text).digest("base64url").slice(0, 22);

export const between = (minimum: number, maximum: number): Schema.Int =>
  Schema.Int.check(Schema.isBetween({ minimum, maximum }));
export const Whole = between(0, Number.MAX_SAFE_INTEGER);
export const Step = between(1, Number.MAX_SAFE_INTEGER);
export const Digest = Schema.String.check(Schema.isPattern(/^[\w-]{22}$/));
export const Flag = Schema.optional(Schema.Literal(true));
export const MAX_OWNER = 200;
export const Owner = Schema.optional(Schema.String.check(Schema.isMaxLength(MAX_OWNER)));

/** Reads a message's text, or throws an `InputError`. */
export function reader<T>(schema: Schema.Codec<T>): (text: string) => T {
  const decode = decoder(schema, "error");
  return (text) => decode(parseJson(text));
}

/** Why a message is ignored. Any other error ends the role that meets it. */
export class BadMessage extends InputError {}

/** Runs the reading of a message, and marks its faults as the sender's. */
export function reading<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new BadMessage(error.message) : error;
  }
}

/** How a role sends and subscribes. Any message may be lost, late, repeated or out of order. */
export interface Port {
  /** The broker keeps a retained message for those who subscribe later. */
  send(topic: string, text: string, retain?: boolean): void;
  /** Subscribes to these filters and to no others. */
  listen(filters: readonly string[]): void;
  warn(message: string): void;
}

/** A role as a state machine. It has no timer, socket or file of its own, so a test can choose its schedule. */
export interface Machine {
  /** Changes whenever the role makes progress, which postpones `retry`. */
  readonly progress: number;
  readonly isDone: boolean;
  /** What the role waits for, to be named in a warning if it makes no progress. */
  readonly awaited?: string;
  /** The topic and text that the broker is to retain if the connection breaks. */
  readonly will?: readonly [string, string];
  start(): void;
  /** @throws BadMessage if the message is invalid. */
  hear(topic: string, text: string, isRetained?: boolean): void;
  /** Called at each connection after the first, in place of `retry`. */
  reconnect?(): void;
  /** Called when the role ends, while it can still send. */
  stop?(): Promise<void>;
  /** Called after a batch of messages. */
  flush?(): void;
  /** Sends again whatever may still be needed. */
  retry(): void;
}
