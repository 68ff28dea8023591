// What the extension and the panel's page say to each other.

import type { Report } from "../report.ts";

export interface ToPage {
  /** The URI of the current IDS file. */
  document: string | undefined;
  report: Report | undefined;
}

/** The page names no file and no command of its own choice. */
export type FromPage =
  | { kind: "ready" | "link" | "export" }
  | { kind: "specification"; line: number }
  | { kind: "element"; model: number; line: number };
