// An ESLint rule against cycles of imports, between files and between folders. The plugins for this leave out type
// imports, and the cycle between a folder and one inside it.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix, relative, sep } from "node:path";
import ts from "typescript";

/** Each relative import of a file, whether static, dynamic or of types alone, and where it stands in the text. */
const importsOf = (file, text) =>
  ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({
      target: posix.join(posix.dirname(file), fileName).replace(/\.js$/, ".ts"),
      pos,
    }));

/** An import as a link between two parts of the nearest folder that holds both ends. Its loose files are one part. */
function folderLink(...ends) {
  const [a, b] = ends.map((file) => file.split("/").slice(0, -1));
  let depth = 0;
  while (depth < a.length && a[depth] === b[depth]) depth++;
  return [a, b].map((path) => `${path.slice(0, depth + 1).join("/")}/${path.length > depth ? "" : "*"}`);
}

/** A shortest cycle through the link from `from` to `to`, if there is one. */
function cycleThrough(links, [from, to]) {
  const paths = new Map([[to, [from, to]]]);
  for (const [node, path] of paths)
    for (const [start, end] of links) if (start === node && !paths.has(end)) paths.set(end, [...path, end]);
  return from === to ? undefined : paths.get(from);
}

/** By path, so that a file is scanned again only when its text has changed. */
const scanned = new Map();

function linksOf(root, file) {
  const text = readFileSync(join(root, file), "utf8");
  if (scanned.get(file)?.text !== text)
    scanned.set(file, { text, links: importsOf(file, text).map(({ target }) => [file, target]) });
  return scanned.get(file).links;
}

/** The rule for the TypeScript files below these folders. */
export const noCycles = (folders) => ({
  create: (context) => ({
    Program() {
      const { cwd, filename, sourceCode } = context;
      const slashed = (path) => path.replaceAll(sep, "/");
      const file = slashed(relative(cwd, filename));
      const links = folders
        .filter((folder) => existsSync(join(cwd, folder)))
        .flatMap((folder) =>
          readdirSync(join(cwd, folder), { recursive: true }).map((name) => slashed(join(folder, name))),
        )
        .flatMap((other) => (other.endsWith(".ts") && other !== file ? linksOf(cwd, other) : []));
      const folderLinks = links.map((link) => folderLink(...link));
      for (const { target, pos } of importsOf(file, sourceCode.text)) {
        const cycle =
          cycleThrough(links, [file, target]) ?? cycleThrough(folderLinks, folderLink(file, target));
        if (cycle)
          context.report({
            loc: sourceCode.getLocFromIndex(pos),
            message: `This import is part of a cycle: ${cycle.join(" -> ")}`,
          });
      }
    },
  }),
});
