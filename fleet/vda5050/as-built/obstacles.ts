import type { BuiltFloor } from "../../../models/as-built/floor/floor.js";
import type { Coordinator } from "../../../models/as-built/order/coordinator.js";
import type { Saved } from "./saved.js";

/** The places and edges that are closed by vehicles which are not where the passing order has them. */
export class Obstacles {
  private readonly byName: Map<string, readonly number[]>;

  /** The keeper's snapshot has the saved ones closed already. */
  constructor(
    private readonly floor: BuiltFloor,
    private readonly keeper: Coordinator,
    saved: Saved["obstacles"] = [],
  ) {
    this.byName = new Map(saved);
  }

  get all(): Saved["obstacles"] {
    return [...this.byName];
  }

  of(name: string): readonly number[] {
    return this.byName.get(name) ?? [];
  }

  /** Returns whether that is a change. */
  set(name: string, resources: readonly number[]): boolean {
    const old = this.of(name);
    if (String(old) === String(resources)) return false;
    if (resources.length > 0) this.byName.set(name, resources);
    else this.byName.delete(name);
    const closed = new Set([...this.byName.values()].flat());
    const { length: places } = this.floor.places;
    for (const resource of [...resources, ...old])
      if (resource < places) this.keeper.block(resource, closed.has(resource));
      else this.keeper.close(resource - places, closed.has(resource));
    return true;
  }
}
