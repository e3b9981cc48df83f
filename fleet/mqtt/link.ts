// One connection to an MQTT broker. Delivery is not guaranteed, so each role repeats the messages that matter.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Socket } from "node:net";
import { createSecureContext } from "node:tls";
import type { MqttClient } from "mqtt";
import { InputError } from "../../models/io/input-error.js";
import { onFile } from "../../models/io/text.js";
import { onceEach } from "../../models/io/warn.js";
import { few } from "../../models/math/lists.js";
import { seeded } from "../../models/math/random.js";

// An import would also scan its source for names, which doubles the time that it takes to load.
const mqtt = createRequire(import.meta.url)("mqtt") as typeof import("mqtt");

export const MAX_MESSAGE = 64 * 1024;
/** A vehicle's state lists every action since its last order, and the standard sets no limit to it or to a factsheet. */
export const MAX_STATE = 8 * 2 ** 20;
export const isVehicleState = (topic: string): boolean => /\/(state|factsheet)$/.test(topic);
const MOST_WARNINGS = 100;
/** A broker that has stopped reading must not fill this process with messages. */
const MAX_UNSENT = 4 * 2 ** 20;

export interface BrokerSettings {
  readonly url: string;
  readonly username?: string;
  readonly password?: string;
  /** In PEM form. */
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
}

/** How the client called `name` reaches a broker. Credentials come from the environment alone. */
export function brokerSettings(address: string, name: string, env = process.env): BrokerSettings {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (address.includes("@"))
    throw new InputError("--broker: give credentials in SPARCAS_MQTT_USERNAME and SPARCAS_MQTT_PASSWORD");
  if (!url?.hostname || !["mqtt:", "mqtts:"].includes(url.protocol) || url.pathname.length > 1 || url.search)
    throw new InputError(
      `--broker: expected mqtt://HOST[:PORT] or mqtts://HOST[:PORT], got ${JSON.stringify(address)}`,
    );
  const suffix = name.toUpperCase().replace(/\W/g, "_");
  const value = (what: string): string | undefined =>
    env[`SPARCAS_MQTT_${what}_${suffix}`] || env[`SPARCAS_MQTT_${what}`] || undefined;
  const [ca, cert, key] = ["CA", "CERT", "KEY"].map((what) => {
    const path = value(what);
    if (path && url.protocol !== "mqtts:")
      throw new InputError(
        `--broker: SPARCAS_MQTT_${what} is set, but mqtt:// has no TLS and would send all in clear; use mqtts://, or unset it`,
      );
    return path && onFile("read", `${path} (SPARCAS_MQTT_${what})`, () => readFileSync(path, "utf8"));
  });
  try {
    if (!cert !== !key) throw new Error("one is set without the other");
    if (cert) createSecureContext({ cert, key });
  } catch (error) {
    throw new InputError(`SPARCAS_MQTT_CERT and SPARCAS_MQTT_KEY: ${(error as Error).message}`);
  }
  const password = value("PASSWORD");
  const username = value("USERNAME") ?? (password && name);
  return { url: `${url.protocol}//${url.host}`, username, password, ca, cert, key };
}

export interface LinkOptions {
  readonly broker: string;
  /** Who connects, such as `robot-7`. It picks the credentials. */
  readonly name: string;
  /** Loses this share of the messages that arrive at QoS 0, drawn from `seed` and the name. */
  readonly drop?: number;
  readonly seed?: number;
  /** Whether to wait for a broker that cannot be reached at first. Refused credentials always fail. */
  readonly patient?: boolean;
  readonly will?: { readonly topic: string; readonly payload: string };
  readonly onMessage: (topic: string, text: string, isRetained: boolean) => void;
  /** Called at each connection, once the subscriptions have been asked for. */
  readonly onConnect?: () => void;
  readonly warn: (message: string) => void;
}

type Failure = Error & { readonly code?: string | number; readonly syscall?: string };

/** Whether trying again could help. MQTT's refusals have numbers, and those of TLS are no system calls. */
const isPassing = ({ code, syscall, message }: Failure): boolean =>
  syscall !== undefined || code === "ECONNRESET" || String(code) === "3" || /timeout/i.test(message);

export class Link {
  readonly counts = { sent: 0, received: 0, largest: 0 };
  /** Settles at the first connection, or with an `InputError`. */
  readonly ready: Promise<void>;
  private readonly client: MqttClient;
  private filters = new Set<string>();
  private readonly warnOnce: (message: string) => void;

  constructor(options: LinkOptions) {
    const { name, drop = 0, seed = 1, warn } = options;
    if (!(drop >= 0 && drop < 1))
      throw new InputError(`--drop: expected a share from 0 to below 1, such as 0.2, got ${drop}`);
    this.warnOnce = onceEach((message) => warn(`${name}: ${message}`), MOST_WARNINGS);
    const { url, ...credentials } = brokerSettings(options.broker, name);
    const random = seeded([...name].reduce((sum, char) => (sum * 31 + char.charCodeAt(0)) >>> 0, seed));
    const client = (this.client = mqtt.connect(url, {
      ...credentials,
      will: options.will && { ...options.will, qos: 1, retain: true },
      queueQoSZero: false,
      resubscribe: false,
      reconnectPeriod: 250,
      reconnectOnConnackError: true,
      connectTimeout: 10_000,
      keepalive: 30,
      // The cache of 65,536 small buffers costs more at the start than it ever saves here.
      writeCache: false,
    }));
    client.on("message", (topic, payload, { qos, retain }) => {
      if (drop > 0 && qos === 0 && random(2 ** 30) < drop * 2 ** 30) return;
      this.counts.received++;
      this.counts.largest = Math.max(this.counts.largest, payload.length);
      const limit = isVehicleState(topic) ? MAX_STATE : MAX_MESSAGE;
      if (payload.length <= limit) options.onMessage(topic, payload.toString(), retain);
      else this.warnOnce(`ignored a message on ${topic.slice(0, 200)} above the limit of ${limit} bytes`);
    });
    this.ready = new Promise((resolve, reject) => {
      let state: "new" | "waiting" | "up" | "lost" = "new";
      let refusal: string | undefined;
      const shared = process.env.SPARCAS_MQTT_USERNAME
        ? "; it may allow only one connection for each SPARCAS_MQTT_USERNAME"
        : "";
      const fail = (cause: string, mayPass: boolean): void => {
        if (state === "up") warn(`${name}: lost the broker at ${url}, and waits for it${shared}`);
        if (state === "lost" && !mayPass && cause !== refusal)
          warn(
            `${name}: cannot connect again to ${url} as ${credentials.username ?? name}: ${(refusal = cause)}`,
          );
        if (state === "up" || state === "lost") state = "lost";
        else if (options.patient && mayPass) {
          if (state === "new") warn(`${name}: waiting for the broker at ${url} (${cause})`);
          state = "waiting";
        } else {
          client.end(true);
          reject(new InputError(`cannot connect to ${url} as ${credentials.username ?? name}: ${cause}`));
        }
      };
      client.on("error", (error: Failure) => fail(error.message || String(error.code), isPassing(error)));
      client.on("close", () => client.disconnecting || fail("the connection was closed", true));
      client.on("connect", () => {
        [state, refusal] = ["up", undefined];
        // Nagle's algorithm is off: a peer waits for each message, so none may be delayed to fill a packet.
        if (client.stream instanceof Socket) client.stream.setNoDelay(true);
        this.subscribe([...this.filters]);
        options.onConnect?.();
        resolve();
      });
    });
  }

  get isConnected(): boolean {
    return this.client.connected && !this.client.disconnecting;
  }

  /** Sends at most once, unless it is to be retained, and not at all while the broker is away. */
  publish(topic: string, text: string, retain = false): void {
    if (!this.isConnected || this.client.stream.writableLength > MAX_UNSENT) return;
    this.counts.sent++;
    this.counts.largest = Math.max(this.counts.largest, Buffer.byteLength(text));
    this.client.publish(topic, text, { retain, qos: retain ? 1 : 0 });
  }

  /** Subscribes to these filters and to no others, now and after each reconnection. */
  listen(filters: Iterable<string>): void {
    const [old, wanted] = [this.filters, new Set(filters)];
    this.filters = wanted;
    if (!this.isConnected) return;
    const added = [...wanted].filter((filter) => !old.has(filter));
    const removed = [...old].filter((filter) => !wanted.has(filter));
    this.subscribe(added);
    if (removed.length > 0) this.client.unsubscribe(removed);
  }

  /** Lets what was published go out, but does not wait long for a broker that has stalled. */
  async close(): Promise<void> {
    const { client } = this;
    let timer: NodeJS.Timeout | undefined;
    await new Promise((done) => {
      timer = setTimeout(done, 500);
      client.end(!this.isConnected, done);
    });
    clearTimeout(timer);
    client.stream.destroy();
  }

  private subscribe(filters: string[]): void {
    if (filters.length === 0) return;
    // VDA 5050 has QoS 1 for `connection`, and 0 for all else (6.2).
    const wanted = filters.map((it) => [it, { qos: it.endsWith("/connection") ? 1 : 0 }] as const);
    this.client.subscribe(Object.fromEntries(wanted), (_error, _granted, answer) => {
      const refused = filters.filter((_, i) => Number(answer?.granted[i]) >= 0x80);
      if (refused.length > 0)
        this.warnOnce(`the broker refuses the subscription to ${few(refused, 3)}; see its ACL`);
    });
  }
}
