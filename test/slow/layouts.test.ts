import { expect, test } from "vitest";
import { scratch, sparcas } from "../support/command.js";
import { read } from "../support/transcripts.js";

test.concurrent(
  "a gridlock that verify finds on a layout replays with the command that it prints",
  async () => {
    const cwd = scratch({ site: read("examples/site.lif.json") });
    const found = await sparcas(
      "verify paper --layout site --cell-size 2 --claim gridlock-free --runs 20 --save out",
      { cwd },
    );
    expect(found.code).toBe(1);
    const replay = await sparcas(/sparcas (simulate .*)/.exec(found.stdout)[1], { cwd });
    expect([replay.code, replay.stdout]).toEqual([1, expect.stringContaining("gridlock")]);
  },
);
