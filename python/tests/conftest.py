import os
import tempfile
from pathlib import Path

import pytest

import hazmeta


@pytest.fixture(autouse=True)
def need_tool() -> None:
    """Tests skip without the executable, but never in CI."""
    try:
        hazmeta.find_executable()
    except hazmeta.HazmetaError:
        if os.environ.get("CI") == "true":
            raise
        pytest.skip("hazmeta is not installed")


@pytest.fixture
def temporary(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    """An empty folder that stands for the system's temporary one."""
    folder = tmp_path / "temporary"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder
