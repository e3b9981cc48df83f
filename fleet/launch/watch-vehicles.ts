import { parseJson } from "../../models/io/decode.js";
import { InputError } from "../../models/io/input-error.js";
import type { Own } from "../../models/io/scope.js";
import type { Connection } from "../mqtt/host.js";
import { Link } from "../mqtt/link.js";
import type { Body } from "../vda5050/bodies.js";
import type { ClashMonitor } from "../vda5050/clash-monitor.js";
import type { Dialect } from "../vda5050/dialect.js";
import { Messages } from "../vda5050/messages.js";
import type { State } from "../vda5050/state.js";

export interface Watch {
  readonly monitor: ClashMonitor;
  /** Hears of a report by which a vehicle holds other nodes than before. */
  readonly onMove: (robot: number, state: State) => void;
  /** Further topics, each with what hears it. */
  readonly more?: ReadonlyMap<string, (text: string) => void>;
}

/** Shows the monitor each report of these vehicles, on a link that loses nothing. Resolves when it is connected. */
export function watchVehicles(
  own: Own,
  { broker, warn }: Connection,
  dialect: Dialect,
  bodies: readonly Body[],
  { monitor, onMove, more = new Map() }: Watch,
): Promise<void> {
  const messages = new Messages(dialect);
  const byTopic = new Map(bodies.map((body) => [messages.topic(body.agv, "state").slice(1), body]));
  const onMessage = (topic: string, text: string, isRetained: boolean): void => {
    const body = isRetained ? undefined : byTopic.get(topic);
    try {
      more.get(topic)?.(text);
      const state = body && messages.readState(body.agv, parseJson(text));
      if (state && monitor.see(body.robot, state)) onMove(body.robot, state);
    } catch (error) {
      // The managers warn of a bad message.
      if (!(error instanceof InputError)) throw error;
    }
  };
  const link = own(
    new Link({ broker, name: "recorder", onMessage, onConnect: () => monitor.forget(), warn }),
  );
  link.listen([...messages.wildcards(bodies.map(({ agv }) => agv)).map((it) => it.slice(1)), ...more.keys()]);
  return link.ready;
}
