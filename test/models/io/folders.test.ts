import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, utimesSync } from "node:fs";
import { basename, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { writeWhole } from "../../../cli/shared/files.js";
import { lock } from "../../../fleet/storage/lock.js";
import { makeFolder } from "../../../models/io/folders.js";
import { causeOf } from "../../../models/io/system-error.js";
import { temporaryFolder } from "../../../models/io/temporary-folder.js";
import { readText } from "../../../models/io/text.js";
import { scratch } from "../../support/command.js";

const dead = spawnSync("true").pid;
const empty = (names) => Object.fromEntries(names.map((name) => [name, ""]));
const own = (resource) => resource;
afterEach(() => vi.unstubAllEnvs());

test("an output's next run clears the parts that a kill left, and no other file", () => {
  const kept = [`other.${dead}.part`, `out.${process.ppid}.part`, "out.x.part"];
  const folder = scratch(empty([...kept, `out.${dead}.part`, `out.${process.pid}.part`]));
  writeWhole(join(folder, "out"), [], (write) => write("new"));
  expect(readdirSync(folder).sort()).toEqual([...kept, "out"].sort());
});

test("a lock's next holder clears all that a kill left round it", () => {
  const stale = {
    "f.lock": `${dead} 1`,
    "f.lock.lock": `${dead} 1`,
    ...empty(["f", "f.part", `f.lock.${dead}`, `f.lock.lock.${dead}`]),
  };
  const folder = scratch(stale);
  lock(join(folder, "f"))();
  expect(readdirSync(folder)).toEqual(["f"]);
});

test("a new temporary folder clears those of killed processes, and keeps those that may be in use", () => {
  const root = scratch();
  vi.stubEnv("TMPDIR", root);
  const first = basename(temporaryFolder(own, "sparcas-live-"));
  const [killed, foreign, old] = [
    first.replace(`${process.pid}`, dead),
    `sparcas-ros-${dead}-000000-abcdef`,
    `sparcas-ros-${dead}-000000-ghijkl`,
  ];
  for (const name of [killed, foreign, old]) mkdirSync(join(root, name));
  utimesSync(join(root, old), 0, 0);
  const second = basename(temporaryFolder(own, "sparcas-live-"));
  expect(readdirSync(root).sort()).toEqual([first, second, foreign].sort());
});

test.skipIf(!existsSync("/proc/self"))("a folder that takes no new file is called read-only", () => {
  for (const path of ["/proc", "/proc/a/b"])
    expect(() => makeFolder(path)).toThrow(
      /^cannot write \/proc.*: (the folder \/proc is read-only|permission denied)$/,
    );
  vi.stubEnv("TMPDIR", "/proc");
  expect(() => temporaryFolder(own, "sparcas-live-")).toThrow(
    /^cannot make a temporary folder in \/proc: .*set TMPDIR/,
  );
  expect(causeOf({ code: "EROFS" })).toBe("the file system is read-only");
});

test.each([
  ["PK\x03\x04...xl/workbook.xml", "a spreadsheet's workbook; save the sheet as CSV"],
  ["\xd0\xcf\x11\xe0", "a spreadsheet's workbook"],
  ["PK\x03\x04...site.json", "a ZIP archive"],
  ["\x1f\x8b\x08", "compressed with gzip"],
  ["\x89PNG", "a picture"],
])("a file that starts with %j is no text", (bytes, kind) =>
  expect(() => readText(join(scratch({ f: Buffer.from(bytes, "latin1") }), "f"), 1)).toThrow(
    `f: it is ${kind}`,
  ),
);

test.skipIf(!existsSync("/dev/zero"))("an endless input is read only as far as the limit", () =>
  expect(() => readText("/dev/zero", 1)).toThrow("larger than the limit of 1 MB"),
);
