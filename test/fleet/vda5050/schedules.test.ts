import { afterEach, expect, test, vi } from "vitest";
import { Dispatcher } from "../../../fleet/vda5050/dispatcher.js";
import { explore } from "./schedules.js";

afterEach(() => vi.restoreAllMocks());

test("the search finds the clash if a follower is released with its leader", async () => {
  vi.spyOn(Dispatcher.prototype, "follows").mockReturnValue(false);
  await expect(explore(8, 1)).rejects.toMatchObject({
    cause: { actual: expect.arrayContaining([expect.stringMatching(/both hold/)]) },
  });
});
