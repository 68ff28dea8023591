"""Runs the hooks through pre-commit itself."""

import shutil
import subprocess
from pathlib import Path

import pytest
import yaml


def commit(folder):
    for words in ("init -q", "add .", "-c user.name=Test -c user.email=test@example.invalid commit -qm Test"):
        subprocess.run(["git", *words.split()], cwd=folder, check=True)


@pytest.fixture
def hook(root, project, tmp_path, monkeypatch):
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path / "cache"))
    hooks = tmp_path / "hooks"
    hooks.mkdir()
    shutil.copy(root / ".pre-commit-hooks.yaml", hooks)
    commit(hooks)
    commit(project)

    def hook(name, *arguments, code):
        """Runs one hook on what has changed since the first commit."""
        repository = {"repo": str(hooks), "rev": "HEAD", "hooks": [{"id": name, "args": list(arguments)}]}
        Path(".pre-commit-config.yaml").write_text(yaml.safe_dump({"repos": [repository]}))
        subprocess.run(["git", "add", "."], check=True)
        done = subprocess.run(["pre-commit", "run"], capture_output=True, text=True, check=False)
        assert done.returncode == code, done.stdout + done.stderr
        return done.stdout

    return hook


def test_check_runs_when_a_model_changes(hook):
    assert "Skipped" in hook("ids-lsp-check", "house.ids", code=0)
    Path("house.ifc").write_text(Path("house.ifc").read_text().replace("'North'", "'Street side'"))
    assert "2 passed, 2 failed" in hook("ids-lsp-check", "house.ids", code=1)
    assert "Passed" in hook("ids-lsp-check", "house.ids", "--since", "HEAD", code=0)


def test_lint_stops_a_mistake(hook):
    shutil.copy("house.ids", "Doors.IDS")
    assert "Passed" in hook("ids-lsp-lint", code=0)
    shutil.copy("misspelt.txt", "Doors.IDS")
    assert "IFCDOR" in hook("ids-lsp-lint", code=1)


def test_fmt_rewrites_and_then_passes(hook):
    shutil.copy("untidy.txt", "doors.ids")
    assert "Formatted doors.ids" in hook("ids-lsp-fmt", code=1)
    assert "Passed" in hook("ids-lsp-fmt", code=0)
