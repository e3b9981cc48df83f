// One Z3 on its own thread. It answers the queries in the order they come.
import { parentPort, workerData } from "node:worker_threads";
import { init, Z3_error_code, Z3_lbool, type Z3_context, type Z3_solver } from "z3-solver";
import type { Answer, SolverRequest, TimedAnswer } from "./solver.js";
import { cacheTableReads } from "./wasm-table.js";
import { startingFrom, type Z3Data } from "./z3-module.js";

cacheTableReads();
const { z3 } = workerData as Z3Data;
const api = await init(z3 && startingFrom(z3));
const { Z3 } = api;
// The wrapper's own solver_check starts a further thread for each call.
const em = api.em as { _Z3_solver_check(context: Z3_context, solver: Z3_solver): Z3_lbool };
const context = Z3.mk_context_rc(Z3.mk_config());

function modelOf(solver: Z3_solver): Record<string, string> {
  const model = Z3.solver_get_model(context, solver);
  Z3.model_inc_ref(context, model);
  const values: Record<string, string> = {};
  for (let i = 0; i < Z3.model_get_num_consts(context, model); i++) {
    const constant = Z3.model_get_const_decl(context, model, i);
    const name = Z3.get_symbol_string(context, Z3.get_decl_name(context, constant));
    const value = Z3.model_get_const_interp(context, model, constant);
    if (value) values[name] = Z3.ast_to_string(context, value).replace(/^\(- (\d+)\)$/, "-$1");
  }
  Z3.model_dec_ref(context, model);
  return values;
}

function answer(text: string): Answer {
  // The older simplex solver is twice as fast on our linear queries, and too weak for the others.
  Z3.global_param_set("smt.arith.solver", text.includes("QF_NIA") ? "6" : "2");
  const solver = Z3.mk_simple_solver(context);
  Z3.solver_inc_ref(context, solver);
  try {
    Z3.solver_from_string(context, solver, text);
    const error = Z3.get_error_code(context);
    if (error !== Z3_error_code.Z3_OK) return { status: "unknown", reason: Z3.get_error_msg(context, error) };
    const result = em._Z3_solver_check(context, solver);
    if (result === Z3_lbool.Z3_L_FALSE) return { status: "unsat" };
    if (result === Z3_lbool.Z3_L_TRUE) return { status: "sat", model: modelOf(solver) };
    return { status: "unknown", reason: `Z3 gave up: ${Z3.solver_get_reason_unknown(context, solver)}` };
  } finally {
    Z3.solver_dec_ref(context, solver);
  }
}

const send = (message: TimedAnswer | "ready"): void => parentPort?.postMessage(message);
parentPort?.on("message", ({ text }: SolverRequest) => {
  const start = performance.now();
  send({ answer: answer(text), milliseconds: performance.now() - start });
});
send("ready");
