import { test } from "vitest";
import { explore } from "../fleet/vda5050/schedules.js";

test("60 more schedules of faults cause no clash, and change no move or payment", () => explore(60, 2));
