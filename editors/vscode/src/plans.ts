// The storey plans beside room rules. They follow each check.

import * as vscode from "vscode";
import { causeOf } from "./notify.ts";
import { pictureOf, setPage, showPage } from "./page.ts";
import { html } from "./panel/html.ts";
import type { Server } from "./server.ts";

const UNLINKED = "No model is linked. Room rules are checked on the models of the IDS file that has the same name.";

export async function showPlans(server: Server): Promise<void> {
  const rules = vscode.window.activeTextEditor?.document.uri;
  if (!rules || !/\.rooms\.ttl$/i.test(rules.path))
    throw new Error('Open room rules first, or run "IDS: New Room Rules".');
  const panel = showPage("Storey Plans", "<p>Waiting for the check…</p>");
  const state = { isOpen: true };
  const update = async (): Promise<void> => {
    const body = await server.call("plans", rules.toString()).then(
      (plans) => plans.map((plan) => pictureOf(plan, "The storeys of the model")).join("") || `<p>${UNLINKED}</p>`,
      (error: unknown) => html`<p>${causeOf(error)}</p>`.markup,
    );
    if (state.isOpen) setPage(panel, body);
  };
  const listener = server.onDidCheck((uri) => uri.toString() === rules.toString() && update());
  panel.onDidDispose(() => {
    state.isOpen = false;
    listener.dispose();
  });
  await server.call("check", rules.toString());
}
