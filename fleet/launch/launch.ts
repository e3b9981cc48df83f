// A whole fleet on one machine: a broker, the accountant and the other roles, with nothing left behind.
import { randomBytes } from "node:crypto";
import { scoped, type Own } from "../../models/io/scope.js";
import { warn } from "../../models/io/warn.js";
import type { Simulation } from "../../models/simulation/setup.js";
import { startBroker } from "../mqtt/broker.js";
import type { Connection } from "../mqtt/host.js";
import { Children } from "./children.js";
import type { Role } from "./roles.js";

export interface LaunchOptions extends Partial<Omit<Connection, "warn" | "signal" | "patient">> {
  /** A name or a file. */
  readonly mechanism: string;
  readonly folder: string;
  readonly ledger: string;
  readonly processes?: number;
  /** Seconds without progress after which the run is given up. */
  readonly timeout: number;
  /** Ends the run. The launcher aborts it too: with a child's error, or with `timeout`. */
  readonly ending: AbortController;
  readonly onProgress: (counting: string, done: number, total: number) => void;
}

export interface Launch {
  /** For this process's own link. */
  readonly connection: Connection;
  /** Starts the accountant and these roles, by name, and gives each one's result. */
  readonly start: <Result>(roles: readonly (readonly [string, Role])[]) => Promise<Result>[];
  /** Kills a role, which is then started again. */
  readonly kill: (name: string) => void;
  /** Reports progress, which puts off the time-out. */
  readonly advance: LaunchOptions["onProgress"];
}

/**
 * Lets `observe` start the roles and follow the run. Then closes what `observe` opened, the roles and the broker, in
 * that order.
 */
export const launch = <T>(
  { mechanism }: Pick<Simulation, "mechanism">,
  options: LaunchOptions & { readonly retry: number },
  observe: (launch: Launch, own: Own) => Promise<T>,
): Promise<T> =>
  scoped(async (own) => {
    const { site = `live-${randomBytes(6).toString("hex")}`, retry, drop, seed, ledger, ending } = options;
    const connection = { broker: options.broker ?? own(await startBroker()).url, site, retry, drop, seed };
    const children = own(new Children(ending, warn));
    const watchdog = setTimeout(() => ending.abort("timeout"), options.timeout * 1000);
    own({ close: () => clearTimeout(watchdog) });
    const startOne = <Result>([name, role]: readonly [string, Role]): Promise<Result> =>
      children.start(name, { ...role, connection: { ...connection, patient: true } });
    const start: Launch["start"] = (roles) => {
      void startOne(["accountant", { accountant: { ledger, mechanism: mechanism?.name ?? "sparcas" } }]);
      return roles.map((role) => startOne(role));
    };
    const advance: Launch["advance"] = (...progress) => {
      watchdog.refresh();
      options.onProgress(...progress);
    };
    const result = await observe(
      {
        connection: { ...connection, warn, signal: ending.signal },
        start,
        advance,
        kill: (name) => children.kill(name),
      },
      own,
    );
    if (ending.signal.reason instanceof Error) throw ending.signal.reason;
    return result;
  });

/** Deals items out to at most `count` processes. */
export const dealt = <T>(items: readonly T[], count: number): T[][] =>
  items.slice(0, count).map((_, part) => items.filter((_, i) => i % count === part));
