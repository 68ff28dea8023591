// The frames of webviews' pages, which can run their own script and nothing else.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { html } from "./panel/html.ts";

/** `name` is that of a script and a style sheet in the folder. */
export function load(webview: vscode.Webview, assets: vscode.Uri, name: string): void {
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [assets] };
  const asset = (file: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, file)).toString();
  const nonce = randomUUID();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  webview.html = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy}" />
        <link rel="stylesheet" href="${asset(`${name}-style.css`)}" />
      </head>
      <body>
        <script nonce="${nonce}" src="${asset(`${name}.js`)}"></script>
      </body>
    </html>`.markup;
}

const STYLE = "img { max-width: 100%; margin: 1em 0 } pre { font-family: var(--vscode-editor-font-family) }";

/** A page beside the editor that can run no script and load nothing. */
export function showPage(title: string, body: string): vscode.WebviewPanel {
  const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
  const panel = vscode.window.createWebviewPanel("ids.page", title, beside, { localResourceRoots: [] });
  setPage(panel, body);
  return panel;
}

export function setPage({ webview }: vscode.WebviewPanel, body: string): void {
  const policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
  webview.html = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy}"><style>${STYLE}</style>${body}`;
}

export function pictureOf(svg: string, description: string): string {
  return html`<img alt="${description}" src="data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}" />`
    .markup;
}
