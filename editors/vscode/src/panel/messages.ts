// What the extension and the panel's page say to each other.

import type { ViewData } from "../../../../src/report/check/view/types.js";

/** A specification or a room rule by its line, and one of its objects. */
export interface Target {
  line: number;
  isRoomRule?: boolean;
  model?: number;
  /** Its position among the model's results. */
  result?: number;
  object?: number;
}

export type ToPage =
  | {
      kind: "results";
      /** The URI of the current IDS file. */ document: string | undefined;
      data: ViewData | undefined;
    }
  | { kind: "reveal"; target: Target }
  | { kind: "answer"; question: number; answer?: unknown; error?: string };

export type Question = { kind: "scene"; model: number } | { kind: "card"; model: number; id: number };

/** The page names no file and no command of its own choice. */
export type FromPage =
  | { kind: "ready" | "link" | "export" }
  | { kind: "rule"; line: number; isRoomRule: boolean }
  | { kind: "element"; model: number; line: number }
  | (Question & { question: number });
