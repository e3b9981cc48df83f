// Sites that use what their formats can say beyond nodes and edges.
import { lifLayout, plantModel, rmfSiteOf, SMALL } from "./sites.js";

export const ARC = {
  degree: 2,
  knotVector: [0, 0, 0, 1, 1, 1],
  controlPoints: [
    { x: 0, y: 0 },
    { x: 4, y: 4 },
    { x: 9, y: 0 },
  ],
};

/** Carts go both ways, and trucks only from P to Q. */
export function richLif() {
  const layout = lifLayout(SMALL, ["cart", "truck"], {
    stations: [{ stationId: "S", interactionNodeIds: ["P", "Q"] }],
  });
  const [there, back] = layout.edges.map((edge) => edge.vehicleTypeEdgeProperties);
  for (const node of layout.nodes) node.mapId = "ground";
  Object.assign(layout.nodes[1].vehicleTypeNodeProperties[0], {
    theta: 0,
    actions: [{ actionType: "startCharging", requirementType: "CONDITIONAL", blockingType: "HARD" }],
  });
  Object.assign(there[0], {
    maxSpeed: 0.3,
    maxHeight: 1.8,
    vehicleOrientation: 0,
    rotationAllowed: false,
    rotationAtEndNodeAllowed: "CW",
    reentryAllowed: false,
    requiredActions: [
      { actionType: "horn", blockingType: "NONE", actionParameters: [{ key: "dB", value: 80 }] },
    ],
  });
  Object.assign(there[1], { physicalLineGuidedProperty: { direction: "LEFT", length: 60 } });
  Object.assign(back[0], { trajectory: ARC });
  back.pop();
  return { layouts: [layout] };
}

const lane = (from, to, graph, more = {}) => [
  from,
  to,
  { bidirectional: [4, true], graph_idx: [2, graph], ...more },
];

/** Graph 0 has lanes into the lift on both levels, and graph 1 on the lower only. */
export const TOWER = {
  coordinate_system: "cartesian_meters",
  levels: {
    L1: {
      elevation: 0,
      vertices: [
        [0, 0, 0, "lobby", { is_parking_spot: [4, true], is_charger: [4, false] }],
        [15, 0, 0, "", { lift_cabin: [1, "up"] }],
        [15, 9, 0, "bar", { mutex: [1, "m"] }],
      ],
      lanes: [
        lane(0, 1, 0, { speed_limit: [3, 0.5], orientation: [1, "forward"] }),
        lane(1, 2, 1, { mutex: [1, "m"], speed_limit: [3, 0] }),
      ],
    },
    L2: {
      elevation: 4,
      vertices: [
        [0, 0, 0, "ward"],
        [15.2, 0, 0, ""],
      ],
      lanes: [lane(0, 1, 0)],
    },
  },
  lifts: { up: { x: 15, y: 0, yaw: 0, width: 2, depth: 2 } },
};

/** The lift's door faces north, and its cabin's centre is at (9, -1). */
export function towerSite() {
  const site = rmfSiteOf(SMALL);
  const { guided } = site.navigation;
  site.anchors = { 20: { Translate2D: [8, 0] }, 21: { Translate2D: [10, 0] } };
  site.levels[3] = {
    properties: { name: "L2", elevation: 5 },
    anchors: { 30: { Pose3D: { trans: [9, 5, 0] } } },
  };
  site.lifts = {
    40: {
      cabin_doors: { 41: { visits: [1, 3] } },
      properties: { name: "up", reference_anchors: [20, 21], cabin: { Rect: { width: 2, depth: 1.73 } } },
      cabin_anchors: { 42: { CategorizedTranslate2D: { General: [0, 0] } } },
    },
  };
  site.robots = { 50: { properties: { Collision: { config: { radius: 0.4 } } } } };
  guided.graphs[4] = { name: "mops" };
  guided.mutex_groups = { 60: { name: "m" } };
  guided.locations[200].tags = ["Charger", { Workcell: {} }];
  Object.assign(guided.lanes[100], {
    mutex: 60,
    forward: { speed_limit: 0.2 },
    reverse: { Different: { orientation_constraint: "Backwards" } },
  });
  guided.lanes[101] = { anchors: [11, 42], graphs: { Only: [2] } };
  guided.lanes[102] = { anchors: [42, 30], graphs: { AllExcept: [4] } };
  return site;
}

export const RICH_MODEL = plantModel(
  SMALL,
  `<vehicle name="old" length="3000"/>
<vehicle name="new"><boundingBox length="1200" width="800"/></vehicle>
<locationType name="socket"><allowedOperation name="CHARGE"/></locationType>
<location name="L" type="socket"><link point="Q"/></location>
<block name="b" type="SINGLE_VEHICLE_ONLY"><member name="P-Q"/><member name="L"/></block>`,
)
  .replace('type="HALT_POSITION"', 'type="PARK_POSITION" vehicleOrientationAngle="270"')
  .replace('maxReverseVelocity="900"', 'maxReverseVelocity="250"');
