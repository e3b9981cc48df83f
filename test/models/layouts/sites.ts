// One small site, written in each format.
import { stringify } from "yaml";
import { Roads } from "../../../models/network/roads.js";
import { Router } from "../../../models/network/router.js";

/** Metres, y up. A one-way loop hangs off a two-way road with two dead ends. */
export const SITE = {
  nodes: { west: [0, 0], A: [6, 0], B: [16, 0], east: [22, 0], "007": [16, 8], Süd: [6, 8] },
  twoWay: [
    ["west", "A"],
    ["A", "B"],
    ["B", "east"],
  ],
  oneWay: [
    ["B", "007"],
    ["007", "Süd"],
    ["Süd", "A"],
  ],
};

export const SMALL = { nodes: { P: [0, 0], Q: [9, 0] }, twoWay: [["P", "Q"]] };

const directed = ({ twoWay = [], oneWay = [] }) => [...oneWay, ...twoWay, ...twoWay.map(([a, b]) => [b, a])];
const lanesOf = ({ nodes, twoWay = [], oneWay = [] }) =>
  [...twoWay, ...oneWay].map((ends, i) => [
    ...ends.map((name) => Object.keys(nodes).indexOf(name)),
    i < twoWay.length,
  ]);

export const lifLayout = (site, types = ["cart"], more = {}) => ({
  layoutId: "hall",
  nodes: Object.entries(site.nodes).map(([nodeId, [x, y]]) => ({
    nodeId,
    nodePosition: { x, y },
    vehicleTypeNodeProperties: types.map((vehicleTypeId) => ({ vehicleTypeId })),
  })),
  edges: directed(site).map(([startNodeId, endNodeId]) => ({
    edgeId: `${startNodeId}>${endNodeId}`,
    startNodeId,
    endNodeId,
    vehicleTypeEdgeProperties: types.map((vehicleTypeId) => ({ vehicleTypeId })),
  })),
  ...more,
});
export const json = (value) => JSON.stringify(value, null, 1);
export const lif = (site, more = {}) => json({ layouts: [lifLayout(site, ["cart"], more)] });

export const lif2 = (site) =>
  JSON.stringify({ origins: [{ originId: "o", layouts: [lifLayout(site)] }] })
    .replaceAll('"vehicleTypeId":"cart"', '"mobileRobotTypes":[{"manufacturer":"m","seriesName":"cart"}]')
    .replace(/vehicleType(Node|Edge)/g, "mobileRobotType$1");

export const navGraph = (site) =>
  stringify({
    building_name: "hall",
    levels: {
      L1: {
        vertices: Object.entries(site.nodes).map(([name, [x, y]]) => [x, y, { name }]),
        lanes: lanesOf(site).map(([a, b, twoWay]) => [a, b, { is_bidirectional: twoWay }]),
      },
    },
  }).replace('"007"', "007");

/** By default at 20 pixels to the metre: the mean of two measurements that disagree. */
export function buildingLevel(site, place = ([x, y]) => [20 * x, -20 * y], graph = 0) {
  const count = Object.keys(site.nodes).length;
  return {
    vertices: [
      ...Object.entries(site.nodes).map(([name, point]) => [...place(point), 0, name]),
      [0, 0, 0, ""],
      [100, 0, 0, ""],
    ],
    lanes: lanesOf(site).map(([a, b, twoWay]) => [
      a,
      b,
      { bidirectional: [4, twoWay], graph_idx: [2, graph] },
    ]),
    measurements: [4, 6].map((metres) => [count, count + 1, { distance: [3, metres] }]),
  };
}
export const building = (site) => stringify({ name: "hall", levels: { L1: buildingLevel(site) } });

export function plantModel({ nodes, twoWay = [], oneWay = [] }, more = "") {
  const points = Object.entries(nodes).map(
    ([name, [x, y]]) =>
      `<point name="${name}" positionX="${1000 * x}" positionY="${1000 * y}" type="HALT_POSITION"/>`,
  );
  const paths = [...twoWay, ...oneWay].map(
    ([a, b], i) =>
      `<path name="${a}-${b}" sourcePoint="${a}" destinationPoint="${b}" length="1" maxVelocity="900" maxReverseVelocity="${i < twoWay.length ? 900 : 0}" locked="false"/>`,
  );
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<model version="7.0.0" name="hall">',
    ...points,
    ...paths,
    more,
    "</model>\n",
  ].join("\n");
}

/** Anchors are numbered from 10, in the order of the nodes. */
export function rmfSiteOf(site) {
  const numbered = (first, list) => Object.fromEntries(list.map((it, i) => [first + i, it]));
  const names = Object.keys(site.nodes);
  const lanes = lanesOf(site).map(([a, b, twoWay]) => ({
    anchors: [10 + a, 10 + b],
    graphs: "All",
    ...(!twoWay && { reverse: "Disable" }),
  }));
  return {
    format_version: "0.1",
    properties: { name: "hall" },
    levels: {
      1: {
        properties: { name: "L1", elevation: 0 },
        anchors: numbered(
          10,
          names.map((name) => ({ Translate2D: site.nodes[name] })),
        ),
      },
    },
    navigation: {
      guided: {
        graphs: { 2: { name: "carts", color: [1, 0, 0] } },
        lanes: numbered(100, lanes),
        locations: numbered(
          200,
          names.map((name, i) => ({ anchor: 10 + i, tags: [], name, graphs: "All" })),
        ),
      },
    },
  };
}
export const rmfSite = (site) => json(rmfSiteOf(site));

export const routeGraphOf = (site) => ({
  type: "FeatureCollection",
  features: [
    ...Object.entries(site.nodes).map(([id, coordinates]) => ({
      type: "Feature",
      properties: { id, frame: "map" },
      geometry: { type: "Point", coordinates },
    })),
    ...directed(site).map(([startid, endid], id) => ({
      type: "Feature",
      properties: { id, startid, endid },
      geometry: { type: "MultiLineString" },
    })),
  ],
});
export const routeGraph = (site) => json(routeGraphOf(site));

export const WRITERS = { lif, lif2, navGraph, building, plantModel, rmfSite, routeGraph };

export const mapOf = (rows) =>
  `type octile\nheight ${rows.length}\nwidth ${rows[0].length}\nmap\n${rows.join("\n")}\n`;

/** Racks of 5 by `depth`, three across and three down, with an open area on each side. */
export function warehouse(aisle, depth = 2) {
  const [gap, open] = [".".repeat(aisle), ".".repeat(7)];
  const racks = `T${open}TTTTT${gap}TTTTT${gap}TTTTT${open}T`;
  const [wall, lane] = ["T".repeat(racks.length), `T${".".repeat(racks.length - 2)}T`];
  const block = [...Array(aisle).fill(lane), ...Array(depth).fill(racks)];
  return [wall, ...block, ...block, ...block, ...Array(aisle).fill(lane), wall];
}

export const cellOf = ({ docks }, name) =>
  docks.find((dock) => dock.name === name || dock.aliases?.includes(name))?.cell;

/** A function from two docks' names to the moves between them, or to nothing. */
export function tripsOn(network) {
  const router = new Router(new Roads(network), "any");
  return (from, to) => router.route(cellOf(network, from), cellOf(network, to))?.length;
}

export const noted = ({ notes }, kind) =>
  notes
    .filter((note) => note.kind === kind)
    .map(({ text }) => text)
    .join("\n");
