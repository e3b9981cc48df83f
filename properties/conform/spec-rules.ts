/** The rules of docs/spec.md that a program's answers can break, in its words. A test keeps the two alike. */
export const SPEC_RULES = {
  A1: "A barred robot MUST NOT move.",
  A2: "Two robots MUST NOT end on one slot. A robot may take a slot that another leaves in the same step.",
  A3: "At least one slot MUST be empty after the step.",
  A4: "The robots that enter for one exit MUST NOT be more than that exit's room.",
  A5: "The movers MUST be a feasible set with the highest sum of bids, computed exactly.",
  A6: "Among such sets, the movers MUST be the one that moves the highest id on which they differ.",
  A7: "A robot MUST pay the highest sum that a feasible set reaches with its bid set to zero, less the sum of the other movers' bids.",
  A8: "Bidders with one owner MUST pay as one agent, with all their bids set to zero in A7. The payment is listed on their lowest id.",
  V1: "Under another mechanism, the moves and payments MUST be those of its own definition.",
  R1: "Each step MUST first share the held money equally among the whole fleet, rounding down.",
  R2: "A ring's revenue MUST be shared equally among the robots that are not excluded, rounding down.",
  R3: "Whatever R1 and R2 do not share MUST be held for the next step.",
  G1: "A step MUST admit no robot for a lane with no free place, and otherwise at most max(1, free - 1).",
  G2: "A lane's last free place MUST be refused if the lane has no head, or if its probe finds a closer other than the lane that the robot comes from.",
  G3: "A robot MUST leave a dock only onto a clear cell, and only if its lane has two free places besides those taken in this step.",
  O2: "Each leg MUST start at the place where the leg before it ends, and MUST have a higher turn.",
  O3: "Of two robots' stays in conflict, one MUST end at a lower turn than the other starts, and that other MUST NOT be held.",
  O4: "A robot's new route MUST start at the place that it last reported, and go on with the edges that have been released to it.",
  O5: "A proposal MUST be accepted exactly when its routes meet O4, and the order with all of them put in meets O2 and O3.",
  O6: "A robot's next leg MUST be released exactly when no other robot has a stay that starts at a lower turn and is in conflict with that leg's edge or place.",
  P1: "A program MUST answer each line with one line of JSON, flush it before it reads on, and write nothing else to standard output.",
  P2: "A valid line MUST get the answer for its type, with lists in the order of the line's own.",
  P3: "An invalid line MUST get an object with the key error, and the program MUST read on.",
  P4: "A line that is empty, or has only spaces, tabs and a carriage return, MUST get no answer, and the program MUST read on.",
} as const;

export type SpecRule = keyof typeof SPEC_RULES;
