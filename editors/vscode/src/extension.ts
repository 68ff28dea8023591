// The entry point, which joins the server to VS Code's views and commands.

import type * as vscode from "vscode";
import { registerCommands } from "./commands.ts";
import { registerForm } from "./form/editor.ts";
import { Panel } from "./panel/panel.ts";
import { Results } from "./results.ts";
import { Server } from "./server.ts";
import { showStatus } from "./status.ts";
import { Testing } from "./testing.ts";
import { helpTyping } from "./typing.ts";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  server = new Server(context);
  const results = new Results(context, server);
  showStatus(context, results);
  const testing = new Testing(context, results);
  registerCommands(context, server, results, new Panel(context, results, server), testing);
  registerForm(context, server, results);
  helpTyping(context, server);
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
