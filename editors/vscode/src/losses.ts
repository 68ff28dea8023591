// The places where an upgrade or a port could not keep the meaning, as entries of the Problems view.

import * as vscode from "vscode";
import { inform } from "./notify.ts";

export class Losses {
  readonly #problems = vscode.languages.createDiagnosticCollection("ids-port");

  constructor(context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this.#problems,
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.#problems.delete(uri)),
      vscode.workspace.onDidChangeTextDocument((event) => this.#follow(event)),
    );
  }

  /** Each note is "line 12: what was lost". */
  async announce(document: vscode.Uri, done: string, notes: string[]): Promise<void> {
    const problem = (note: string): vscode.Diagnostic => {
      const [, line = "1", message = note] = /^line (\d+): (.*)/s.exec(note) ?? [];
      const found = new vscode.Diagnostic(wholeLine(Number(line) - 1), message, vscode.DiagnosticSeverity.Warning);
      found.source = "ids-lsp port";
      return found;
    };
    this.#problems.set(document, notes.map(problem));
    if (notes.length === 0) return void inform(`${done} Save the file to keep it.`);
    await vscode.commands.executeCommand("workbench.panel.markers.view.focus");
    const places = notes.length === 1 ? "1 place" : `${notes.length} places`;
    await vscode.window.showWarningMessage(
      `${done} Check the ${places} under Problems, where the meaning could not be kept.`,
    );
  }

  /** A problem moves with its line, and goes when that is edited. */
  #follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    let problems = this.#problems.get(document.uri) ?? [];
    if (problems.length === 0) return;
    for (const { range, text } of contentChanges) {
      const added = text.split("\n").length - 1 - (range.end.line - range.start.line);
      problems = problems.filter(
        ({ range: { start } }) => start.line < range.start.line || start.line > range.end.line,
      );
      for (const one of problems)
        if (one.range.start.line > range.end.line) one.range = wholeLine(one.range.start.line + added);
    }
    this.#problems.set(document.uri, problems);
  }
}

function wholeLine(line: number): vscode.Range {
  return new vscode.Range(line, 0, line, Number.MAX_SAFE_INTEGER);
}
