// Most shapes are another shape with the robots renamed. Sorting a formula's operands by their role in it
// makes such formulas print alike, so each is solved once. A poor sort costs time, never soundness: only
// the operands of +, and, or are moved, and only identical texts are merged.
import type { Term } from "./terms.js";

/** A formula with its sums, conjunctions and disjunctions flattened. */
export interface Node {
  readonly term: Term;
  readonly args: Node[];
  /** Hashes of what is below the node, and of where it is used. */
  below: number;
  above: number;
}

const commutes = ({ op }: Term): boolean => op === "+" || op === "and" || op === "or";

function mix(a: number, b: number): number {
  const x = Math.imul(a ^ (a >>> 15) ^ Math.imul(b, 0x9e3779b1), 0x85ebca6b);
  return (x ^ (x >>> 13)) + 1;
}

function labelOf(term: Term): number {
  const text = term.op === "constant" ? String(term.value) : term.op === "unknown" ? term.kind : term.op;
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return hash;
}

/** All that can be reached from `roots`, operands first. A formula may be too deep for recursion. */
export function operandsFirst<T>(roots: readonly T[], operandsOf: (node: T) => readonly T[]): T[] {
  const done = new Set<T>();
  const path = [{ node: roots[0], operands: roots, next: 0 }];
  while (path.length > 0) {
    const top = path[path.length - 1];
    const node = top.operands[top.next++];
    if (node !== undefined && !done.has(node)) path.push({ node, operands: operandsOf(node), next: 0 });
    else if (node === undefined && path.pop() && path.length > 0) done.add(top.node);
  }
  return [...done];
}

/** A sum that is used twice would double with each level if it were always spelt out. */
const MOST_FLATTENED = 32;
/** A formula with more unknowns than this is not about one shape, so no other formula will print like it. */
const MOST_TOLD_APART = 32;

/** The statement's node, those of the facts that it leans on, and all nodes with operands first. */
function flatten(statement: Term): { root: Node; facts: Node[]; nodes: Node[] } {
  const nodes = new Map<Term, Node>();
  const nodeOf = (term: Term): Node => nodes.get(term) as Node;
  const wanted = new Set([statement]);
  const facts = new Set<Term>();
  for (const top of wanted)
    for (const term of operandsFirst([top], (it) => ("args" in it && !nodes.has(it) ? it.args : []))) {
      if (nodes.has(term)) continue;
      const args: Node[] = [];
      for (const operand of "args" in term ? term.args : []) {
        const arg = nodeOf(operand);
        if (operand.op === term.op && commutes(term) && arg.args.length < MOST_FLATTENED)
          args.push(...arg.args);
        else args.push(arg);
      }
      nodes.set(term, { term, args, below: labelOf(term), above: 0 });
      if (term.op === "unknown")
        for (const fact of term.facts) [wanted, facts].forEach((set) => set.add(fact));
    }
  const [root, factNodes] = [nodeOf(statement), [...facts].map(nodeOf)];
  return { root, facts: factNodes, nodes: operandsFirst([root, ...factNodes], ({ args }) => args) };
}

/** One round of colour refinement: each node learns what lies below it, then each leaf how it is used. */
function refine(root: Node, nodes: readonly Node[]): void {
  for (const node of nodes) {
    let operands = 0;
    if (commutes(node.term)) for (const arg of node.args) operands = (operands + mix(arg.below, 7)) | 0;
    else for (const arg of node.args) operands = mix(operands, arg.below);
    node.below = mix(node.below, node.args.length > 0 ? operands : node.above);
    node.above = node === root ? 1 : 0;
  }
  for (const { term, args, above, below } of nodes.toReversed())
    args.forEach((arg, i) => (arg.above = (arg.above + mix(mix(above, below), commutes(term) ? -1 : i)) | 0));
}

export function canonical(statement: Term): { root: Node; facts: Node[] } {
  const { root, facts, nodes } = flatten(statement);
  const unknowns = nodes.filter(({ term }) => term.op === "unknown");
  const byRole = (a: Node, b: Node): number => a.below - b.below;
  refine(root, nodes);
  // Unknowns with the same role are told apart one at a time, so that all their uses sort the same way.
  for (let round = 0; round <= unknowns.length && unknowns.length <= MOST_TOLD_APART; round++) {
    refine(root, nodes);
    refine(root, nodes);
    const twin = unknowns.sort(byRole).find((node, i) => node.below === unknowns[i + 1]?.below);
    if (!twin) break;
    twin.below++;
  }
  for (const node of nodes) if (commutes(node.term)) node.args.sort(byRole);
  return { root, facts: facts.sort(byRole) };
}
