"""Runs the README and the tutorial as a reader would, and compares what they quote."""

import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

import asperity

NUMBER = re.compile(r"-?\d[\d,]*\.?\d*(?:e[-+]?\d+)?")
PROGRAMS = Path(asperity.__file__).resolve().parents[2]

# These build the project, so .ci/run and tests/package/installed.sh run them.
RUN_ELSEWHERE = {"./quickstart": ("tests/package/installed.sh", '/quickstart"\n'),
                 "./quickstart build": ("tests/package/installed.sh", '/quickstart" build\n'),
                 "./quickstart test": (".ci/run", "./quickstart test\n")}


def blocks_of(text):
    assert not re.search(r"\n\n    \S", re.sub(r"```.*?```", "", text, flags=re.S)), "unfenced code"
    return re.findall(r"^```(\w*)\n(.*?)^```", text, re.M | re.S)


def values_in(text):
    return [float(number.replace(",", "")) for number in NUMBER.findall(text)]


def agrees(quoted, found):
    """The words must be the same, and the numbers within 1 %."""
    def words(line):
        return NUMBER.sub("#", line).split()

    return words(quoted) == words(found) and \
        values_in(found) == pytest.approx(values_in(quoted), rel=0.01)


def expect_in_order(quoted, output):
    lines = iter(output.splitlines())
    for line in quoted.splitlines():
        if line.strip() not in ("", "..."):
            assert any(agrees(line, found) for found in lines), f"{line}\nis not in\n{output}"


def run_commands(code, source):
    output = ""
    for line in code.replace("\\\n", "").splitlines():
        command, _, remark = (part.strip() for part in line.partition("#"))
        if command in RUN_ELSEWHERE:
            script, call = RUN_ELSEWHERE[command]
            assert call in (source / script).read_text()
            continue
        done = subprocess.run(["bash", "-c", command], stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True)
        assert done.returncode == (2 if "is refused" in remark else 0), done.stdout
        output += done.stdout
    return output


def follow(page, source):
    """Returns all that the page quotes as output."""
    output = quoted = ""
    for language, code in blocks_of(page):
        if language == "prm":
            with open("joint.prm", "a") as case:
                case.write(code)
        elif language == "sh":
            output = run_commands(code, source)
        elif language == "python":
            Path("results.py").write_text(code)
        else:
            assert language == "text"
            expect_in_order(code, output)
            quoted += code
    return quoted


@pytest.fixture
def checkout(source, monkeypatch):
    """The folders that the pages name, and a scan as an instrument might leave it."""
    for name in ("prm", "meshes"):
        os.symlink(source / name, name)
    os.symlink(PROGRAMS, "build")
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.setenv("PATH", "/usr/bin:/bin")
    rough = asperity.generate(ra=0.8, points=64, size=400).surface
    asperity.Surface(rough.heights + 0.1 * np.arange(64), 400).write("scan.x3p", "um")
    return source


def statements(text):
    lines = (" ".join(line.partition("#")[0].split()) for line in text.splitlines())
    return [line for line in lines if line and not line.startswith("set File")]


def test_the_tutorial_runs_as_it_says(checkout):
    page = (checkout / "docs/tutorial.md").read_text()
    quoted = values_in(follow(page, checkout))
    assert statements(Path("joint.prm").read_text()) == \
        statements((checkout / "prm/tutorial.prm").read_text())

    figures = re.findall(r"\*\*(-?[\d.,]+)[^*]*\*\*", page + (checkout / "README.md").read_text())
    assert len(figures) >= 8
    for figure in figures:
        digits = len(figure.partition(".")[2])
        assert values_in(figure)[0] in [round(value, digits) for value in quoted], figure


def test_the_readme_runs_as_it_says(checkout):
    follow((checkout / "README.md").read_text(), checkout)
    assert Path("scan.svg").exists() and Path("output/two_blocks/report.html").exists()


def test_the_readmes_speeds_are_the_benchmarks(source):
    speed = (source / "README.md").read_text().partition("## Speed")[2].partition("##")[0]
    measured = values_in((source / "docs/performance.md").read_text())
    assert len(values_in(speed)) > 5
    for figure in values_in(speed):
        assert any(value == pytest.approx(figure, rel=0.04) for value in measured), figure
