// JavaScript lets no object notice `===` or `if`, and state may show only after a million calls. So a user's
// module is rewritten to tell a `Watch` of each such step, and the first breach is reported with its line.
import { parse, type AnyNode, type Function as FunctionNode } from "acorn";
import { fullAncestor } from "acorn-walk";
import { analyze } from "eslint-scope";
import { InputError } from "../io/input-error.js";
import { REMEDIES, type Use } from "./watch.js";

const MUTATORS = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear|next)$/;
const ASSIGNERS = /^(Object|Reflect)\.(assign|set|defineProperty|defineProperties|deleteProperty)$/;
const SEARCHES =
  /^(includes|indexOf|lastIndexOf|has|get|is|isInteger|isSafeInteger|isFinite|getPrototypeOf|isPrototypeOf)$/;
const TESTS = /^(some|every|filter|find|findIndex|findLast|findLastIndex)$/;
const OUTSIDE = /^(Date|performance|process|globalThis|global|crypto|fetch|eval)$/;

const keyOf = (node: AnyNode): string =>
  node.type === "MemberExpression" && node.property.type === "Identifier" ? node.property.name : "";

const nameOf = (node: AnyNode): string => (node.type === "Identifier" ? node.name : "");

const isNothing = (node: AnyNode): boolean =>
  nameOf(node) === "undefined" || (node.type === "Literal" && node.raw === "null");

/** The operands of a node that JavaScript itself looks at, and how. */
function looksAt(node: AnyNode): [Use, ...(AnyNode | null | undefined)[]] | undefined {
  if (node.type === "SwitchStatement") return ["compare", node.discriminant];
  if ("test" in node) return [node.type === "SwitchCase" ? "compare" : "branch", node.test];
  if (node.type === "LogicalExpression" && node.operator !== "??") return ["branch", node.left];
  if (node.type === "UnaryExpression" && node.operator === "!") return ["branch", node.argument];
  if (node.type === "CallExpression" && nameOf(node.callee) === "Boolean")
    return ["branch", ...node.arguments];
  if (node.type === "CallExpression" && SEARCHES.test(keyOf(node.callee)))
    return ["compare", ...node.arguments];
  if (node.type !== "BinaryExpression" || node.operator === "in" || [node.left, node.right].some(isNothing))
    return undefined;
  return [/^[=!]=/.test(node.operator) ? "compare" : "compute", node.left, node.right];
}

/** What a node assigns to or changes in place. */
function targetOf(node: AnyNode): AnyNode | undefined {
  if (node.type === "AssignmentExpression") return node.left;
  if (node.type === "UpdateExpression" || (node.type === "UnaryExpression" && node.operator === "delete"))
    return node.argument;
  return node.type === "CallExpression" && MUTATORS.test(keyOf(node.callee)) ? node.callee : undefined;
}

/** Returns the code with its watch calls, line for line; its numeric constants; and the names that it does not declare. */
export function instrument(
  code: string,
  file: string,
): { code: string; constants: number[]; free: string[] } {
  const program = parse(code, {
    ecmaVersion: "latest",
    sourceType: "module",
    ranges: true,
    locations: true,
    preserveParens: true,
    allowReturnOutsideFunction: true,
  });
  const { scopes } = analyze(program as unknown as Parameters<typeof analyze>[0], {
    ecmaVersion: 2024,
    sourceType: "module",
  });
  const references = scopes.flatMap((scope) => scope.references);
  const unresolved = references.filter(({ resolved }) => !resolved).map(({ identifier }) => identifier);
  const globals = new Set<unknown>(unresolved);
  const outerWrites = references.filter(
    (it) => it.isWrite() && it.resolved?.scope.variableScope !== it.from.variableScope,
  );

  // Inner nodes are visited first, so a later wrapping goes round an earlier one.
  const opening = new Map<number, string>();
  const closing = new Map<number, string>();
  const wrap = ({ start, end }: { start: number; end: number }, before: string, after: string): void => {
    opening.set(start, ` ${before}${opening.get(start) ?? ""}`);
    closing.set(end, `${closing.get(end) ?? ""}${after}`);
  };
  const closedOver = new Set<unknown>();
  const constants: number[] = [];

  fullAncestor(program, (node, _, ancestors) => {
    const where = `${file}, line ${node.loc?.start.line}`;
    const place = JSON.stringify(where);
    // Wrapping a link of `a?.b.c()` would end the short circuit there.
    const inChain = ancestors.some(({ type }) => type === "ChainExpression");
    if (node.type === "Literal" && typeof node.value === "number") constants.push(node.value);
    const isCall = node.type === "CallExpression" || node.type === "NewExpression";
    const outside =
      node.type === "Identifier" && globals.has(node) && OUTSIDE.test(node.name) ? node.name : "";
    if (isCall && nameOf(node.callee) === "Function" && globals.has(node.callee))
      throw new InputError(`${where}: the code makes a function from text, which cannot be watched`);
    if (outside || keyOf(node) === "random") {
      const cause = outside ? `${outside}; ${REMEDIES.outside}` : `chance; ${REMEDIES.chance}`;
      throw new InputError(`${where}: the code is not pure: it uses ${cause}`);
    }
    if (node.type === "ThrowStatement") wrap(node.argument, "$watch.thrown((", `), ${place})`);

    const [use, ...operands] = looksAt(node) ?? [];
    for (const operand of operands)
      if (operand && operand.type !== "SpreadElement")
        wrap(operand, "$watch.plain((", `), "${use}", ${place})`);
    if (node.type === "AssignmentExpression" && /^(&&|\|\|)=$/.test(node.operator) && nameOf(node.left))
      wrap(node, `($watch.plain(${nameOf(node.left)}, "branch", ${place}), `, ")");
    if (node.type === "CallExpression") {
      const [first] = node.arguments;
      if (TESTS.test(keyOf(node.callee)) && first && first.type !== "SpreadElement")
        wrap(first, "$watch.tested(", `, ${place})`);
      if (/^(require|jitiImport)$/.test(nameOf(node.callee))) wrap(node, "$watch.imported(", ")");
    }
    if (node.type === "UnaryExpression" && node.operator === "typeof" && !globals.has(node.argument))
      wrap(node.argument, "$watch.plain(", `, "compare", ${place})`);
    if (
      node.type === "CallExpression" &&
      node.callee.type === "MemberExpression" &&
      SEARCHES.test(keyOf(node.callee)) &&
      !inChain
    )
      wrap(node.callee.object, "$watch.searched(", `, ${place})`);

    if (
      node.type === "CallExpression" &&
      ASSIGNERS.test(code.slice(node.callee.start, node.callee.end)) &&
      node.arguments[0]?.type !== "SpreadElement"
    )
      for (const object of node.arguments.slice(0, 1))
        wrap(
          object,
          "$watch.change(",
          `, ${JSON.stringify(code.slice(object.start, object.end))}, ${place})`,
        );
    const target = targetOf(node);
    if (target?.type === "MemberExpression" && target.object.type !== "Super" && !inChain) {
      const name = JSON.stringify(code.slice(target.object.start, target.object.end));
      wrap(target.object, "$watch.change(", `, ${name}, ${place})`);
    } else if (target)
      for (const { identifier, resolved } of outerWrites) {
        const { start, name } = identifier as unknown as { start: number; name: string };
        if (start < target.start || start >= target.end) continue;
        const owner = resolved?.scope.variableScope.block as AnyNode | undefined;
        closedOver.add(owner);
        const lasts = owner && /Function/.test(owner.type) ? `$loaded${owner.start}` : "true";
        wrap(node, `($watch.assign(${lasts}, "${name}", ${place}), `, ")");
      }
    if (node.type === "CallExpression" && node.callee.type === "MemberExpression") {
      const { object } = node.callee;
      if (object.type === "Identifier" || (object.type !== "Super" && !inChain))
        wrap(object, "$watch.passed(", ")");
    }
    if (isCall)
      for (const it of node.arguments)
        wrap(it.type === "SpreadElement" ? it.argument : it, "$watch.passed(", ")");
    if (/^(Object|Array|New)Expression$/.test(node.type) || (node.type === "CallExpression" && !inChain))
      wrap(node, "$watch.made(", ")");

    if (closedOver.has(node) && /Function/.test(node.type)) {
      const { body } = node as FunctionNode;
      const note = `const $loaded${node.start} = $watch.loading;`;
      if (body.type === "BlockStatement") wrap({ start: body.start + 1, end: body.end }, note, "");
      else wrap(body, `{ ${note} return `, " }");
    }
  });

  let result = "";
  for (let i = 0; i <= code.length; i++)
    result += `${closing.get(i) ?? ""}${opening.get(i) ?? ""}${code.charAt(i)}`;
  return { code: result, constants, free: [...new Set(unresolved.map(({ name }) => name))] };
}
