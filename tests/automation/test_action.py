"""Runs the steps of action.yml as a runner would."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml


@pytest.fixture
def action(root):
    definition = yaml.safe_load((root / "action.yml").read_text())

    def action(code, **given):
        assert given.keys() <= definition["inputs"].keys()
        inputs = {name: about.get("default", "") for name, about in definition["inputs"].items()} | given
        for step in definition["runs"]["steps"]:
            assert "${{" not in step["run"], "an input would be read as code"
            own = {
                name: inputs[re.fullmatch(r"\${{ inputs\.(\w+) }}", value)[1]]
                for name, value in step.get("env", {}).items()
            }
            variables = os.environ | own | {"GITHUB_ACTION_PATH": str(root)}
            done = subprocess.run(
                [step["shell"], "-eo", "pipefail", "-c", step["run"]],
                env=variables,
                capture_output=True,
                text=True,
                check=False,
            )
            if done.returncode:
                break
        assert done.returncode == code, done.stdout + done.stderr
        return done.stdout + done.stderr

    return action


def test_sound_files_pass(action):
    assert "0 newly failing" in action(0, check="house.ids", since="house.ifc", lint=".", strict="true", fmt=".")


def test_each_command_fails_on_its_own_findings(action):
    action(1, check="house.ids", report="my results.xml")
    assert "<testsuites" in Path("my results.xml").read_text()
    shutil.copy("misspelt.txt", "misspelt.ids")
    assert "IFCDOR" in action(1, lint="house.ids\nmisspelt.ids\n")
    shutil.copy("untidy.txt", "untidy.ids")
    assert "Not formatted: untidy.ids" in action(1, fmt="*.ids", check="house.ids", since="house.ifc")
    assert Path("untidy.ids").read_text() == Path("untidy.txt").read_text()


def test_names_stay_names(action):
    names = ["[WIP] $(touch ran) a.ifc", "[WIP] b.IFC"]
    for name in names:
        shutil.copy("house.ifc", name)
    for models in ("[WIP] *.ifc", "\n".join(names)):
        assert (
            re.findall(r"^house.ids on (.*) \(IFC4\)", action(1, check="house.ids", models=models), re.MULTILINE)
            == names
        )
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    "inputs",
    [
        {},
        {"lint": ".", "models": "house.ifc"},
        {"lint": ".", "strict": "yes"},
        {"check": "house.ids", "models": "*.ifczip"},
    ],
)
def test_what_would_go_unchecked_is_an_error(action, inputs):
    assert "error" in action(2, **inputs)


def test_a_wildcard_for_any_depth_is_refused(action):
    assert "no wildcard here" in action(2, check="house.ids", models="**/*.ifc")
