"""What must work on every system that a program is built for."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest
from shipped import HOUSE_RESULT, ROOT, Editor, edit, run, uri

OFFICIAL_CASES = Path(os.environ.get("OFFICIAL_CASES", ROOT.parent / "shared/data/ids-standard/cases")).absolute()


def test_the_example_has_its_two_faults():
    assert HOUSE_RESULT in run("check", "house.ids")


@pytest.mark.skipif(not OFFICIAL_CASES.is_dir(), reason="OFFICIAL_CASES does not name buildingSMART's test cases")
def test_the_official_cases_give_what_their_names_say():
    cases = sorted(OFFICIAL_CASES.glob("*/*.ids"))
    assert len(cases) > 250
    for case in cases:
        shutil.copyfile(case, "case.ids")
        shutil.copyfile(case.with_suffix(".ifc"), "case.ifc")
        print(case.name)
        run("check", "case.ids", "case.ifc", code={"pass": 0, "fail": 1, "invalid": (1, 2)}[case.name.split("-")[0]])


def test_the_server_checks_again_on_a_save_and_after_an_export():
    with Editor() as editor:
        editor.open("house.ids")
        editor.wait_for_marker("house.ids", "expected at least 0.8")

        edit("house.ids", 'value="0.8"', 'value="0.9"')
        document, text = {"uri": uri("house.ids"), "version": 2}, Path("house.ids").read_text(encoding="utf-8")
        editor.tell("textDocument/didChange", textDocument=document, contentChanges=[{"text": text}])
        editor.tell("textDocument/didSave", textDocument=document)
        editor.wait_for_marker("house.ids", "expected at least 0.9")

        edit("house.ifc", "'Bathroom'", "'Gäste-WC'")
        edit("house.ifc", "2000.,700.", "2000.,750.")
        editor.wait_for_marker("house.ids", "OverallWidth is 0.75 m")
        editor.ask(
            "workspace/executeCommand", command="ids-lsp.export", arguments=[uri("house.ids"), uri("Prüfung.html")]
        )
        assert "Gäste-WC" in Path("Prüfung.html").read_text(encoding="utf-8")


def test_a_report_has_shapes_and_pictures():
    run("check", "school/permit.ids", "-o", "report.html")
    page = Path("report.html").read_text(encoding="utf-8")
    assert len(json.loads(re.search(r'id="scene-0">(.*?)</script>', page)[1])["solids"]) > 50
    assert 'src="data:image/png;base64,' in page


def test_a_merge_keeps_the_changes_of_both_sides():
    edit("house.ifc", "'North'", "'Street side'", to="ours.ifc")
    edit("house.ifc", "2000.,700.", "2000.,900.", to="theirs.ifc")
    edit("ours.ifc", "2000.,700.", "2000.,900.", to="both.ifc")
    run("model", "merge", "house.ifc", "ours.ifc", "theirs.ifc", "-o", "ours.ifc", code=0)
    run("model", "diff", "ours.ifc", "both.ifc", code=0)
    assert "3 passed, 1 failed" in run("check", "house.ids", "ours.ifc")


def test_the_deepest_nesting_fits_the_stack():
    nested = "(" * 250 + "1" + ")" * 250
    Path("deep.exp").write_text(f"SCHEMA s; CONSTANT c : INTEGER := {nested}; END_CONSTANT; END_SCHEMA;")
    run("lint", "deep.exp", code=0)
    run("fmt", "deep.exp", code=0)
