// Messages to the user.

import * as vscode from "vscode";
import { sentence } from "../../../src/report/check/view/dom.js";
import { withoutLinks } from "./report.ts";

export function causeOf(error: unknown): string {
  return sentence(error instanceof Error ? error.message : String(error));
}

export function showError(error: unknown, ...buttons: string[]): Thenable<string | undefined> {
  return vscode.window.showErrorMessage(withoutLinks(causeOf(error)), ...buttons);
}

export function inform(message: string, ...buttons: string[]): Thenable<string | undefined> {
  return vscode.window.showInformationMessage(withoutLinks(message), ...buttons);
}
