import assert from "node:assert/strict";
import { test } from "node:test";
import { locateServer } from "../../src/locate.ts";

function onWindows(setting: string, ...files: string[]): string {
  return locateServer(setting, "c:\\ext", {
    platform: "win32",
    home: "C:\\Users\\Büro",
    searchPath: 'C:\\Windows;;.;"D:\\BIM Tools"',
    isFile: (file) => files.includes(file),
  });
}

const BUNDLED = "c:\\ext\\server\\ids-lsp.exe";
const INSTALLED = "D:\\BIM Tools\\ids-lsp.exe";

test("the setting comes before the bundled program, and that before the PATH", () => {
  assert.equal(onWindows(INSTALLED, BUNDLED, INSTALLED), INSTALLED);
  assert.equal(onWindows("", BUNDLED, INSTALLED), BUNDLED);
  assert.equal(onWindows(" ", INSTALLED), INSTALLED);
});

test("the setting may be quoted, lack .exe, or name a folder, the home folder or a share", () => {
  for (const setting of [`"${INSTALLED}"`, "D:\\BIM Tools\\ids-lsp", "D:/BIM Tools/"]) {
    assert.equal(onWindows(setting, INSTALLED), INSTALLED);
  }
  for (const [setting, file] of [
    ["~\\bin", "C:\\Users\\Büro\\bin\\ids-lsp.exe"],
    ["\\\\nas\\bim", "\\\\nas\\bim\\ids-lsp.exe"],
  ] as const) {
    assert.equal(onWindows(setting, file), file);
  }
});

test("a wrong setting is an error, even where another program could run", () => {
  assert.throws(() => onWindows("E:\\gone.exe", BUNDLED), /no program at E:\\gone\.exe.*ids-lsp\.server\.path/);
});

test("nothing is run from the current folder", () => {
  assert.throws(() => onWindows("", "ids-lsp.exe"), /ids-lsp\.exe was not found/);
  assert.throws(() => onWindows("ids-lsp.exe", "ids-lsp.exe"), /full path/);
});

test("macOS has its own separators", () => {
  const isFile = (file: string): boolean => file === "/opt/bin/ids-lsp";
  assert.equal(
    locateServer("", "/ext", { platform: "darwin", home: "/Users/a", searchPath: "/bin:/opt/bin", isFile }),
    "/opt/bin/ids-lsp",
  );
});
