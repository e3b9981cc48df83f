import type { SiteController } from "../../../models/as-built/control/controller.js";
import type { BuiltFloor } from "../../../models/as-built/floor/floor.js";
import type { Saved } from "./saved.js";

/** The places and edges that are closed by vehicles which are not where the passing order has them. */
export class Obstacles {
  private readonly byName: Map<string, readonly number[]>;

  /** The controller's snapshot has the saved ones closed already. */
  constructor(
    private readonly floor: BuiltFloor,
    private readonly controller: SiteController,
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

  set(name: string, resources: readonly number[]): void {
    const old = this.of(name);
    if (String(old) === String(resources)) return;
    if (resources.length > 0) this.byName.set(name, resources);
    else this.byName.delete(name);
    const closed = new Set([...this.byName.values()].flat());
    const { length: places } = this.floor.places;
    for (const resource of [...resources, ...old])
      if (resource < places) this.controller.block(resource, closed.has(resource));
      else this.controller.close(resource - places, closed.has(resource));
  }
}
