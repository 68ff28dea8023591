"""The habits of Windows."""

import json
import os
import re
import shutil
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from shipped import HOUSE_RESULT, IS_WINDOWS, PROGRAM, WINE, Editor, edit, run, uri

pytestmark = pytest.mark.skipif(not IS_WINDOWS, reason="the program is not the one for Windows")

# Access and sharing, as CreateFile takes them.
VIEWER = (0x8000_0000, 3)
EXCEL = (0xC000_0000, 1)
EXPORTER = (0x4000_0000, 0)


@pytest.fixture(scope="session")
def held(tmp_path_factory):
    program = tmp_path_factory.mktemp("hold") / "hold.exe"
    source = Path(__file__).with_name("hold.c")
    subprocess.run([os.environ.get("CC", "gcc"), "-municode", "-o", program, source], check=True)

    @contextmanager
    def held(name, mode):
        with subprocess.Popen(
            [*WINE, program, name, *map(str, mode)], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        ) as holder:
            assert holder.stdout.readline().strip() == b"held"
            yield

    return held


def test_wildcards_are_expanded(folder):
    for name in ("Wing A.IFC", "wing-b.ifc"):
        shutil.copyfile("house.ifc", name)
    report = run("check", "house.ids", rf"..\{folder.name}\wing*.ifc")
    assert re.findall(r"^house.ids on .*\\(.+) \(IFC4\)", report, re.MULTILINE) == ["Wing A.IFC", "wing-b.ifc"]
    assert "no file matches" in run("check", "house.ids", "*.ifczip", code=2)


def test_an_input_is_spared_in_any_case():
    shutil.copyfile("house.ifc", "Tür.txt")
    assert "this input would be overwritten" in run("check", "house.ids", "Tür.txt", "-o", "TÜR.TXT", code=2)


def test_settings_apply_in_any_case():
    Path("Rules").mkdir()
    edit("house.ids", '<?ids-lsp model="house.ifc"?>', "", to="Rules/walls.ids")
    Path("ids-lsp.toml").write_text("[[link]]\nids = 'rules\\*.ids'\nmodels = ['HOUSE.ifc']")
    assert HOUSE_RESULT in run("check", r"RULES\walls.ids")


@pytest.mark.parametrize("name", ["nul", "NUL", r"\\.\nul"])
def test_nul_swallows_a_report(name):
    before = os.listdir()
    assert run("check", "house.ids", "-o", name) == ""
    assert os.listdir() == before


def test_a_report_that_a_viewer_has_open_is_replaced(held):
    Path("report.txt").write_text("old\n" * 1000)
    before = os.listdir()
    with held("report.txt", VIEWER):
        run("check", "house.ids", "-o", "report.txt")
    assert Path("report.txt").read_text().endswith(HOUSE_RESULT + "\n")
    assert sorted(os.listdir()) == sorted(before)


@pytest.mark.parametrize("mode", [EXCEL, EXPORTER])
def test_a_report_that_is_locked_is_kept(held, mode):
    Path("report.txt").write_text("old")
    with held("report.txt", mode):
        assert "another program has it open; close it" in run("check", "house.ids", "-o", "report.txt", code=2)
    assert Path("report.txt").read_text() == "old"


def test_a_locked_model_is_named_and_then_checked_when_it_is_free(held):
    with Editor() as editor:
        with held("house.ifc", EXPORTER):
            assert "house.ifc: another program has locked it" in run("check", "house.ids", code=2)
            editor.open("house.ids")
            editor.wait_for_marker("house.ids", "another program has locked it")
        editor.wait_for_marker("house.ids", "has no FireRating")


def test_a_pipe_gets_utf8_without_colour():
    edit("house.ifc", "'Bathroom'", "'Łazienka'")
    report = run("check", "house.ids")
    assert '"Łazienka"' in report
    assert "\x1b" not in report


@pytest.mark.skipif(not WINE, reason="only Wine shows a console on a terminal that can be read")
def test_a_console_gets_colour_and_all_letters():
    edit("house.ifc", "'Bathroom'", "'Łazienka-Süd'")
    screen, terminal = os.openpty()
    shown = b""
    variables = {name: value for name, value in os.environ.items() if name not in ("NO_COLOR", "TERM")}
    with subprocess.Popen(
        [*PROGRAM, "check", "house.ids"], stdin=terminal, stdout=terminal, stderr=terminal, env=variables
    ):
        os.close(terminal)
        with suppress(OSError):
            while part := os.read(screen, 4096):
                shown += part
    assert "Łazienka-Süd" in shown.decode()
    assert re.search(rb"\x1b\[[\d;]*[39]1m(\x1b\[[\d;?]*\w)*FAIL", shown), shown


REMOTE = r"\\elsewhere.invalid\share\a"
CROSS_LINKS = {"format": "ids-lsp-links", "version": 1, "models": ["house.ifc", REMOTE], "links": []}
# Wine lists each call on a file. These tests never run on Windows itself, where a fault in the guard would reach a network.
TRACED = {"WINEDEBUG": "-all,trace+file"}
needs_trace = pytest.mark.skipif(not WINE, reason="only Wine shows the calls on files, and is cut off from the network")


def assert_untouched(output):
    calls = re.findall(r":trace:file:.*", output)
    assert any("Haus S" in call for call in calls)
    assert [call for call in calls if "elsewhere" in call] == []


def assert_refused(command, refusal, code):
    """Runs twice, because the trace tears a message apart."""
    assert refusal in run(*command.split(), code=code)
    assert_untouched(run(*command.split(), code=code, **TRACED))


@needs_trace
@pytest.mark.parametrize(
    ("name", "text", "command"),
    [
        ("ids-lsp.toml", f"xsd = '{REMOTE}.xsd'", "check house.ids"),
        ("ids-lsp.toml", f"schema = '{REMOTE}.exp'", "check house.ids"),
        ("ids-lsp.toml", f"schemas = ['{REMOTE}']", "check house.ids"),
        ("ids-lsp.toml", f"baseline = '{REMOTE}'", "check house.ids"),
        ("ids-lsp.toml", f"[[link]]\nids = '*.ids'\nmodels = ['{REMOTE}*']", "check house.ids"),
        ("a.profile.toml", f"version = 1\nschema = '{REMOTE}.exp'", "lint a.profile.toml"),
        ("a.json", json.dumps(CROSS_LINKS), "model links check a.json"),
    ],
)
def test_settings_do_not_lead_to_another_computer(name, text, command):
    Path(name).write_text(text)
    assert_refused(command, "is on another computer", code=1 if command.startswith("lint") else 2)


@needs_trace
@pytest.mark.parametrize("link", [REMOTE, REMOTE.replace("\\", "/"), r"\\?\UNC" + REMOTE[1:], r"\??\UNC" + REMOTE[1:]])
def test_a_link_does_not_lead_to_another_computer(link, capfd):
    edit("house.ids", 'model="house.ifc"', f'model="{link}.ifc"')
    refusal = "is a device path" if "?" in link else "is on another computer"
    assert_refused("check house.ids", refusal, code=2)
    with Editor(**TRACED) as editor:
        editor.open("house.ids")
        editor.wait_for_marker("house.ids", refusal)
        assert not editor.ask("textDocument/documentLink", textDocument={"uri": uri("house.ids")})
        # Long enough for the server to look twice whether its models have changed.
        time.sleep(1)
    assert_untouched(capfd.readouterr().err)
