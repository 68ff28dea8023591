// Finds the server's program, for any platform's paths.

import path from "node:path";

export interface Machine {
  platform: NodeJS.Platform;
  home: string;
  /** The variable PATH. */
  searchPath: string;
  isFile: (file: string) => boolean;
}

/** The setting wins, because it is the user's own choice. Then comes the bundled program, then the PATH. */
export function locateServer(setting: string, extensionFolder: string, machine: Machine): string {
  const paths = machine.platform === "win32" ? path.win32 : path.posix;
  const program = machine.platform === "win32" ? "ids-lsp.exe" : "ids-lsp";
  const chosen = unquote(setting).replace(/^~(?=[\\/])/, () => machine.home);
  // A relative folder would run whatever the opened project holds.
  const folders = machine.searchPath
    .split(paths.delimiter)
    .map(unquote)
    .filter((one) => paths.isAbsolute(one));

  if (chosen !== "") {
    const found =
      paths.isAbsolute(chosen) && [chosen, `${chosen}.exe`, paths.join(chosen, program)].find(machine.isFile);
    if (found) return paths.normalize(found);
    throw new Error(
      `There is no program at ${chosen}. Give its full path in the setting ids-lsp.server.path, or empty that setting.`,
    );
  }
  const found = [paths.join(extensionFolder, "server"), ...folders]
    .map((one) => paths.join(one, program))
    .find(machine.isFile);
  if (found) return found;
  throw new Error(
    `${program} was not found. Install the .vsix made for this kind of computer, or give the program's full path in the setting ids-lsp.server.path.`,
  );
}

/** "Copy as path" in Windows' Explorer adds quotes. */
function unquote(text: string): string {
  return text.trim().replace(/^"(.*)"$/, "$1");
}
