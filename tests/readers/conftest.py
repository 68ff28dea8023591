"""Other people's readers open what ids-lsp writes. IDS_LSP names the binary."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent.parent
BINARY = Path(os.environ.get("IDS_LSP", ROOT / "target" / "debug" / "ids-lsp")).resolve()


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def run(tmp_path):
    """Runs the binary in a scratch folder, expects an exit code, and returns its output."""

    def run(*arguments, code=1):
        done = subprocess.run(
            [BINARY, *map(str, arguments)], cwd=tmp_path, capture_output=True, encoding="utf-8", check=False
        )
        assert done.returncode == code, done.stderr
        return done.stdout

    return run


@pytest.fixture
def markup():
    return "=1+1 </script><img src=x onerror=\"document.title='ran'\"> & ]]>"


@pytest.fixture
def house(tmp_path, markup):
    """The example, with markup, a formula and a terminal escape in the names of a specification and a wall."""
    escaped = markup.replace("&", "&amp;").replace("<", "&lt;").replace('"', "&quot;")
    rules = (ROOT / "examples/house.ids").read_text().replace("Walls are fire rated", escaped)
    model = (ROOT / "examples/house.ifc").read_text().replace("Partition", markup.replace("'", "''") + "\\X\\1B")
    (tmp_path / "house.ids").write_text(rules)
    (tmp_path / "house.ifc").write_text(model)
    return "house.ids"
