// A LIF site of single track: a loop with a curve, a door, and a bay at each corner and side.
//
//   p1 - a --- b --- c - p2        s1 is below b, and s2 above e.
//        |            )
//   p4 - f --- e --- d - p3

const AT = {
  a: [0, 8],
  b: [4, 8],
  c: [8, 8],
  d: [8, 0],
  e: [4, 0],
  f: [0, 0],
  s1: [4, 6],
  s2: [4, 2],
  p1: [-2, 8],
  p2: [8, 10],
  p3: [8, -2],
  p4: [-2, 0],
};
export const point = (name) => ({ x: AT[name][0], y: AT[name][1] });

export const nodeAt = ({ x, y }) =>
  Object.keys(AT).find((name) => Math.hypot(x - AT[name][0], y - AT[name][1]) <= 0.13);

const action = (actionType, blockingType, requirementType = "REQUIRED") => ({
  actionType,
  blockingType,
  requirementType,
});
const curve = (from, to) => ({
  trajectory: {
    degree: 2,
    knotVector: [0, 0, 0, 1, 1, 1],
    controlPoints: [point(from), { x: 12, y: 4 }, point(to)],
  },
});

export const LIMITS = {
  maxSpeed: 0.8,
  maxHeight: 1.8,
  minHeight: 0.1,
  rotationAllowed: false,
  maxRotationSpeed: 0.5,
};

/** `more` adds properties to nodes and edges, by their ids. */
export function hall(more = {}) {
  const properties = {
    e: { actions: [{ ...action("openDoor", "HARD"), actionParameters: [{ key: "door", value: "7" }] }] },
    s1: { theta: 4.5, actions: [action("pick", "HARD", "CONDITIONAL")] },
    "a-b": {
      ...LIMITS,
      vehicleOrientation: 0.5,
      orientationType: "GLOBAL",
      actions: [action("beep", "NONE")],
    },
    "c-d": curve("c", "d"),
    "d-c": curve("d", "c"),
  };
  const of = (id) => [{ vehicleTypeId: "T", ...properties[id], ...more[id] }];
  const nodes = Object.keys(AT).map((nodeId) => ({
    nodeId,
    mapId: "hall",
    nodePosition: point(nodeId),
    vehicleTypeNodeProperties: of(nodeId),
  }));
  const edges = "a-b b-c c-d d-e e-f f-a b-s1 e-s2 a-p1 c-p2 d-p3 f-p4"
    .split(" ")
    .flatMap((id) => [id.split("-"), id.split("-").reverse()])
    .map(([startNodeId, endNodeId]) => {
      const edgeId = `${startNodeId}-${endNodeId}`;
      return { edgeId, startNodeId, endNodeId, vehicleTypeEdgeProperties: of(edgeId) };
    });
  return JSON.stringify({
    metaInformation: { lifVersion: "1.0.0" },
    layouts: [{ layoutId: "L", nodes, edges }],
  });
}

/** The properties of a node where a job may pick and drop. */
export const STATION = {
  actions: ["pick", "drop"].map((type) => ({
    ...action(type, "HARD", "CONDITIONAL"),
    actionParameters: [{ key: "stationType", value: "floor" }],
  })),
};
export const FOR_EMPTY = { loadRestriction: { loaded: false, unloaded: true } };
export const PICK_AND_DROP = { fromActions: [{ actionType: "pick" }], toActions: [{ actionType: "drop" }] };

export const VEHICLES =
  "id,manufacturer,serialNumber,owner\n1,Acme,A-1,Acme\n2,Bolt,B-1,Bolt\n3,Acme,A-2,Acme\n";
export const GOALS = ["s1", "s2", "b", "e", "d", "a"];
