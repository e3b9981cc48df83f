// Running code on unknowns shows one path through it. So the text of the rules is read too, to see that it has no other.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { parse, type AnyNode, type Program } from "acorn";
import { full } from "acorn-walk";
import { analyze } from "eslint-scope";
import type { Check } from "./check.js";

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

/** No operator, branch, loop, assignment or default value. */
const STRAIGHT = words(`Program ImportDeclaration ImportSpecifier ExportNamedDeclaration VariableDeclaration
  VariableDeclarator FunctionDeclaration ArrowFunctionExpression BlockStatement ReturnStatement CallExpression
  MemberExpression ObjectExpression ArrayExpression ObjectPattern ArrayPattern Property Identifier Literal`);
/** The members that numbers and unknowns both lack, and that the table and the lemmas both supply. */
const MEMBERS =
  words(`zero whole add subtract atLeast choose truth not and or routeOf joins everyIndex everyConflict
  everyStayOn everyChange legAt last reached released edge place turn robot index end from until ends isAhead isOver`);
const IMPORTS = words("above equal implies either");
/** None of these rounds a number or takes its remainder, as `|`, `%` and `Math` can. */
const TABLE_OPERATORS = words("=== !== < <= > >= && || ?? ! = + - ++ in void");
const TABLE_GLOBALS = words("undefined Array Map Number RangeError");

function programOf(file: string): Program {
  const text = readFileSync(createRequire(import.meta.url).resolve(`#dist/kernel/${file}.js`), "utf8");
  return parse(text, { ecmaVersion: "latest", sourceType: "module", ranges: true });
}

function nodesOf(program: Program): AnyNode[] {
  const nodes: AnyNode[] = [];
  full(program, (node) => nodes.push(node));
  return nodes;
}

const isIn = (names: ReadonlySet<string>, node: AnyNode): boolean =>
  node.type === "Identifier" && names.has(node.name);

/** A loop that is cut short needs a number to stop at. */
const hasNoBound = (node: AnyNode): boolean =>
  node.type !== "Literal" || typeof node.value !== "number" || node.value === 0 || node.value === 1;

const hasExactOperator = (node: AnyNode): boolean =>
  !("operator" in node) || TABLE_OPERATORS.has(node.operator);

function isStraight(node: AnyNode): boolean {
  if (!STRAIGHT.has(node.type)) return false;
  if (node.type === "Identifier") return node.name !== "arguments";
  if (node.type === "MemberExpression") return !node.computed && isIn(MEMBERS, node.property);
  if (node.type === "ObjectPattern" || node.type === "ObjectExpression")
    return node.properties.every((it) => it.type === "Property" && !it.computed && isIn(MEMBERS, it.key));
  if (node.type === "ImportDeclaration")
    return (
      node.source.value === "./scalars.js" &&
      node.specifiers.every((it) => it.type === "ImportSpecifier" && isIn(IMPORTS, it.imported))
    );
  return (
    node.type !== "Literal" ||
    typeof node.value === "boolean" ||
    node.value === "./scalars.js" ||
    node.value === 0 ||
    node.value === 1
  );
}

function globalsOf(program: Program): string[] {
  const { globalScope } = analyze(program as unknown as Parameters<typeof analyze>[0], {
    ecmaVersion: 2024,
    sourceType: "module",
  });
  if (!globalScope) throw new TypeError("expected a module");
  return globalScope.through.map(({ identifier }) => identifier.name);
}

/** By a global, such as `isNaN`, the code could tell a number from an unknown. */
const isClosed = (program: Program): boolean =>
  globalsOf(program).length === 0 && nodesOf(program).every(isStraight);

const keepsNumbers = (program: Program): boolean =>
  globalsOf(program).every((name) => TABLE_GLOBALS.has(name)) &&
  nodesOf(program).every((node) => hasNoBound(node) && hasExactOperator(node));

export const sourceChecks: readonly Check[] = [
  [
    "kernel/passing-order.ts has no branch or loop, and computes only through the arithmetic",
    () => isClosed(programOf("passing-order")),
  ],
  [
    "the source of the order table and of the kernel's fold has no number that could limit a list's length, and nothing that rounds",
    () => ["mutable-order-table", "loops"].map(programOf).every(keepsNumbers),
  ],
];
