// What the server says of the form, and what the extension and the form's page say to each other.

export type Side = "applicability" | "requirements";

export interface Item {
  specification: number;
  facet?: [Side, number];
}

export type Intent =
  | { do: "set"; item: Item; key: string; text: string }
  | { do: "addSpecification"; after?: number }
  | { do: "addFacet"; specification: number; side: Side; sort: string }
  | { do: "copy" | "delete"; item: Item }
  | { do: "move"; item: Item; up: boolean }
  | { do: "fix"; specification: number; problem: number; fix: number };

export interface Problem {
  index: number;
  line: number;
  severity: "error" | "warning" | "info";
  message: string;
  fixes: string[];
}

export interface Input {
  key: string;
  label: string;
  text: string;
  understood: string | null;
  options: [string, string][];
  isRare: boolean;
  problems: Problem[];
}

export interface Row {
  line: number;
  words: string;
  fields: Input[] | null;
  problems: Problem[];
  canMoveUp: boolean;
}

export interface Opened extends Record<Side, Row[]> {
  index: number;
  line: number;
  fields: Input[];
  problems: Problem[];
}

export interface Form {
  version: number;
  title: string | null;
  models: string[];
  obstacle: string | null;
  problems: Problem[];
  specifications: { name: string; counts: string[]; errors: number }[];
  chosen: Opened | null;
}

export interface Offer {
  choices: { label: string; detail: string | null; text: string }[];
  understood: string | null;
  refusal: string | null;
}

export const COMMANDS = { link: "ids.linkModel", table: "ids.exportTable", results: "ids.showResults" };

export type Question =
  | { kind: "edit"; version: number; intent: Intent; chosen: number }
  | { kind: "choices"; item: Item; key: string; text: string };

export type FromForm =
  | { kind: "choose"; chosen: number }
  | { kind: "text" | "building"; line: number }
  | { kind: "command"; name: keyof typeof COMMANDS }
  | { kind: "save" }
  | (Question & { question: number });

export type ToForm =
  | { kind: "form"; form: Form }
  | { kind: "failure"; cause: string }
  | { kind: "answer"; question: number; answer?: unknown; error?: string };
