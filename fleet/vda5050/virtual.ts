import { join } from "node:path";
import { AgvController, type State } from "vda-5050-lib";
import { parseJson } from "../../models/io/decode.js";
import type { Point } from "../../models/math/geometry.js";
import { host, type Connection } from "../mqtt/host.js";
import { reading, type Machine, type Port } from "../mqtt/wire.js";
import type { Body } from "./bodies.js";
import { majorOf, type Dialect } from "./dialect.js";
import { inLibraryDialect, LIBRARY_VERSION, stateInVersion3, TrackAdapter } from "./library.js";
import { Messages, type Message } from "./messages.js";
import { PositionFile } from "./position-file.js";
import type { Fields } from "./version-3.js";
import { virtualFactsheet } from "./virtual-factsheet.js";

/** The instant actions that a manager sends. */
const INSTANT: readonly unknown[] = [
  "stateRequest",
  "factsheetRequest",
  "clearInstantActions",
  "cancelOrder",
  "startPause",
  "stopPause",
];

/** The library's own virtual AGV, on a connection of ours. */
export class VirtualAgv implements Machine {
  readonly progress = 0;
  readonly isDone = false;
  readonly will: Message;
  readonly controller: AgvController & Record<"switchOn" | "switchOff", () => Promise<void>>;
  private readonly messages: Messages;
  private readonly handlers = new Map<string, (message: object) => void>();
  private orderedAt = Infinity;

  /** @param onMove Hears of each move before any report tells of it. */
  constructor(
    private readonly body: Body,
    dialect: Dialect,
    private readonly port: Port,
    onMove: (position: Point) => void,
  ) {
    const { agv, mapId, position, speed, tickRate, timeLapse = 1 } = body;
    const { handlers } = this;
    const messages = (this.messages = new Messages(dialect));
    const major = majorOf(messages.dialectOf(agv));
    const connectionState = major === 3 ? "CONNECTION_BROKEN" : "CONNECTIONBROKEN";
    this.will = messages.write(agv, "connection", { connectionState });
    const spelled = (kind: string, content: object): object => {
      if (kind === "factsheet") return virtualFactsheet(major, speed);
      if (kind !== "state" || major < 3) return content;
      return stateInVersion3(content as Fields, ({ actionType }) => INSTANT.includes(actionType));
    };
    const isSilent = (): boolean => this.isSilent;
    class Controller extends AgvController {
      override subscribe: AgvController["subscribe"] = (kind, handler) => {
        handlers.set(messages.topic(agv, kind), handler as (message: object) => void);
        port.listen([...handlers.keys()]);
        return Promise.resolve(kind);
      };
      override publish: AgvController["publish"] = (kind, content, options) => {
        if (!isSilent())
          port.send(...messages.write(agv, kind, spelled(kind, content)), options?.retainMessage);
        return Promise.resolve(content as never);
      };
      switchOn = (): Promise<void> => super.onStarted();
      switchOff = (): Promise<void> => super.onStopping();

      protected override onStateChanged({ agvPosition }: Partial<State>): void {
        if (agvPosition) onMove({ x: agvPosition.x, y: agvPosition.y });
      }
    }
    const initialPosition = { mapId, ...position, theta: 0, lastNodeId: "" };
    this.controller = new Controller(
      { manufacturer: agv.manufacturer, serialNumber: agv.serialNumber },
      { interfaceName: "unused", vdaVersion: LIBRARY_VERSION, transport: { brokerUrl: "unused" } },
      { agvAdapterType: TrackAdapter, publishVisualizationInterval: 0 },
      {
        initialPosition,
        vehicleSpeed: speed / timeLapse,
        timeLapse,
        tickRate,
        fullBatteryReach: Number.MAX_SAFE_INTEGER,
      },
    );
  }

  private get isSilent(): boolean {
    const time = performance.now() - this.orderedAt;
    return this.body.silences?.some(({ from, to }) => time >= from && time < to) ?? false;
  }

  start(): void {
    void this.controller.switchOn();
  }

  reconnect(): void {
    this.port.send(...this.messages.write(this.body.agv, "connection", { connectionState: "ONLINE" }), true);
    this.controller.updatePartialState({}, true);
  }

  hear(topic: string, text: string): void {
    if (this.isSilent) return;
    if (topic.endsWith("/order")) this.orderedAt = Math.min(this.orderedAt, performance.now());
    this.handlers.get(topic)?.(inLibraryDialect(reading(() => parseJson(text))));
  }

  retry(): void {
    // A vehicle sends nothing again by itself. The manager asks for its state when it needs it.
  }

  stop(): Promise<void> {
    return this.controller.switchOff();
  }
}

/**
 * Runs a virtual AGV until the signal ends it, and returns where it then stands.
 * @param folder Keeps its position, and nothing else, through a kill: as with a real one, its order is lost.
 */
export async function runAgv(
  body: Body,
  dialect: Dialect,
  line: Connection,
  folder?: string,
): Promise<Point> {
  let { position } = body;
  await host(body.agv.serialNumber, line, (port, own) => {
    const name = `robot-${body.robot}.json`;
    const file = folder === undefined ? undefined : own(new PositionFile(join(folder, name), position));
    position = file?.found ?? position;
    return new VirtualAgv({ ...body, position }, dialect, port, (now) => {
      position = now;
      file?.write(now);
    });
  });
  return position;
}
