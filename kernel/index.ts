/**
 * The rules of traffic as pure functions, and `PassingOrder`, the one class that keeps state. They import nothing.
 * @module kernel
 */
export { integers, mapBidders, type Arithmetic, type Lists } from "./arithmetic.js";
export { MAX_BID, MAX_SLOTS, MIN_SLOTS } from "./auction.js";
export type { Auction, Bidder, InputValues, Move, Outcome } from "./auction.js";
export type { Group } from "./best.js";
export { decideContest, type Contest, type Settlement } from "./contest.js";
export { decide } from "./decide.js";
export { feasibleSets, largestSets } from "./feasible.js";
export { guardEntry, NO_LANE, type LaneState } from "./guard.js";
export type { Draw, GivenInputs, Input, Inputs } from "./inputs.js";
export { naive, paper, secondPrice, sparcas } from "./mechanisms.js";
export type { Bidding, BiddingWith, InputKinds, Mechanism } from "./mechanisms.js";
export { PassingOrder, type FloorRules, type Refusal } from "./mutable-order-table.js";
export type { Leg, Route } from "./passing-order.js";
export { bookRevenue, openBooks, shareRevenue, startStep, type Books } from "./rebate.js";
export { auctionRule, gainOf, tradeRule } from "./right-of-way.js";
export type { ContestView, Option, RightOfWayRule } from "./right-of-way.js";
export { above, all, any, either, equal, implies, sum, type Scalars } from "./scalars.js";
export type { Limit, Position, Shape } from "./shape.js";
