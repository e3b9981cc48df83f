// REP 105 does not promise that odom starts at zero, so its frame is found from the first reading.
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as Schema from "effect/Schema";
import { robotName } from "../mqtt/wire.js";
import { robotFile } from "../robots/run-robot.js";
import { StateFile } from "../storage/state-file.js";
import type { Origin } from "./controller.js";
import { frameOf, type Pose } from "./pose.js";

const Kept = Schema.Struct({
  origin: Schema.optional(Schema.Struct({ x: Schema.Finite, y: Schema.Finite, yaw: Schema.Finite })),
});
type Kept = typeof Kept.Type;

export const originFile = (folder: string, id: number): string => join(folder, `${robotName(id)}.odom.jsonl`);

/**
 * Odom's frame for a trip that begins at `start`. It is kept beside the robot's state, since the first reading after
 * a restart is no longer from the dock.
 */
export function keptOrigin(folder: string, id: number, start: Pose, given?: Pose): Origin {
  const withFile = <T>(use: (file: StateFile<Kept>) => T): T => {
    const file = new StateFile(originFile(folder, id), "sparcas-odom-origin", Kept, true);
    try {
      return use(file);
    } finally {
      file.close();
    }
  };
  const kept = withFile((file): Kept => {
    // A trip that was begun without this file took odom to be zero on the dock.
    const old = existsSync(robotFile(folder, id)) ? (file.read() ?? { origin: start }) : {};
    file.write(old);
    return old;
  });
  const fromFirst = (first: Pose): Pose => {
    const origin = frameOf(start, first);
    withFile((file) => file.write({ origin }));
    return origin;
  };
  return given ?? kept.origin ?? fromFirst;
}
