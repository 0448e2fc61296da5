import csv
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import asperity

QUICK = {"Loading/Steps": 2, "Interface joint/Surface/Resolution": 4}


def test_gives_the_command_lines_tables(source, program):
    case = source / "prm/two_blocks.prm"
    overrides = {**QUICK, "Modes/Number": 2, "Body lower/Density": 1, "Body upper/Density": 1e0,
                 "Output/Fields": False, "Interface joint/Friction coefficient": 0.3}
    settings = [f"--set={name}={value}" for name, value in overrides.items()]
    log = program("asperity", case, "--output=theirs", *settings).stderr
    Path("-ours 'a'").mkdir()
    Path("-ours 'a'/mine.points.csv").write_text("not,a,table")
    with pytest.warns(asperity.AsperityWarning):
        result = asperity.run(case, overrides, output="-ours 'a'")

    tables = {"steps": result.steps, "joint.points": result.points["joint"], "modes": result.modes}
    for name, table in tables.items():
        for number, row in enumerate(csv.DictReader(Path(f"theirs/{name}.csv").open())):
            for column in row.keys() - {"seconds"}:
                assert table[column][number] == approx(float(row[column]), rel=1e-12, nan_ok=True)
    assert list(result.points) == ["joint"] and result.cycles == {}
    assert all(f"warning: {warning}\n" in log for warning in result.warnings)
    assert result.report.is_file()


def test_failures_carry_the_command_lines_message(source, program):
    case = source / "prm/two_blocks.prm"
    with pytest.raises(asperity.InputError) as raised:
        asperity.run(case, {"Interface joint/Friction coeficient": 0.3})
    theirs = program("asperity", case, "--set", "Interface joint/Friction coeficient=0.3")
    assert theirs.stderr == f"error: {raised.value}\n"
    with pytest.raises(asperity.ConvergenceError, match="did not converge") as raised:
        asperity.run(case, {**QUICK, "Boundary top/Displacement y": None,
                            "Boundary top/Force y": 1})
    assert isinstance(raised.value, RuntimeError)


def test_the_example_finds_a_tighter_beam_stiffer(source):
    example = source / "python/examples/preload_sweep.py"
    output = subprocess.run([sys.executable, example, "2e3", "4e3"], capture_output=True,
                            text=True, check=True).stdout
    loose, tight = (float(line.split()[2]) for line in output.splitlines()[:2])
    assert 150 < loose < tight < 250  # Euler's solid bar has 250 Hz
    assert Path("output/preload_sweep/frequency.png").read_bytes().startswith(b"\x89PNG")


def test_names_come_as_typed(source):
    mesh = (source / "meshes/two_blocks.msh").read_text()
    Path("mesh.msh").write_text(mesh.replace("bottom", "-y"))
    text = (source / "prm/two_blocks.prm").read_text().replace("Boundary bottom", "Boundary -y")
    stages = ["-5 kN", "'+1", "a/b", "F=1"]
    text += "".join(f"subsection Stage {name}\nend\n" for name in stages)
    Path("case.prm").write_text(text)
    steps = asperity.run("case.prm", {**QUICK, "Loading/Steps": None, "Mesh/File": "mesh.msh",
                                      **{f"Stage {name}/Steps": 1 for name in stages}}).steps
    assert list(steps["stage"]) == stages
    assert steps["-y.force_y"] == approx(-steps["top.force_y"])


def test_gives_curves_as_arrays(source):
    bodies = {f"Body {name}/Density": 1 for name in ("lower", "upper")}
    model = {**QUICK, **bodies, "Output/Fields": False, "Modes/Number": 1,
             "Interface joint/Friction coefficient": 0.3}
    case = source / "prm/two_blocks.prm"
    frequency = asperity.run(case, model).modes["frequency"][0]
    response = {"Force at": "upper", "Measure at": "upper", "Direction": "1, 1", "Forces": 1e-9,
                "Frequencies": f"{0.9 * frequency}, {1.01 * frequency}", "Linear": True,
                "Material damping": 0.001}
    result = asperity.run(case, {**model, **{f"Response r/{k}": v for k, v in response.items()}})
    curve = result.responses["r"]
    assert curve["frequency"][curve["amplitude"].argmax()] == approx(frequency, rel=1e-3)
    assert result.ringdowns == {} and result.motions == {}
