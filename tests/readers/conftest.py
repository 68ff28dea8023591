"""Other people's readers open what ids-lsp writes. IDS_LSP names the binary."""

import io
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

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
def school(tmp_path, markup):
    """The example with shapes, and with markup in the names of a storey and of the door that is too narrow."""
    model = (ROOT / "examples/school/school.ifc").read_text()
    for name in ("Door 1.03", "Upper floor"):
        model = model.replace(f"'{name}'", f"'{name} {markup.replace(chr(39), chr(39) * 2)}'")
    (tmp_path / "school.ifc").write_text(model)
    (tmp_path / "permit.ids").write_bytes((ROOT / "examples/school/permit.ids").read_bytes())
    return "permit.ids"


@pytest.fixture
def red_pixels():
    """Finds the columns and rows of a PNG that have the colour of a failing element."""

    def find(png):
        red, green, blue = np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), int).transpose()
        return np.argwhere((red > 150) & (green < 70) & (blue < 70))

    return find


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
