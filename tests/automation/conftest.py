"""The GitHub Action and the pre-commit hooks, on a project of the examples. IDS_LSP names the binary."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent.parent


@pytest.fixture
def root():
    return ROOT


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    """The current folder: the house, and its rules once misspelt and once untidy. ids-lsp is on the PATH."""
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/ids-lsp").symlink_to(Path(os.environ.get("IDS_LSP", ROOT / "target/debug/ids-lsp")).resolve())
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
    project = tmp_path / "project"
    project.mkdir()
    monkeypatch.chdir(project)
    for name in ("house.ids", "house.ifc"):
        shutil.copy(ROOT / "examples" / name, name)
    rules = Path("house.ids").read_text()
    Path("misspelt.txt").write_text(rules.replace("IFCDOOR", "IFCDOR"))
    Path("untidy.txt").write_text(rules.replace("  <info>", "<info>"))
    return project
