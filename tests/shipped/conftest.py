import shutil

import pytest

pytest.register_assert_rewrite("shipped")


@pytest.fixture(autouse=True)
def folder(request, tmp_path, monkeypatch):
    """Each test runs in a copy of the examples, in a folder with a name that needs quoting and escaping."""
    folder = shutil.copytree(request.path.parents[2] / "examples", tmp_path / "[WIP] Haus Süd")
    monkeypatch.chdir(folder)
    return folder
