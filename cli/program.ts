// Each command's code is loaded only when it runs, so that `--help` and small commands start fast.
import { Command } from "commander";
import { declareAccountant } from "./accountant/command.js";
import { declareAgv } from "./agv/command.js";
import { declareAudit } from "./audit/command.js";
import { declareBroker } from "./broker/command.js";
import { declareCheck } from "./check/command.js";
import { declareClock } from "./clock/command.js";
import { declareConform } from "./conform/command.js";
import { declareDecide } from "./decide/command.js";
import { declareExamples } from "./examples/command.js";
import { declareExperiment } from "./experiment/command.js";
import { arrangeHelp } from "./help.js";
import { declareLayout } from "./layout/command.js";
import { declareLive } from "./live/command.js";
import { declareManager } from "./manager/command.js";
import { declareNodes } from "./nodes/command.js";
import { declareRobot } from "./robot/command.js";
import { declareTrial } from "./ros/command.js";
import { declarer, examples, tersely } from "./shared/declare.js";
import { VERSION } from "./shared/version.js";
import { declareSimulate } from "./simulate/command.js";
import { declareSize } from "./size/command.js";
import { declareStatement } from "./statement/command.js";
import { declareVerify } from "./verify/command.js";

export function program(): Command {
  const root = tersely(new Command("sparcas"))
    .description(
      "VCG auctions for right of way among robots of different owners: prove, simulate and run them.",
    )
    .version(VERSION)
    .addHelpText("after", examples("sparcas verify --slots 3", "sparcas simulate --grid 100 --robots 500"));
  const command = declarer(root);
  declareDecide(command);
  declareVerify(command);
  declareSimulate(command);
  declareSize(command);
  declareConform(command);
  declareCheck(command);
  declareLayout(command);
  declareExperiment(command);
  declareLive(command);
  declareRobot(command);
  declareTrial(command);
  declareClock(command);
  declareAccountant(command);
  declareBroker(command);
  declareAudit(command);
  declareStatement(command);
  declareManager(command);
  declareAgv(command);
  declareNodes(command);
  declareExamples(command);
  return arrangeHelp(root);
}
