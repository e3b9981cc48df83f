// The one place that loads rosnodejs. A process can be one ROS node.
import type { EventEmitter } from "node:events";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../models/io/input-error.js";
import { scoped } from "../../models/io/scope.js";
import { temporaryFolder } from "../../models/io/temporary-folder.js";
import { copyDefinitions, type Installation } from "./installation.js";

/** What we use of rosnodejs, which ships no types. */
interface Library {
  initNode(name: string, options: object): Promise<Handle>;
  once(event: "shutdown", listener: () => void): void;
  shutdown(): Promise<unknown>;
  log: Record<"rootLogger", Logger> & { loggerMap: Record<string, Logger> };
}

interface Logger {
  clearStreams(): void;
}

interface Handle {
  advertise(topic: string, type: string, options: object): { publish(message: object): void };
  subscribe(topic: string, type: string, listener: (message: unknown) => void, options: object): EventEmitter;
  getParam(name: string): Promise<unknown>;
  getSystemState(): Promise<{ publishers: Partial<Record<string, string[]>> }>;
}

/** No queue and no delay: a message is on the socket when `publish` returns, so even an exit handler can send. */
const AT_ONCE = { throttleMs: -1, tcpNoDelay: true };
const JOIN_PATIENCE_MS = 30_000;
const LEAVE_PATIENCE_MS = 1500;

export class RosNode {
  private constructor(
    private readonly library: Library,
    private readonly handle: Handle,
  ) {}

  static join(ros: Installation, name: string): Promise<RosNode> {
    return scoped(async (own) => {
      const folder = temporaryFolder(own, "sparcas-ros-");
      copyDefinitions(ros, folder);
      // rosnodejs takes these from the environment alone.
      process.env.ROS_PACKAGE_PATH = process.env.CMAKE_PREFIX_PATH = folder;
      const library = createRequire(import.meta.url)(ros.library) as Library;
      // It logs to standard output, which is for results.
      for (const logger of [library.log.rootLogger, ...Object.values(library.log.loggerMap)])
        logger.clearStreams();
      const ours = process.listeners("SIGINT");
      const joining = library.initNode(name, {
        rosMasterUri: ros.master,
        timeout: JOIN_PATIENCE_MS,
        onTheFly: true,
        notime: true,
        logging: { skipRosLogging: true },
      });
      // The Ctrl-C handler of rosnodejs would close cmd_vel before the stop command is published there.
      for (const listener of process.listeners("SIGINT"))
        if (!ours.includes(listener)) process.off("SIGINT", listener);
      const handle = await joining.catch((error: Error) => {
        throw new InputError(`cannot join the ROS master at ${ros.master}: ${error.message}`);
      });
      return new RosNode(library, handle);
    });
  }

  advertise(topic: string, type: string): (message: object) => void {
    const publisher = this.handle.advertise(topic, type, { ...AT_ONCE });
    return (message) => publisher.publish(message);
  }

  /** `onFault` is told of a message that cannot be read, or that `hear` throws on. */
  subscribe(
    topic: string,
    type: string,
    hear: (message: unknown) => void,
    onFault: (why: string) => void,
  ): void {
    this.handle
      .subscribe(topic, type, hear, { ...AT_ONCE })
      .on("error", (error: Error) => onFault(error.message));
  }

  async usesSimTime(): Promise<boolean> {
    return (await this.handle.getParam("/use_sim_time").catch(() => false)) === true;
  }

  /** Whether a running node publishes there. The master goes on listing one that was killed. */
  async isPublished(topic: string, type: string): Promise<boolean> {
    if (!(await this.handle.getSystemState()).publishers[topic]?.length) return false;
    const subscriber = this.handle.subscribe(topic, type, () => undefined, {});
    const connected = new Promise<boolean>((done) => subscriber.on("connection", () => done(true)));
    return Promise.race([connected, sleep(3000, false)]);
  }

  /** Called while the node can still publish: on `close`, on exit, and when the master or a user ends the node. */
  onEnd(listener: () => void): void {
    this.library.once("shutdown", listener);
  }

  async close(): Promise<void> {
    await Promise.race([this.library.shutdown(), sleep(LEAVE_PATIENCE_MS, undefined, { ref: false })]);
  }
}
