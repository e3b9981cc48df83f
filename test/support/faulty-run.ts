import { conform } from "../../properties/conform/conform.js";

/** The conformance of `faulty.js` with one of its faults. */
export const faulty = (fault, options) =>
  conform([process.execPath, "test/support/faulty.js", fault], { timeout: 60, ...options });
