import csv
import json
import zipfile

import jsonschema
import junitparser
import numpy as np
from bcf.v2.bcfxml import BcfXml


def keys(value):
    children = value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
    return {key for child in children for key in keys(child)} | (set(value) if isinstance(value, dict) else set())


def test_the_json_schema_describes_every_field(run, root, house):
    schema = json.loads((root / "schemas/check-report.schema.json").read_text())
    for rules in [house, *(root / "examples/building").glob("*.ids")]:
        report = json.loads(run("check", rules, "--format", "json"))
        jsonschema.validate(report, schema)
        assert keys(report) <= keys(schema)


def test_bcf_selects_the_failing_elements_and_keeps_its_guids(run, house, markup, tmp_path):
    run("check", house, "-o", "a.bcf")
    run("check", house, "--format", "bcf", "-o", "b.zip")
    with BcfXml.load(tmp_path / "a.bcf") as bcf:
        assert bcf.version.version_id == "2.1"
        topics = {handler.topic.title.split(": must ")[0]: handler for handler in bcf.topics.values()}
        assert set(topics) == {markup, "Doors are at least 0.8 m wide"}
        assert "Take the rating from the fire safety concept." in topics[markup].topic.description
        (viewpoint,) = topics[markup].viewpoints.values()
        selection = viewpoint.visualization_info.components.selection.component
        assert [component.ifc_guid for component in selection] == ["1HouseExample000000010"]
    assert zipfile.ZipFile(tmp_path / "a.bcf").namelist() == zipfile.ZipFile(tmp_path / "b.zip").namelist()


def test_bcf_looks_at_the_failing_elements(run, school, red_pixels, tmp_path):
    def viewpoints():
        run("check", school, "-o", "a.bcf")
        with BcfXml.load(tmp_path / "a.bcf") as bcf:
            assert all(handler.header.file[0].ifc_project for handler in bcf.topics.values())
            return {
                handler.topic.title.split()[0]: (guid, one.visualization_info, one.snapshot)
                for guid, handler in bcf.topics.items()
                for one in handler.viewpoints.values()
            }

    before = viewpoints()
    _, view, snapshot = before["Doors"]
    eye, way = view.perspective_camera.camera_view_point, view.perspective_camera.camera_direction
    to_door = np.array([15.4 - eye.x, 2.7 - eye.y, 4.45 - eye.z])
    assert to_door @ [way.x, way.y, way.z] > 0.999 * np.linalg.norm(to_door)
    assert np.abs(red_pixels(snapshot).mean(axis=0) - [400, 250]).max() < 20
    assert [before[name][1].components.view_setup_hints.spaces_visible for name in ("Doors", "Escape")] == [False, True]
    assert before["Escape"][1].lines.line

    model = tmp_path / "school.ifc"
    model.write_text(model.read_text().replace("$,$,1.2,0.2)", "$,$,1.1,0.2)"))
    after = viewpoints()
    assert after["Doors"][0] == before["Doors"][0] and after["Doors"][1].guid != view.guid


def test_bcf_has_a_topic_for_each_storey_where_many_elements_fail(run, root, tmp_path):
    run("check", root / "examples/house.ids", root / "examples/school/school.ifc", "-o", "a.bcf", "--no-shapes")
    with BcfXml.load(tmp_path / "a.bcf") as bcf:
        titles = [handler.topic.title for handler in bcf.topics.values() if "fire rated" in handler.topic.title]
        assert sorted(title.rsplit("(", 1)[1] for title in titles) == ["Ground floor)", "Upper floor)"]
        assert all(one.snapshot for handler in bcf.topics.values() for one in handler.viewpoints.values())


def test_junit_has_a_suite_for_each_model(run, house, markup, root, tmp_path):
    run("check", house, "house.ifc", root / "examples/building/building.ifc", "-o", "report.xml")
    first, second = junitparser.JUnitXml.fromfile(str(tmp_path / "report.xml"))
    assert (first.name, first.tests, first.failures, second.tests) == ("house.ifc", 4, 2, 4)
    case = next(iter(first))
    assert (case.name, case.result[0].message) == (markup, "1 of 5 failed")
    assert f'#14 IfcWall "{markup}\ufffd"' in case.result[0].text


def test_csv_has_no_formulas(run, house, markup, tmp_path):
    run("check", house, "-o", "report.csv")
    with open(tmp_path / "report.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["status"] for row in rows] == ["fail", "fail", "pass", "pass"]
    assert rows[0]["storey"] == "Ground floor"
    assert (rows[0]["model"], rows[0]["specification"], rows[0]["name"]) == ("house.ifc", f"'{markup}", f"'{markup} ")


def test_text_has_no_terminal_escape(run, house):
    text = run("check", house)
    assert "\x1b" not in text and "\\u{1b}" in text


def test_sarif_places_a_finding(run, root, tmp_path):
    (tmp_path / "my rules.ids").write_text((root / "examples/house.ids").read_text().replace("IFCDOOR", "IFCDOR"))
    (only_run,) = json.loads(run("lint", "my rules.ids", "--format", "sarif"))["runs"]
    (error,) = (result for result in only_run["results"] if result["level"] == "error")
    place = error["locations"][0]["physicalLocation"]
    assert (place["artifactLocation"]["uri"], place["region"]["startLine"]) == ("my%20rules.ids", 36)
    rules = {rule["id"]: rule["shortDescription"]["text"] for rule in only_run["tool"]["driver"]["rules"]}
    assert "class" in rules[error["ruleId"]].removeprefix(error["ruleId"])
