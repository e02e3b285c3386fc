"""Fixtures for the tests that drive the built programs."""
import os
import pathlib
import sys

import pytest

sys.path.insert(0, str(pathlib.Path(__file__).parent / "cli"))


@pytest.fixture
def corpus():
    if not os.environ.get("TESSERA_CORPUS"):
        pytest.skip("there is no corpus")
    return pathlib.Path(os.environ["TESSERA_CORPUS"])


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    """Each test works in a folder of its own."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
