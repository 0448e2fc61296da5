import subprocess
from pathlib import Path

import pytest

import asperity

SOURCE = Path(__file__).resolve().parents[2]
PROGRAMS = Path(asperity.__file__).resolve().parents[2] / "bin"


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::asperity.AsperityWarning")


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def program():
    def run(name, *arguments):
        command = [PROGRAMS / name, *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True)

    return run


@pytest.fixture
def source():
    if not (PROGRAMS / "asperity").exists():
        pytest.skip("the driver is not built")
    return SOURCE
