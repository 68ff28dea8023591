// The last report of each open IDS file, and which of those files the user works on.

import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import type { Report } from "./report.ts";
import type { Server } from "./server.ts";

export class Results {
  readonly #reports = new Map<string, Report>();
  readonly #changed = new vscode.EventEmitter<vscode.Uri>();
  readonly #currentChanged = new vscode.EventEmitter<void>();
  /** A file has another report than before. */
  readonly onDidChange = this.#changed.event;
  /** Another file is current, or its report has changed. */
  readonly onDidChangeCurrent = this.#currentChanged.event;
  readonly #server: Server;
  #current: vscode.TextDocument | undefined;

  constructor(context: vscode.ExtensionContext, server: Server) {
    this.#server = server;
    [...vscode.window.visibleTextEditors, vscode.window.activeTextEditor].forEach((editor) => this.#follow(editor));
    context.subscriptions.push(
      this.#changed,
      this.#currentChanged,
      server.onDidCheck((uri) =>
        this.refresh(uri).catch((error: unknown) => server.log.warn(`No results for ${uri.fsPath}.`, error)),
      ),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.#follow(editor)),
      vscode.workspace.onDidOpenTextDocument(() => this.#follow(vscode.window.activeTextEditor)),
      vscode.workspace.onDidCloseTextDocument((document) => this.#forget(document)),
    );
  }

  /** The IDS file that was last in front. It stays current while the user looks at its model or results. */
  get current(): vscode.TextDocument | undefined {
    return this.#current;
  }

  of(uri: vscode.Uri | undefined): Report | undefined {
    return uri && this.#reports.get(uri.toString());
  }

  async check(uri: vscode.Uri): Promise<Report> {
    await vscode.workspace.openTextDocument(uri);
    await this.#server.call("check", uri.toString());
    return this.refresh(uri);
  }

  async refresh(uri: vscode.Uri): Promise<Report> {
    const report = await this.#server.call("results", uri.toString());
    if (!isDeepStrictEqual(report, this.of(uri))) {
      this.#reports.set(uri.toString(), report);
      this.#changed.fire(uri);
      if (uri.toString() === this.#current?.uri.toString()) this.#currentChanged.fire();
    }
    return report;
  }

  /** Makes a file the current one. */
  async select(uri: vscode.Uri): Promise<void> {
    this.#follow({ document: await vscode.workspace.openTextDocument(uri) });
  }

  #follow(editor: { document: vscode.TextDocument } | undefined): void {
    const document = editor?.document;
    if (document?.languageId !== "ids" || document === this.#current) return;
    // The server never sees other schemes, such as the old side of a comparison.
    if (!["file", "untitled"].includes(document.uri.scheme)) return;
    this.#current = document;
    this.#currentChanged.fire();
  }

  #forget(document: vscode.TextDocument): void {
    this.#reports.delete(document.uri.toString());
    if (document !== this.#current) return;
    this.#current = undefined;
    this.#currentChanged.fire();
  }
}
