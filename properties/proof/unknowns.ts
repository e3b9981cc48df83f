// What each kind of unknown stands for, so that a query can be read without the code that built it.

/** By kind: the name that its unknowns have in a query, before their number, and what they mean. */
const KINDS: Readonly<Record<string, readonly [name: string, meaning: string]>> = {
  given: ["premises_hold", "the premises of the statement, which are asserted beside it"],

  bid: ["bid", "a robot's bid, which is its true value where there are lies"],
  lie: ["lie", "what a robot says instead of its true value or weight"],
  id: ["robot_id", "a robot's id"],
  key: ["tie_key", "the key by which a robot wins a tie"],
  standing: ["value_of_standing", "what standing still is worth to the robot"],
  go: ["moves", "whether a robot moves, under one set of movers"],
  rivals: ["worth_to_rivals", "the sum of the other owners' bids in one set of movers"],
  best: ["best_sum", "the highest sum of bids, or the greatest gain, that any choice reaches"],
  total: ["sum_of_bids", "the sum of the bids in one set of movers"],
  tie: ["wins_tie", "whether the second of two sets wins a tie"],
  differs: ["sets_differ", "whether two sets differ on the robots so far"],
  wins: ["first_set_wins", "whether the first of two sets wins the tie so far"],
  paid: ["paid_by_others", "what the other owners pay together"],
  input: ["any_input", "an input of a mechanism that is known to be any number"],
  result: ["mapped_item", "what the step of a map gives for one bidder"],
  due: ["owner_pays", "what the mechanism charges one owner"],

  revenue: ["revenue", "what all pay the site in one auction"],
  fleet: ["fleet_size", "how many robots share in rebates"],
  excluded: ["excluded_robots", "how many robots belong to an owner that bids"],
  outsiders: ["other_robots", "how many robots belong to no owner that bids"],
  everyone: ["credit_so_far", "what each robot has been credited at this step"],
  forgone: ["last_share", "one robot's share of the auction that was booked last"],
  held: ["held", "the money that no robot has been given"],

  present: ["robot_is_there", "whether a robot is on one slot, or at one entrance"],
  leaves: ["wants_to_leave", "whether the robot on one slot wants to leave the ring"],
  unbarred: ["is_not_barred", "whether the robot at one position may move"],
  count: ["wants_exit", "1 if one entering robot wants one exit, and else 0"],
  room: ["room", "how many robots may enter for one exit"],

  lane: ["lane", "the index of a lane"],
  size: ["lane_length", "how many cells a lane has"],
  on: ["robots_on_lane", "how many robots are on a lane"],
  ring: ["robots_bound_for_lane", "how many robots inside a ring will leave by a lane"],
  free: ["free_places", "a lane's cells, less the robots on it or bound for it"],
  head: ["has_head", "whether a robot is on a lane"],
  next: ["next_lane", "the lane that a lane's head takes next, or -1"],
  closer: ["closer", "the lane whose head closes a cycle of nearly full lanes, or -1"],
  entrant: ["lane_of_entrant", "a lane whose head is admitted for a lane"],
  enters: ["head_enters", "whether a lane's head enters its ring at this step"],
  admitted: ["admitted", "how many heads enter a ring at this step to leave it by a lane"],
  landed: ["came_from_ring", "how many robots come onto a lane from its ring"],
  departed: ["came_from_docks", "how many robots come onto a lane from its docks"],
  removed: ["left_the_road", "how many robots go from a lane into a dock, or are lifted off"],
  lifted: ["lifted_from_ring", "how many robots bound for a lane are lifted out of the ring"],
  cycle: ["is_on_cycle", "whether a lane is on the cycle"],
  before: ["lane_before", "the lane before another on the cycle"],
  mark: ["probe_mark", "the lane by which a probe notices that it goes round"],
  read: ["was_read", "whether a probe has read a lane"],

  cell: ["cell", "the cell that a robot is on, or wants"],
  slot: ["is_slot", "whether a cell belongs to a ring"],
  taken: ["is_taken", "whether a robot is on a cell"],
  claimed: ["is_claimed", "whether a robot drives into a cell"],
  behind: ["cell_behind", "the one cell from which a lane's cell is reached"],
  docked: ["is_in_dock", "whether a robot is in a dock"],
  broken: ["is_broken", "whether a robot has broken down"],

  robot: ["robot", "a robot on a site as built"],
  index: ["leg", "the index of a leg in a route"],
  edge: ["edge_of_leg", "the edge of one leg of a robot's route"],
  place: ["place", "where one leg of a route ends, or a bidder's position at a ring"],
  resource: ["resource", "a place or an edge"],
  turn: ["turn_of_leg", "the turn of one leg of a robot's route"],
  last: ["last_leg", "the index of a route's last leg"],
  reached: ["reached_leg", "the index of the leg whose end a robot has reported"],
  released: ["released_leg", "the index of the last leg that is released to a robot"],
  onEdge: ["stay_is_on_edge", "whether a stay is on its leg's edge, and not on its place"],
  onFloor: ["is_on_floor", "whether a robot is on the floor"],
  changed: ["is_in_proposal", "whether a proposal gives a robot a new route"],
  left: ["has_left", "whether a robot is taken off the floor"],
  joins: ["edge_joins", "whether an edge leads from one place to another"],
  conflict: ["in_conflict", "whether the floor lists two places or edges as in conflict"],
  every: ["all_pass", "whether all the items of one of the kernel's loops pass its test"],

  weight: ["weight", "what a step is truly worth to a robot"],
  price: ["price", "the site's price for a step"],
  steps: ["steps", "the steps that one option saves or costs one robot"],
  rate: ["rate", "a weight or a price"],
  product: ["rate_times_steps", "a product, of which only the sign and the order are assumed"],
  owns: ["is_owned", "whether a robot belongs to the owner that the claim follows"],
  same: ["same_owner", "whether two robots have one owner"],
  back: ["owner_offset", "a robot's index less the number of its owner"],
  followed: ["followed_owner", "the number of the owner that the claim follows"],
  loses: ["loses_elsewhere", "whether an option that is not listed costs a robot time"],
  score: ["score", "what the rule scores one option"],
  charge: ["charge", "what the rule charges one owner"],
  fee: ["compensation", "what the rule has the newcomer pay one robot"],
};

/** A name that any solver takes. */
export const nameOfKind = (kind: string): string =>
  Object.hasOwn(KINDS, kind) ? KINDS[kind][0] : kind.replace(/^(?=\d)|\W/g, "_");

export function meaningOfKind(kind: string): string | undefined {
  if (Object.hasOwn(KINDS, kind)) return KINDS[kind][1];
  const input = /^input_(\w+)_$/.exec(kind)?.[1];
  return input && `the mechanism's input ${input}, for the auction or for one bidder`;
}
