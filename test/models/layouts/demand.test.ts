import { expect, test } from "vitest";
import { parseFloor } from "../../../models/index.js";
import { decodeText } from "../../../models/io/text.js";
import { HALLS, navGraph } from "../sizing/sites.js";

const halls = parseFloor(HALLS);
const nameOf = ([place]) => halls.floor.places[place].name;
const flows = (text) =>
  halls.parseDemand(text, "d.csv").map(({ from, to, perHour }) => `${nameOf(from)} ${nameOf(to)} ${perHour}`);

const LIST = "from,to,per_hour\nstore,press,30.5\npress,paint,20\n";
const MATRIX = ",store,press,paint\nstore,,30.5,\npress,,,20\n";

test.each([
  ["a list", LIST],
  ["semicolons and decimal commas", "From;To;Per hour\r\nstore;press;30,5\r\npress;paint;20\r\n"],
  [
    "other headings, a title and a total",
    "Plant 2\n\nOrigin,Destination,Trips / h\nstore,press,30.5\npress,paint,20\npaint,store,-\nTotal,,50.5",
  ],
  ["a byte-order mark", `\uFEFF${LIST}`],
  ["a matrix", MATRIX],
  ["a matrix with remarks", ",store,press,paint,note\nstore,,30.5,,checked\npress,,,20"],
  [
    "a matrix in UTF-16 with tabs",
    decodeText(Buffer.from(`\uFEFF${MATRIX.replaceAll(",", "\t")}`, "utf16le")),
  ],
  [
    "a corner, dashes and totals",
    "From \\ To;Store;Press;Paint;Total\nStore;x;30,5;-;30,5\nPress;–;0;20;20\nTotal;0;30,5;20;50,5",
  ],
  [
    "a matrix that begins in B3",
    'Loads per hour,,,\n,From,To,\n,,"press","paint"\n,store,"30,5",\n,press,,20\n,,,',
  ],
])("%s is read", (_, text) => expect(flows(text)).toEqual(["store press 30.5", "press paint 20"]));

test("a list gives owners, classes, weights and times", () =>
  expect(
    halls.parseDemand(
      "from,to,per_hour,Owner,Class,weight,Pick (s),drop_seconds\nstore,press,3,Acme,premium,,12.5,20 s\npress,store,1,-,,7,,",
    ),
  ).toEqual([
    { from: [4], to: [6], perHour: 3, owner: "Acme", weight: 200_000, pickSeconds: 12.5, dropSeconds: 20 },
    { from: [6], to: [4], perHour: 1, weight: 7 },
  ]));

test.each([
  [
    `${LIST}store,pres,1`,
    'd.csv, line 4, to: there is no node or station "pres"; the nearest name is "press"',
  ],
  [`${LIST}store,paint,-1`, "line 4, per_hour: expected 0 to 100000 transports an hour, got -1"],
  [`${LIST}store,paint,`, "line 4, per_hour: the cell is empty"],
  [`${LIST}store,paint,1.200`, "line 4, per_hour: 1.200 could mean 1200 or 1.2"],
  [`${LIST}store,store,1`, "line 4: the pickup store and the drop store are one place"],
  [`${LIST}store,paint,99990`, "expected up to 100000 transports an hour in all"],
  ["from,to,per_day\nstore,press,3", "expected a header row with the columns from and to and per_hour"],
  ["from,to,Trips/h,Loads/h\nstore,press,3,6", "the column per_hour stands twice"],
  ["from,to,per_hour\nstore,press,0", "expected 1 to 10000 flows above 0 an hour, got 0"],
  [`${MATRIX}paint,many,,`, 'line 4, column B: expected a number, got "many"'],
  [`${MATRIX}paint,,,,4`, "line 1, column E: the cell is empty"],
  [MATRIX.replace("paint", "pant"), 'line 1, column D: there is no node or station "pant"'],
  [`To / From${MATRIX}`, "leaves the direction in doubt"],
  [`Pallets per shift\n${MATRIX}`, 'its title says "per shift"'],
  ["", "the file is empty"],
])("%j is refused", (text, message) => expect(() => flows(text)).toThrow(message));

test("a flow with no way there, or none back, is refused", () => {
  const { parseDemand } = parseFloor(
    navGraph(
      [
        [0, 0, "a"],
        [5, 0, "b"],
      ],
      [[0, 1]],
      false,
    ),
  );
  expect(() => parseDemand("from,to,per_hour\nb,a,1")).toThrow("line 2: no road leads from b to a");
  expect(() => parseDemand("from,to,per_hour\na,b,1")).toThrow("line 2: no road leads back from b to a");
});

test.each([LIST, MATRIX])("a demand is not taken for jobs", (text) =>
  expect(() => halls.parseJobs(text)).toThrow(/looks like a demand file.*--demand/),
);
