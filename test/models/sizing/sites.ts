/** An Open-RMF nav graph. A vertex is its x, its y, and its name or `P` for a parking place. */
export function navGraph(vertices, lanes, isTwoWay = true) {
  const marks = (name) => (name === "P" ? { is_parking_spot: true } : name ? { name } : {});
  return JSON.stringify({
    levels: {
      ground: {
        vertices: vertices.map(([x, y, name]) => [x, y, marks(name)]),
        lanes: lanes.map(([from, to, both = isTwoWay]) => [from, to, { is_bidirectional: both }]),
      },
    },
  });
}

/** Two halls, and one edge of 40 m between them. Each station is 3 m from its end. */
export const HALLS = navGraph(
  [
    [0, 0],
    [40, 0],
    [0, 2, "P"],
    [40, 2, "P"],
    [-3, 0, "store"],
    [0, -3, "dispatch"],
    [43, 0, "press"],
    [40, -3, "paint"],
    [2, 2, "P"],
    [38, 2, "P"],
  ],
  [
    [0, 1],
    [0, 2],
    [1, 3],
    [0, 4],
    [0, 5],
    [1, 6],
    [1, 7],
    [0, 8],
    [1, 9],
  ],
);

/** A one-way loop of 100 m, with `a` and `b` half of it apart, and four bays. */
export const LOOP = navGraph(
  [
    [0, 0, "a"],
    [20, 0],
    [40, 0],
    [40, 10, "b"],
    [20, 10],
    [0, 10],
    [20, -2, "P"],
    [40, -2, "P"],
    [20, 12, "P"],
    [0, 12, "P"],
  ],
  [
    [0, 1],
    [1, 2],
    [2, 3],
    [3, 4],
    [4, 5],
    [5, 0],
    [1, 6, true],
    [2, 7, true],
    [4, 8, true],
    [5, 9, true],
  ],
  false,
);
