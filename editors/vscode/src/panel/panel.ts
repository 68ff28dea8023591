// The results panel beside the editor.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { inform, showError } from "../notify.ts";
import { fileName } from "../report.ts";
import type { Results } from "../results.ts";
import { html } from "./html.ts";
import type { FromPage, ToPage } from "./messages.ts";

const VIEW_TYPE = "ids.results";

export class Panel {
  readonly #results: Results;
  readonly #assets: vscode.Uri;
  #panel: vscode.WebviewPanel | undefined;

  constructor(context: vscode.ExtensionContext, results: Results) {
    this.#results = results;
    this.#assets = vscode.Uri.joinPath(context.extensionUri, "dist", "webview");
    context.subscriptions.push(
      results.onDidChangeCurrent(() => this.#update()),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => {
          this.#adopt(panel);
          return Promise.resolve();
        },
      }),
    );
  }

  show(): void {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (this.#panel) this.#panel.reveal(undefined, true);
    else
      this.#adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "IDS Results", place, { retainContextWhenHidden: true }));
  }

  #adopt(panel: vscode.WebviewPanel): void {
    this.#panel?.dispose();
    this.#panel = panel;
    panel.onDidDispose(() => (this.#panel = undefined));
    panel.webview.onDidReceiveMessage((message: FromPage) => this.#receive(message).catch(showError));
    panel.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [this.#assets] };
    panel.webview.html = page(panel.webview, this.#assets);
  }

  #update(): void {
    const uri = this.#results.current?.uri;
    const message: ToPage = { document: uri?.toString(), report: this.#results.of(uri) };
    void this.#panel?.webview.postMessage(message);
  }

  async #receive(message: FromPage): Promise<void> {
    const document = this.#results.current?.uri;
    switch (message.kind) {
      case "ready":
        this.#update();
        break;
      case "link":
        await vscode.commands.executeCommand("ids.linkModel");
        break;
      case "export":
        await vscode.commands.executeCommand("ids.export");
        break;
      case "specification":
        if (document) await this.#reveal(document, message.line);
        break;
      case "element": {
        const model = this.#results.of(document)?.models[message.model];
        if (model) await this.#reveal(vscode.Uri.parse(model.uri), message.line);
      }
    }
  }

  async #reveal(file: vscode.Uri, line: number): Promise<void> {
    if (/\.ifczip$/i.test(file.path)) {
      void inform(`${fileName(file.path)} is compressed. Unpack it to see the element, on line ${line}.`);
      return;
    }
    const viewColumn =
      this.#panel?.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    // A preview would take the IDS file's tab. Unlike showTextDocument, this command also opens files over 50 MB.
    const options = { viewColumn, preview: false, selection: new vscode.Range(line - 1, 0, line - 1, 0) };
    await vscode.commands.executeCommand("vscode.open", file, options);
  }
}

function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const nonce = randomUUID();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy}" />
        <link rel="stylesheet" href="${asset("style.css")}" />
      </head>
      <body>
        <header></header>
        <input type="search" aria-label="Filter" placeholder="Filter by name, class, GlobalId or problem" hidden />
        <main></main>
        <script nonce="${nonce}" src="${asset("main.js")}"></script>
      </body>
    </html>`.markup;
}
