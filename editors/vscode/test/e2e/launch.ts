// Starts VS Code, as code-server, with the packaged extension and a scratch folder.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import type { TestContext } from "node:test";
import { chromium } from "playwright-core";
import { PATIENCE, Workbench } from "./workbench.ts";

const EXTENSION = path.join(import.meta.dirname, "..", "..");
export const EXAMPLES = path.join(EXTENSION, "..", "..", "examples");

const SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "files.autoSave": "off",
  "security.workspace.trust.enabled": false,
  "git.enabled": false,
  "window.autoDetectColorScheme": true,
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

function variable(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set. Start this test through test/run.`);
  return value;
}

function prepare(scratch: string, folder: string, furnish: (folder: string) => void): void {
  // No step could pass if a project were able to choose the program that runs.
  writeSettings(path.join(folder, ".vscode"), { "ids-lsp.server.path": "/nowhere/chosen-by-the-project" });
  writeSettings(path.join(scratch, "data", "User"), SETTINGS);
  furnish(folder);
}

function writeSettings(folder: string, settings: object): void {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, "settings.json"), JSON.stringify(settings));
}

export type Steps = Record<string, (code: Workbench) => Promise<void>>;

/** Each step starts where the one before it ended, so the first that fails ends the visit. */
export async function visit(context: TestContext, furnish: (folder: string) => void, steps: Steps): Promise<void> {
  const code = await launch(context, furnish);
  for (const [name, step] of Object.entries(steps)) {
    const outcome = { passed: false };
    await context.test(name, async () => {
      await step(code);
      outcome.passed = true;
    });
    if (!outcome.passed) return code.screenshot("failure");
  }
}

async function launch(context: TestContext, furnish: (folder: string) => void): Promise<Workbench> {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "ids-lsp-"));
  // The space and the umlaut put percent-encoding into every URI.
  const folder = path.join(scratch, "Haus Süd");
  prepare(scratch, folder, furnish);

  const env = { PATH: process.env.PATH, HOME: scratch, LANG: "C.UTF-8", EXTENSIONS_GALLERY: "{}" };
  const editor = [
    path.join(variable("CODE_SERVER"), "out/node/entry.js"),
    "--user-data-dir",
    path.join(scratch, "data"),
  ];
  const vsix = process.env.VSIX ?? path.join(EXTENSION, `ids-lsp-${process.platform}-${process.arch}.vsix`);
  execFileSync(process.execPath, [...editor, "--install-extension", vsix], { env, timeout: PATIENCE, stdio: "pipe" });

  const flags = ["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check"];
  const server = spawn(process.execPath, [...editor, ...flags], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const ended = once(server, "exit");
  context.after(async () => {
    // The whole process group, which holds the extension host and the language server.
    if (server.pid && server.exitCode === null) process.kill(-server.pid, "SIGKILL");
    await ended;
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  });
  const address = await listening(server.stdout);

  const browser = await chromium.launch({
    executablePath: variable("CHROMIUM"),
    args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-compositing"],
  });
  context.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1500, height: 860 }, colorScheme: "dark", locale: "en-US" });
  page.setDefaultTimeout(PATIENCE);
  await page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
  return new Workbench(page, folder);
}

async function listening(output: NodeJS.ReadableStream): Promise<string> {
  return new Promise((resolve, reject) => {
    const lines = readline.createInterface(output);
    lines.on("line", (line) => {
      const address = /listening on (http:\S+)/.exec(line)?.[1];
      if (address) resolve(address);
    });
    lines.on("close", () => reject(new Error("code-server ended before it listened")));
  });
}
