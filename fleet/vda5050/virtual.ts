import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { AgvController, VirtualAgvAdapter, type AgvId, type ClientOptions, type State } from "vda-5050-lib";
import { InputError } from "../../models/io/input-error.js";
import type { Connection } from "../mqtt/host.js";
import { brokerSettings } from "../mqtt/link.js";
import { seeded } from "../../models/math/random.js";
import type { Point } from "../../models/math/geometry.js";
import { agvName } from "./identities.js";
import type { Dialect } from "./messages.js";
import { PositionFile } from "./position-file.js";
import type { Roster } from "../floor/roster.js";

/** A virtual AGV. Lengths are in metres and speeds in metres a second. */
export interface Body {
  readonly robot: number;
  readonly agv: AgvId;
  readonly mapId: string;
  readonly position: Point;
  readonly speed: number;
  /** How often it moves a little, in a second. */
  readonly tickRate: number;
}

/** One on each job's start dock, at speeds from a third of `fastest` up to it. */
export function bodiesOf({ vehicles, floor }: Roster, fastest: number): Body[] {
  if (!(fastest > 0 && fastest <= 10_000))
    throw new InputError(`speed: expected metres a second, above 0 and up to 10000, got ${fastest}`);
  return vehicles.map(({ job, agv, path: [{ x, y }] }) => {
    const speed = fastest * (1 - ((job.id * 3) % 7) / 9);
    const tickRate = Math.max(5, Math.min(100, (4 * speed) / floor.stride));
    return { robot: job.id, agv, mapId: floor.mapId, position: { x, y }, speed, tickRate };
  });
}

/** A message that cannot be sent is lost, like any other. The library would leave the error unhandled. */
async function orLost<T>(send: () => Promise<T>): Promise<T> {
  try {
    return await send();
  } catch {
    return undefined as T;
  }
}

/**
 * The library's own virtual AGV.
 * @param onMove Hears of each move before any report tells of it.
 * @param loses Says whether the next message that arrives is lost.
 */
export function virtualAgv(
  body: Body,
  client: ClientOptions,
  onMove: (position: Point) => void,
  loses = (): boolean => false,
): AgvController {
  class Watched extends AgvController {
    override subscribe: AgvController["subscribe"] = (topic, handler) =>
      orLost(() => super.subscribe(topic, (...message) => loses() || handler(...message)));
    override publish: AgvController["publish"] = (topic, object, options) =>
      orLost(() => super.publish(topic, object, options));

    protected override onStateChanged({ agvPosition }: Partial<State>): void {
      if (agvPosition) onMove({ x: agvPosition.x, y: agvPosition.y });
    }
  }
  const { agv, mapId, position, speed: vehicleSpeed, tickRate } = body;
  const adapter = {
    initialPosition: { mapId, ...position, theta: 0, lastNodeId: "" },
    vehicleSpeed,
    tickRate,
  };
  return new Watched(
    agv,
    client,
    { agvAdapterType: VirtualAgvAdapter, publishVisualizationInterval: 0 },
    adapter,
  );
}

type Line = Pick<Connection, "broker" | "patient" | "warn" | "drop" | "seed"> & {
  readonly signal: AbortSignal;
};

/**
 * Runs a virtual AGV until the signal ends it, and returns where it then stands.
 * @param folder Keeps its position, and nothing else, through a kill: as with a real one, its order is lost.
 */
export async function runAgv(body: Body, dialect: Dialect, line: Line, folder?: string): Promise<Point> {
  const { url, username, password, ...tlsOptions } = brokerSettings(line.broker, body.agv.serialNumber);
  const transport = { brokerUrl: url, username, password, tlsOptions, reconnectPeriod: 250 };
  const file =
    folder === undefined
      ? undefined
      : new PositionFile(join(folder, `robot-${body.robot}.json`), body.position);
  try {
    let position = file?.found ?? body.position;
    const onMove = (now: Point): void => {
      position = now;
      file?.write(now);
    };
    const random = seeded(((line.seed ?? 1) + body.robot) % 2 ** 32);
    const loses = (): boolean => random(2 ** 30) < (line.drop ?? 0) * 2 ** 30;
    const agv = virtualAgv({ ...body, position }, { ...dialect, transport }, onMove, loses);
    for (let tries = 0; !line.signal.aborted; tries++) {
      const failure = await agv.start().then(
        () => undefined,
        (error?: NodeJS.ErrnoException) => error ?? { message: "the connection was closed", syscall: "read" },
      );
      if (!failure) break;
      if (!line.patient || !failure.syscall)
        throw new InputError(
          `cannot connect to ${url} as ${username ?? agvName(body.agv)}: ${failure.message}`,
        );
      if (tries === 0)
        line.warn(`${agvName(body.agv)}: waiting for the broker at ${url} (${failure.message})`);
      await sleep(250);
    }
    if (!line.signal.aborted) await new Promise((done) => line.signal.addEventListener("abort", done));
    // The library waits for ever to say goodbye to a broker that has gone.
    await Promise.race([agv.stop(), sleep(500, undefined, { ref: false })]);
    return position;
  } finally {
    file?.close();
  }
}
