// The answer of `ids-lsp.results`, and the words for it. Lines count from 1.

export interface Report {
  ids: string;
  title?: string | null;
  models: Model[];
  /** Why results are missing. */
  errors: string[];
}

export interface Model {
  path: string;
  uri: string;
  specifications: Specification[];
}

export interface Specification {
  name: string;
  line: number;
  status: "pass" | "fail" | "invalid";
  applicable: number;
  failed: number;
  summary: string;
  description?: string;
  instructions?: string;
  meaning: Clause[];
  requirements: { instructions?: string; failed: number }[];
  notes?: string[];
  failures: Failure[];
}

export interface Clause {
  text: string;
  parts: Clause[];
}

export interface Failure {
  id: number;
  globalId: string | null;
  class: string;
  name: string | null;
  line: number;
  reasons: { message: string }[];
}

export function fileName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

/** The end of the model's path, as far as it takes to tell it from the others. */
export function modelName(model: Model, report: Report): string {
  const end = (one: Model, depth: number): string => one.path.split(/[\\/]/).slice(-depth).join("/");
  const isShared = (depth: number): boolean =>
    report.models.some(
      (other) => end(other, Infinity) !== end(model, Infinity) && end(other, depth) === end(model, depth),
    );
  let depth = 1;
  while (isShared(depth)) depth++;
  return end(model, depth);
}

export function elementName(failure: Failure): string {
  return `${failure.name ? `${failure.name} · ` : ""}${failure.class} #${failure.id}`;
}

export function sentence(text: string): string {
  // A cause may start with a file's name, whose case must stay.
  const start = /^[a-z]+ /.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
  return /[.?!]$/.test(start) ? start : `${start}.`;
}

export interface Overview {
  state: "pass" | "fail" | "unlinked" | "incomplete";
  text: string;
}

export function overview(report: Report): Overview {
  if (report.errors.includes("no model is linked")) return { state: "unlinked", text: "No model is linked" };
  const [first, ...others] = report.models;
  const all = report.models.flatMap((model) => model.specifications);
  if (!first || all.length === 0) return { state: "incomplete", text: "Not checked" };

  const passed = all.filter((one) => one.status === "pass").length;
  const models = others.length > 0 ? `${report.models.length} models` : fileName(first.path);
  const text = `${models}: ${passed} of ${all.length} passed`;
  if (report.errors.length > 0) return { state: "incomplete", text: `${text}, incomplete` };
  return { state: passed === all.length ? "pass" : "fail", text };
}

/** For labels in which VS Code would draw `$(name)` as an icon. */
export function withoutIcons(text: string): string {
  return text.replace(/\$\([\w~-]+\)/g, "\\$&");
}

/** For notifications, in which VS Code would make `[text](command:name)` a link. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "] (");
}
