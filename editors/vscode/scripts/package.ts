// Builds the .vsix with the server inside: `npm run package [-- TARGET]`.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

/** Rust's names for VS Code's targets. */
const TRIPLES: Record<string, string> = {
  "win32-x64": "x86_64-pc-windows-msvc",
  "win32-arm64": "aarch64-pc-windows-msvc",
  "darwin-x64": "x86_64-apple-darwin",
  "darwin-arm64": "aarch64-apple-darwin",
  "linux-x64": "x86_64-unknown-linux-gnu",
  "linux-arm64": "aarch64-unknown-linux-gnu",
};

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

function buildServer(crossTarget: string[]): string {
  const args = [
    "build",
    "--release",
    "--locked",
    "--bin",
    "ids-lsp",
    "--message-format=json-render-diagnostics",
    ...crossTarget,
  ];
  const output = execFileSync("cargo", args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    maxBuffer: Infinity,
  });
  const messages = output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line) as { executable?: string | null });
  return messages.findLast((message) => message.executable)?.executable ?? fail("cargo built no program.");
}

/** The licence of each npm package that one of the bundled files is from. */
function licencesOf(files: string[]): string[] {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  return [...folders].map((folder) => {
    const name = fs.readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
    return `${folder}/${name ?? fail(`${folder} has no licence file.`)}`;
  });
}

const host = `${process.platform}-${process.arch}`;
const target = process.argv[2] ?? host;
const triple = TRIPLES[target] ?? fail(`${target} is no target. Use one of ${Object.keys(TRIPLES).join(", ")}.`);
// npm changes the folder, and keeps the caller's in INIT_CWD.
const ready = process.env.IDS_LSP && path.resolve(process.env.INIT_CWD ?? "", process.env.IDS_LSP);
if (ready && !fs.existsSync(ready)) fail(`IDS_LSP names ${ready}, which does not exist.`);
process.chdir(path.join(import.meta.dirname, ".."));

for (const folder of ["dist", "server"]) fs.rmSync(folder, { recursive: true, force: true });
const bundled = path.join("server", target.startsWith("win32") ? "ids-lsp.exe" : "ids-lsp");
fs.mkdirSync("server");
if (ready) fs.copyFileSync(ready, bundled);
else fs.copyFileSync(buildServer(target === host ? [] : ["--target", triple]), bundled);
fs.chmodSync(bundled, 0o755);

const common = { bundle: true, minify: true, target: "es2023" };
const extension = await build({
  ...common,
  metafile: true,
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.cjs",
  platform: "node",
  external: ["vscode"],
});
await build({
  ...common,
  entryPoints: {
    results: "src/webview/results.ts",
    "results-style": "../../src/report/check/view/view.css",
    form: "src/webview/form/main.ts",
    "form-style": "src/webview/form/style.css",
  },
  outdir: "dist/webview",
});

// scripts/package, which builds what is handed to others, lists the licences of the server's dependencies there.
const ofServer = fs.readdirSync("../..").filter((name) => name.startsWith("LICENSE-"));
const licences = [...ofServer.map((name) => `../../${name}`), ...licencesOf(Object.keys(extension.metafile.inputs))];
fs.writeFileSync(
  "LICENSE.txt",
  licences
    .map((file) => `${file.replace(/^(\.\.\/|node_modules\/)+/, "")}\n\n${fs.readFileSync(file, "utf8")}`)
    .join("\n\n"),
);
const packagePath = process.env.VSIX ?? `ids-lsp-${target}.vsix`;
await createVSIX({ target, packagePath, dependencies: false, allowMissingRepository: true });
