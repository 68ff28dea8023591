"""openpyxl reads our workbooks, and we read its."""

import json

import openpyxl


def rows(sheet):
    titles, *others = sheet.iter_rows(values_only=True)
    return [dict(zip(titles, row, strict=True)) for row in others]


def has_formula(book):
    return any(cell.data_type == "f" for sheet in book for row in sheet.iter_rows() for cell in row)


def test_an_exported_table_is_ready_for_a_client(run, house, markup, tmp_path):
    run("table", "export", house, "-o", "a.xlsx", code=0)
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    sheet = book["Specifications"]
    first, second, *_ = rows(sheet)
    assert (first["SpecificationName"], first["A.Entity"], second["R.AttributeValue"]) == (markup, "IfcWall", "\\>=0.8")
    assert (sheet.freeze_panes, sheet.auto_filter.ref[:3], has_formula(book)) == ("A2", "A1:", False)
    classes = next(rule for rule in sheet.data_validations.dataValidation if "C2" in rule.sqref)
    name, cells = classes.formula1.split("!")
    assert "IfcDoor" in [cell.value for (cell,) in book[name][cells.replace("$", "")]]


def test_results_are_a_workbook(run, house, markup, tmp_path):
    run("check", house, "-o", "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    results = [(row["Result"], row["Failed"]) for row in rows(book["Results"])]
    assert results == [("Failed", 1), ("Failed", 1), ("Passed", 0), ("Passed", 0)]
    wall = rows(book["Failures"])[0]
    assert (wall["Specification"], wall["Storey"], has_formula(book)) == (markup, "Ground floor", False)


def test_typed_and_merged_cells_are_read_and_a_formula_without_a_result_is_named(run, house, tmp_path):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Our doors"
    for row in (
        ["Requirements"],
        ["A.Entity", "R.Attribute", "R.AttributeValue"],
        ["IfcDoor", "OverallWidth", 0.7],
        [None, "Name"],
        ["IfcWall", "Name", '="a" & "b"'],
    ):
        sheet.append(row)
    sheet.merge_cells("A3:A4")
    book.save(tmp_path / "a.xlsx")
    report = json.loads(run("check", "a.xlsx", "house.ifc", "--format", "json"))
    doors, walls = report["models"][0]["specifications"]
    assert (doors["failed"], len(doors["requirements"]), walls["status"]) == (1, 2, "invalid")
    assert [one["cell"] for one in report["diagnostics"] if one["severity"] == "error"] == ["'Our doors'!C5"]
