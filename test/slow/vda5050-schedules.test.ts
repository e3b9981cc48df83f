import { test } from "vitest";
import { explore } from "../fleet/vda5050/schedules.js";

test("no schedule of faults causes a clash, or changes a move or a payment", () => explore(8, 1));

test("60 more schedules of faults cause no clash, and change no move or payment", () => explore(60, 2));
