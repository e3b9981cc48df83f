// The stand-in's process. Its only warning is the word that it is ready.
import { serveParent } from "../../fleet/launch/children.js";
import { runStandIn, type StandInOptions } from "../../fleet/ros/stand-in.js";

serveParent((options: StandInOptions, signal, say) => runStandIn(options, signal, () => say("ready")));
