import { afterEach, expect, test, vi } from "vitest";
import { AsBuiltManager } from "../../fleet/vda5050/as-built/manager.js";
import { Locator } from "../../fleet/vda5050/as-built/locator.js";
import { explore } from "../fleet/vda5050/as-built/schedules.js";

afterEach(() => vi.restoreAllMocks());

test("no schedule of faults causes a clash, loses a job, or books a payment twice", () => explore(3, 1));

test("40 more schedules of faults as built cause no clash, lose no job, and book no payment twice", () =>
  explore(40, 2));

test("the search finds the fault if a vehicle counts as arrived before it says so", async () => {
  const { follow } = Locator.prototype;
  vi.spyOn(Locator.prototype, "follow").mockImplementation(function (vehicle, ...rest) {
    follow.call(this, vehicle, ...rest);
    const { order } = vehicle.saved;
    const { length } = this.wayOf(vehicle).edges;
    if (length > 0 && order?.to === order?.at + length) this.arrive(vehicle, 0);
  });
  await expect(explore(4, 1)).rejects.toMatchObject({
    cause: { actual: expect.arrayContaining([expect.stringMatching(/should be on|both hold/)]) },
  });
});

test("the search finds the loss if the journal leaves out the open jobs", async () => {
  const { get } = Object.getOwnPropertyDescriptor(AsBuiltManager.prototype, "saved");
  vi.spyOn(AsBuiltManager.prototype, "saved", "get").mockImplementation(function () {
    const saved = get.call(this);
    const vehicles = saved.controller.vehicles.map((it) => ({ ...it, open: it.open.slice(0, 1) }));
    return { ...saved, controller: { ...saved.controller, vehicles } };
  });
  await expect(explore(4, 1)).rejects.toMatchObject({
    cause: { actual: expect.arrayContaining([expect.objectContaining({ status: "accepted" })]) },
  });
});
