import { constants, copyFileSync, lstatSync, readdirSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { counted } from "../../models/io/figure.js";
import { createFolders } from "../../models/io/folders.js";
import { InputError } from "../../models/io/input-error.js";
import { onFile } from "../../models/io/text.js";
import { visible } from "../../models/io/warn.js";
import { Exit } from "../shared/exit.js";

const SOURCE = join(dirname(createRequire(import.meta.url).resolve("sparcas/package.json")), "examples");

export function copyExamples({ dir, json }: { dir: string; json?: boolean }): Exit {
  if (dir === "") throw new InputError("expected the name of a folder, got an empty one");
  const names = readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(SOURCE, name)).isFile())
    .sort();
  const copied: string[] = [];
  const kept: string[] = [];
  for (const name of names) {
    const path = join(dir, name);
    onFile("write", path, () => {
      createFolders(dirname(path));
      if (lstatSync(path, { throwIfNoEntry: false })) return kept.push(path);
      copyFileSync(join(SOURCE, name), path, constants.COPYFILE_EXCL);
      return copied.push(path);
    });
  }
  const rest = kept.length > 0 ? `, and kept ${kept.length} that it had already` : "";
  console.log(
    json
      ? JSON.stringify({ copied, kept })
      : `copied ${counted(copied.length, "file")} into ${visible(dir)}${rest}`,
  );
  return Exit.held;
}
