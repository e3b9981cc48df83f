import { BuiltReplay } from "../../built/replay.js";
import { start } from "../start.js";
import { pageOf } from "./page.js";
import { BuiltViewer } from "./viewer.js";

start((recording) => pageOf(new BuiltViewer(BuiltReplay.unpack(recording))));
