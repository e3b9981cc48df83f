import type { Point } from "../../../../models/math/geometry.js";
import type { FloorGeometry } from "../../built/geometry.js";
import type { Contestant } from "../../built/options.js";
import type { BuiltFacts } from "../../built/recording.js";
import type { BuiltReplay } from "../../built/replay.js";

/** What the map and the panels show at one moment. */
export interface BuiltScene {
  readonly replay: BuiltReplay;
  readonly floor: FloorGeometry;
  readonly step: number;
  /** By robot: where it is, unless it is off the floor. */
  readonly points: readonly (Point | undefined)[];
  readonly colourOf: (robot: number) => string;
  readonly colourOfBidder: (bidder: Contestant, t: number) => string;
  readonly chosen?: number;
  /** Over the whole run: all auctions, or those of the chosen robot. */
  readonly auctions: BuiltFacts["auctions"];
}
