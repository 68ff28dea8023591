// Small reports, with defaults for what a test does not care about.

import type { Failure, Model, Report, Specification } from "../../src/report.ts";

export function failure(id: number, name = `Wall ${id}`): Failure {
  return { id, name, class: "IfcWall", globalId: `guid${id}x`, line: id + 7, reasons: [{ message: "no rating" }] };
}

export function specification(failures: Failure[], rest: Partial<Specification> = {}): Specification {
  const status = failures.length > 0 ? "fail" : "pass";
  return {
    name: "Rated",
    line: 8,
    status,
    applicable: 40,
    failed: failures.length,
    summary: "",
    meaning: [],
    requirements: [],
    failures,
    ...rest,
  };
}

export function model(path: string, ...specifications: Specification[]): Model {
  return { path, uri: "file:///c%3A/B%C3%BCro/house.ifc", specifications };
}

export function report(models: Model[], errors: string[] = []): Report {
  return { ids: "C:\\Büro\\rules.ids", models, errors };
}
