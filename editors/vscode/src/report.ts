// The answer of `ids-lsp.results`, and the words for it. Lines count from 1.

import type { Grade, Thing, Totals } from "../../../src/report/check/view/types.js";

export interface Report {
  ids: string;
  status: "pass" | "fail";
  totals: Totals;
  models: Model[];
  /** Why results are missing. */
  errors: string[];
}

export interface Model {
  path: string;
  uri: string;
  specifications: Specification[];
  rooms?: { rules: string; answers: Specification[] };
}

export interface Specification {
  name: string;
  line: number;
  grade: Grade;
  failed: number;
  summary: string;
  notes?: string[];
  failures: Failure[];
}

export interface Failure extends Thing {
  reasons: { message: string }[];
}

export function fileName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

export interface Overview {
  state: "pass" | "fail" | "unlinked" | "incomplete" | "idle";
  text: string;
}

export function overview({ models, errors, status, totals }: Report): Overview {
  if (errors.includes("no model is linked")) return { state: "unlinked", text: "No model is linked" };
  const [first, ...others] = models;
  const { passed, failed, matchedNothing, invalid } = totals;
  if (!first || passed + failed + matchedNothing + invalid === 0) return { state: "incomplete", text: "Not checked" };

  const rare = [matchedNothing && `${matchedNothing} matched nothing`, invalid && `${invalid} invalid`];
  const counts = [`${passed} passed`, `${failed} failed`, ...rare].filter(Boolean).join(", ");
  const text = `${others.length > 0 ? `${models.length} models` : fileName(first.path)}: ${counts}`;
  if (errors.length > 0) return { state: "incomplete", text: `${text}, incomplete` };
  return { state: status === "fail" ? "fail" : passed > 0 ? "pass" : "idle", text };
}

/** For labels in which VS Code would draw `$(name)` as an icon. */
export function withoutIcons(text: string): string {
  return text.replace(/\$\([\w~-]+\)/g, "\\$&");
}

/** For notifications, in which VS Code would make `[text](command:name)` a link. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "] (");
}
