// Every way to plant one fault in a file of JavaScript.
import { parse } from "acorn";
import { fullAncestor } from "acorn-walk";

const OPERATORS = {
  "+": ["-"],
  "-": ["+"],
  "*": ["+"],
  "/": ["*"],
  "%": ["/"],
  ">>": ["<<"],
  "&": ["|"],
  "<": ["<=", ">"],
  "<=": ["<", ">="],
  ">": [">=", "<"],
  ">=": [">", "<="],
  "===": ["!=="],
  "!==": ["==="],
  "&&": ["||"],
  "||": ["&&"],
  "||=": ["="],
};
/** The same for the kernel's own arithmetic. */
const CALLS = { add: "subtract", subtract: "add", times: "add", divide: "times", and: "or", or: "and" };
/** Calls whose last two arguments can change places. */
const ORDERED = /^(atLeast|above|subtract|choose|either|implies)$/;
const LOOPS = /^(map|forEach|filter|find|findIndex|some|every|flatMap|reduce|indexOf|includes)$/;

const nameOf = (callee) => callee.property?.name ?? callee.name ?? "";

/** The changes to one node, each as [kind, part to replace, new text]. */
function* changesTo(node, text, lengths) {
  const { type, operator, callee } = node;
  if (operator in OPERATORS && node.left)
    for (const other of OPERATORS[operator])
      yield [
        "operator",
        node,
        `${other === "=" ? text(node.left) : `((${text(node.left)})`} ${other} (${text(node.right)})${other === "=" ? "" : ")"}`,
      ];
  if (type === "UnaryExpression" && operator === "!") yield ["operator", node, `!${text(node)}`];
  if (type === "Literal" && typeof node.value === "boolean") yield ["constant", node, `${!node.value}`];
  if (type === "Literal" && typeof node.value === "number")
    for (const step of [-1, 1]) yield ["constant", node, `(${node.value + step})`];
  if (type === "IfStatement") yield ["condition", node.test, "false"];
  if (type === "ForOfStatement")
    for (const length of lengths())
      yield ["loop", node.right, `[...(${text(node.right)})].slice(0, ${length})`];
  if (/^(For|While)Statement$/.test(type) && node.test) {
    const [head, rest] = [text({ ...node, end: node.test.start }), text({ ...node, start: node.test.end })];
    for (const length of lengths())
      yield ["loop", node, `{ let $n = 0; ${head}$n++ < ${length} && (${text(node.test)})${rest} }`];
  }
  if (type !== "CallExpression") return;
  const [name, args] = [nameOf(callee), node.arguments];
  if (callee.object && name in CALLS && args.length === 2) yield ["operator", callee.property, CALLS[name]];
  if (name === "not") yield ["operator", node, text(args[0])];
  if (ORDERED.test(name)) {
    const [a, b] = args.slice(-2);
    yield ["operator", { start: a.start, end: b.end }, `${text(b)}, ${text(a)}`];
  }
  if (name === "fold")
    for (const length of lengths()) yield ["loop", args[0], `Math.min(${text(args[0])}, ${length})`];
  if (callee.object && LOOPS.test(name))
    for (const length of lengths())
      yield [
        "loop",
        callee.object,
        `${text(callee.object)}${callee.optional ? "?" : ""}.slice(0, ${length})`,
      ];
}

/** `lengths()` gives the lengths at which to cut one loop short. */
export function mutantsOf(file, code, lengths) {
  const text = ({ start, end }) => code.slice(start, end);
  const mutants = [];
  fullAncestor(
    parse(code, { ecmaVersion: "latest", sourceType: "module", locations: true, preserveParens: true }),
    (node, _, path) => {
      // The words of an error are no part of an answer.
      if (path.some(({ type }) => type === "TemplateLiteral")) return;
      for (const [kind, part, replacement] of changesTo(node, text, lengths))
        mutants.push({
          file,
          kind,
          code: code.slice(0, part.start) + replacement + code.slice(part.end),
          name: `${file}:${node.loc.start.line}: ${text(part)} -> ${replacement}`.replace(/\s+/g, " "),
        });
    },
  );
  return mutants;
}
