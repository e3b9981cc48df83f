import { afterEach, expect, test, vi } from "vitest";
import { AsBuiltManager } from "../../fleet/vda5050/as-built/manager.js";
import { Traffic } from "../../fleet/vda5050/as-built/traffic.js";
import { explore } from "../fleet/vda5050/as-built/schedules.js";

afterEach(() => vi.restoreAllMocks());

test("40 more schedules of faults as built cause no clash, lose no job, and book no payment twice", () =>
  explore(40, 2));

test("the search finds the fault if a vehicle counts as arrived before it says so", async () => {
  const { release } = Traffic.prototype;
  vi.spyOn(Traffic.prototype, "release").mockImplementation(function (driver) {
    const { edges } = this.wayOf(driver);
    if (edges.length > 0 && driver.saved.order?.to === driver.saved.order?.at + edges.length)
      this.arrive(driver, 0);
    release.call(this, driver);
  });
  await expect(explore(4, 1)).rejects.toMatchObject({
    cause: { actual: expect.arrayContaining([expect.stringMatching(/should be on/)]) },
  });
});

test("the search finds the loss if the journal leaves out the open jobs", async () => {
  const { get } = Object.getOwnPropertyDescriptor(AsBuiltManager.prototype, "saved");
  vi.spyOn(AsBuiltManager.prototype, "saved", "get").mockImplementation(function () {
    const saved = get.call(this);
    return { ...saved, vehicles: saved.vehicles.map((it) => ({ ...it, jobs: it.jobs.slice(0, 1) })) };
  });
  await expect(explore(4, 1)).rejects.toMatchObject({
    cause: { actual: expect.arrayContaining([expect.objectContaining({ status: "accepted" })]) },
  });
});
