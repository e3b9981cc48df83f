import { expect, onTestFinished, test, vi } from "vitest";
import { watchStalls } from "../../../fleet/mqtt/timers.js";

test("a stalled role says each reason once, up to a limit, and afresh after it has got on", () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const machine = { progress: 0, reasons: ["a"] };
  const said = [];
  const watch = { afterMs: 5000, most: 2, reasons: ({ reasons }) => reasons };
  const watching = watchStalls(machine, watch, (text) => said.push(text));
  const after = (ms, change) => (Object.assign(machine, change), vi.advanceTimersByTime(ms), said.join(""));
  expect(after(4900)).toBe("");
  expect(after(2000)).toBe("a");
  expect(after(2000, { reasons: ["a", "b", "c"] })).toBe("ab");
  expect(after(4900, { progress: 1 })).toBe("ab");
  expect(after(2000)).toBe("abab");
  watching.close();
  expect(after(9000, { progress: 2 })).toBe("abab");
});
