// The stand-in's process. Its only warning is the word that it is ready.
import { serveParent } from "../../models/live/children.js";
import { runStandIn, type StandInOptions } from "../../models/ros/stand-in.js";

serveParent((options: StandInOptions, signal, say) => runStandIn(options, signal, () => say("ready")));
