import type { SiteController } from "../../../models/as-built/control/controller.js";
import type { nodeFinder } from "../../../models/layouts/robot-jobs.js";
import type { Closures } from "./closures.js";
import type { Deployment } from "./deployment.js";
import type { LedgerQueue } from "./ledger-queue.js";
import type { Locator } from "./locator.js";
import type { Owners } from "./owners.js";
import type { Pauses } from "./pauses.js";
import type { VehicleRegistry } from "./registry.js";
import type { Removals } from "./removals.js";
import type { Stalls } from "./stalls.js";
import type { Stops } from "./stops.js";
import type { Channel } from "./vehicle.js";

export interface ManagerParts {
  readonly deployment: Deployment;
  readonly channel: Channel;
  readonly registry: VehicleRegistry;
  readonly controller: SiteController;
  readonly locator: Locator;
  readonly owners: Owners;
  readonly ledger: LedgerQueue;
  readonly closures: Closures;
  readonly pauses: Pauses;
  readonly stops: Stops;
  readonly stalls: Stalls;
  readonly removals: Removals;
  readonly findNodes: ReturnType<typeof nodeFinder>;
}
