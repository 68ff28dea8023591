import json
import re
from pathlib import Path

import ifcopenshell
import ifcopenshell.api.pset
import ifcopenshell.api.root
import ifcopenshell.util.element
import ifcopenshell.validate
import jsonschema

NAME = "Tür \\ 'A' 🚪"


def faults(path: Path) -> int:
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), logger)
    return len(logger.statements)


def renumber(path: Path, step: int) -> None:
    text = re.sub(r"'[^']*'|#(\d+)", lambda m: f"#{int(m[1]) * step}" if m[1] else m[0], path.read_text())
    path.write_text(text)


def test_ifcopenshell_opens_patched_and_merged_models(run, root, tmp_path):
    base = root / "examples/building/building.ifc"
    ours, theirs = ifcopenshell.open(base), ifcopenshell.open(base)
    door, gone = (one.GlobalId for one in ours.by_type("IfcDoor")[:2])
    pset = ifcopenshell.api.pset.add_pset(ours, product=ours.by_guid(door), name="Office")
    ifcopenshell.api.pset.edit_pset(ours, pset=pset, properties={"Label": NAME, "Gap": 1e-7})
    ifcopenshell.api.root.remove_product(theirs, product=theirs.by_guid(gone))
    for model, name, step in [(ours, "ours.ifc", 2), (theirs, "theirs.ifc", 3)]:
        model.write(tmp_path / name)
        renumber(tmp_path / name, step)

    run("model", "diff", base, "ours.ifc", "--patch", "p.json")
    run("model", "apply", "p.json", base, "-o", "patched.ifc", code=0)
    run("model", "merge", base, "theirs.ifc", "ours.ifc", "-o", "merged.ifc", code=0)
    for name, has_both_doors in [("patched.ifc", True), ("merged.ifc", False)]:
        model = ifcopenshell.open(tmp_path / name)
        found = ifcopenshell.util.element.get_pset(model.by_guid(door), "Office")
        assert (found["Label"], found["Gap"]) == (NAME, 1e-7)
        assert (gone in {one.GlobalId for one in model.by_type("IfcDoor")}) == has_both_doors
        assert faults(tmp_path / name) <= faults(base)


def test_since_is_in_the_json_schema_and_the_page(run, root, house, tmp_path):
    model = (tmp_path / "house.ifc").read_text()
    (tmp_path / "old.ifc").write_text(model.replace("2000.,700.", "2000.,900.").replace("Bathroom", "<b>Bath"))
    report = json.loads(run("check", house, "--since", "old.ifc", "--format", "json"))
    schema = json.loads((root / "schemas/check-report.schema.json").read_text())
    jsonschema.validate(report, schema)
    since = report["models"][0]["specifications"][1]["since"]
    assert set(since) == set(schema["$defs"]["since"]["required"])
    assert {"path": "OverallWidth", "old": 900, "new": 700} in since["newlyFailing"][0]["changes"]
    page = run("check", house, "--since", "old.ifc", "--format", "html")
    assert "OverallWidth: 900 → 700" in page
    assert "<b>Bath" not in page
