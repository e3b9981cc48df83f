// Running a mechanism shows only the state that has had an effect so far. Its source shows the rest.
import { parse, type AnyNode, type Identifier, type Program } from "acorn";
import { fullAncestor } from "acorn-walk";
import { analyze } from "eslint-scope";
import { InputError } from "../input-error.js";

const MUTATORS = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear|next)$/;
const OUTSIDE = /^(Date|performance|process|globalThis|global|crypto|fetch|eval)$/;
const isFunction = ({ type }: AnyNode): boolean => /Function/.test(type);
const keyOf = (node: AnyNode): string =>
  node.type === "MemberExpression" && node.property.type === "Identifier" ? node.property.name : "";

function rootOf(node: AnyNode): AnyNode {
  return node.type === "MemberExpression" ? rootOf(node.object) : node;
}

/** What the node changes, if it changes something. */
function targetOf(node: AnyNode): AnyNode | undefined {
  if (node.type === "AssignmentExpression") return node.left;
  if (node.type === "UpdateExpression" || (node.type === "UnaryExpression" && node.operator === "delete"))
    return node.argument;
  // The arithmetic's own add takes two arguments, and a Set's takes one.
  const isSum = node.type === "CallExpression" && keyOf(node.callee) === "add" && node.arguments.length === 2;
  return node.type === "CallExpression" && !isSum && MUTATORS.test(keyOf(node.callee))
    ? node.callee
    : undefined;
}

/** For each use of a variable, the function or program that declares it; nothing for a global. */
function declarers(program: Program): Map<unknown, AnyNode | undefined> {
  const { scopes } = analyze(program as unknown as Parameters<typeof analyze>[0], {
    ecmaVersion: 2024,
    sourceType: "module",
  });
  const uses = scopes.flatMap(({ references }) => references);
  return new Map(
    uses.map(({ identifier, resolved }) => [
      identifier,
      resolved?.scope.variableScope.block as AnyNode | undefined,
    ]),
  );
}

/** Whether the function is written as the `plan`, `allocate` or `pay` of an object or class. */
function isMethod(parent: AnyNode | undefined): boolean {
  const isMember =
    parent?.type === "Property" ||
    parent?.type === "MethodDefinition" ||
    parent?.type === "PropertyDefinition";
  return isMember && /^(plan|allocate|pay)$/.test((parent.key as Identifier).name);
}

/**
 * Refuses a module whose functions write to something that outlives a call, read the outside world, or ask
 * what type a value has. Returns its numeric constants: the likeliest bids for it to treat specially.
 */
export function inspectSource(code: string, file: string): number[] {
  const program = parse(code, {
    ecmaVersion: "latest",
    sourceType: "module",
    ranges: true,
    locations: true,
    allowReturnOutsideFunction: true,
  });
  const declaredBy = declarers(program);
  const constants = new Set<number>();
  fullAncestor(program, (node, _, ancestors) => {
    const refuse = (why: string): never => {
      throw new InputError(`${file}, line ${node.loc?.start.line}: ${why}`);
    };
    if (node.type === "Literal" && typeof node.value === "number") constants.add(node.value);
    if (!ancestors.some(isFunction)) return;
    // A variable lasts no longer than a call if it is declared in a method, or in a helper outside any.
    const method = ancestors.findIndex((it, i) => isFunction(it) && isMethod(ancestors[i - 1]));
    const lasts = (root: AnyNode): boolean => {
      if (root.type === "ThisExpression") return method >= 0;
      return (
        root.type === "Identifier" &&
        !ancestors.slice(Math.max(1, method)).includes(declaredBy.get(root) as AnyNode)
      );
    };
    const target = targetOf(node);
    const root = target && rootOf(target);
    if (root && lasts(root))
      refuse(
        `the mechanism keeps state: it changes ${root.type === "Identifier" ? root.name : "this"}, which outlives the call`,
      );
    const name = node.type === "Identifier" && !declaredBy.get(node) ? node.name : "";
    if (OUTSIDE.test(name) || keyOf(node) === "random")
      refuse(`the mechanism is not pure: it uses ${name || "chance"}`);
    if (node.type === "UnaryExpression" && node.operator === "typeof")
      refuse("the mechanism uses typeof, so it could differ between integers and terms");
  });
  return [...constants];
}
