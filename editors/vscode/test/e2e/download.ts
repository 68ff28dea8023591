// The main job, with a .vsix that is meant for users.

import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { EXAMPLES, type Steps, visit } from "./launch.ts";

const steps: Steps = {
  async "opening the example checks its model, and the panel says why it fails"(code) {
    await code.open("house.ids");
    await code.status("house.ifc: 2 passed, 2 failed");
    await code.find(".statusbar-item", "2 passed, 2 failed").click();
    await code.panel.getByRole("button", { name: "Doors are" }).click();
    await code.panel.getByText("OverallWidth is 0.7 m").waitFor();
  },
};

function furnish(folder: string): void {
  for (const name of ["house.ids", "house.ifc"]) fs.copyFileSync(path.join(EXAMPLES, name), path.join(folder, name));
}

test("the downloaded extension in VS Code", { timeout: 600_000 }, (context) => visit(context, furnish, steps));
