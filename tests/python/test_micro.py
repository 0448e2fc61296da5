import ast
import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import asperity

STEEL = (210e3, 0.3)


@pytest.fixture
def surface():
    return asperity.generate(ra=0.3, points=(40, 24), size=(200, 90), longest=30).surface


def test_summits_have_the_given_curvature():
    surface = asperity.generate_from_summits(radius=1000, density=1e-6, deviation=2).surface
    heights = surface.heights
    row, column = np.unravel_index(heights.argmax(), heights.shape)
    bend = np.diff(heights[row, column - 1:column + 2], 2)[0]
    assert bend / (surface.size[0] / 256) ** 2 == approx(-1 / 1000)


def test_solves_the_flow_through_any_gap():
    gap = np.full((4, 10), 2.0)
    gap[:, 6] = 1
    flow = asperity.solve_flow(gap, (5, 1))
    assert flow.transmissivity == approx(10 / (9 / 8 + 1))
    assert flow.fluxes == approx(np.ones((4, 10)))
    assert flow.narrowest[0::2] == approx((3.25, 1))
    assert asperity.solve_flow(gap.T, (1, 5), axis="y", slip=True).transmissivity == approx(
        10 / (9 / 4 + 1))
    gap[:, 6] = 0
    assert asperity.solve_flow(gap, (5, 1)).sealed
    with pytest.raises(asperity.InputError, match="-2"):
        asperity.solve_flow(-gap, (5, 1))


def test_a_state_has_the_flow_of_its_gap(surface):
    solver = asperity.ContactSolver(surface, 1e5, hardness=2e3)
    state = solver.solve(pressure=20, after=solver.solve(pressure=200), flow=True)
    own = asperity.solve_flow(solver.maps(state).gap, surface.size, axis="y", periodic=True)
    assert state.transmissivity_y == approx(own.transmissivity)
    assert not state.sealed_y
    with pytest.raises(AttributeError, match="flow=True"):
        solver.solve(pressure=20).transmissivity_x


def test_gives_the_command_lines_numbers(program):
    for seed in (1, 2):
        program("asperity-bem", "generate", "--resolution=5", f"--seed={seed}", "--unit=um",
                f"--output={seed}.xyz")
    options = ["--unit=mm", "--level=plane", "--json"]
    scans = [asperity.read_scan(f"{seed}.xyz", unit="mm", level="plane") for seed in (1, 2)]
    facts = json.loads(program("asperity-bem", "inspect", "1.xyz", *options).stdout)
    assert scans[0].surface.statistics().items() <= facts.items()
    assert scans[0].preparation == facts["preparation"]

    options += ["1.xyz", "2.xyz", "--modulus=115e3", "--hardness=3e3", "--edges=mirrored"]
    surfaces = [scan.surface for scan in scans]
    solver = asperity.ContactSolver(surfaces, modulus=115e3, hardness=3e3, edges="mirrored")
    state = None
    for row in json.loads(program("asperity-bem", "solve", *options, "--pressure=200,50").stdout):
        state = solver.solve(pressure=row["pressure"], after=state)
        assert state.as_dict() == approx({name: row[name] for name in state.as_dict()}, rel=1e-13)
        assert state.stiffness == state["stiffness"]
    curve = json.loads(program("asperity-bem", "curve", *options, "--to-pressure=50").stdout)
    closures = [row["closure"] for row in curve["rows"]]
    assert asperity.Table(solver).rows(pressure=50)["closure"] == approx(closures, rel=1e-13)


def test_a_sine_meets_westergaard_along_the_right_axis():
    wave = 1e-3 * np.cos(2 * np.pi * (np.arange(512) + 0.5) / 512)
    surface = asperity.Surface(np.tile(wave, (4, 1)), size=(2, 0.1))
    solver = asperity.ContactSolver(surface, 7, edges="periodic")
    state = solver.solve(pressure=np.pi * 7 * 1e-3 / 2 / 2)
    assert state.area_fraction == approx(0.5, abs=2 / 512)
    pressure = solver.maps(state).pressure
    assert pressure.shape == (4, 512)
    assert pressure.mean() == approx(state.pressure)
    assert pressure[:, 0].min() > 0 == pressure[:, 256].max()
    table = asperity.Table(solver).at(np.full((2, 3), state.closure))
    assert table["pressure"] == approx(np.full((2, 3), state.pressure), rel=1e-3)


def test_a_file_and_an_array_are_prepared_alike(surface):
    raw = surface.heights + 0.2 * np.arange(40)
    raw[3, 4] = np.nan
    raw[12, 20] += 30
    measured = asperity.Surface(raw, surface.size)
    measured.write("raw.xyz")
    scan = asperity.read_scan("raw.xyz")
    assert scan.preparation == [
        "replaced 1 outliers", "filled 1 missing points", "levelled by a plane"]
    assert np.array_equal(scan.measured.heights, raw, equal_nan=True)
    assert asperity.prepare_scan(measured).surface.heights == approx(scan.surface.heights)
    assert scan.surface.statistics()["sa"] == approx(0.3, rel=0.05)
    plain = asperity.read_scan("raw.xyz", outliers=None, fill=False, level="none")
    assert np.array_equal(plain.surface.heights, raw, equal_nan=True)

    def stiffness(heights, **edges):
        return asperity.ContactSolver(heights, 1, **edges).solve(pressure=0.01).stiffness

    assert stiffness(scan.surface) == stiffness(scan.surface, edges="mirrored")
    assert stiffness(pickle.loads(pickle.dumps(surface))) == stiffness(surface, edges="periodic")


# With NumPy 2, an older pybind11 gives a vector a stride of 0, so that all entries are the first.
def test_every_array_has_its_own_entries(surface):
    law = asperity.Law("power", first=STEEL, parameters={
        "Power law/Coefficient": 5, "Power law/Exponent": 2})
    point = law.point()
    response = point.evaluate([1, 2, 3])
    assert list(response.traction) == [0, 0, 45]
    assert response.tangent.tolist() == [[0, 0, 0], [0, 0, 0], [0, 0, 30]]
    point.commit()
    assert list(point.jump) == [1, 2, 3]
    table = asperity.Table(asperity.ContactSolver(surface, 1))
    assert list(table.at([0.1, 0.2])["closure"]) == [0.1, 0.2]
    assert (np.diff(table.rows(closure=0.2)["pressure"]) > 0).all()
    assert len(np.unique(surface.heights)) == surface.heights.size


def test_the_same_tests_pass_with_numpy_2():
    python = os.environ.get("ASPERITY_NUMPY_2")
    if not python:
        pytest.skip("ASPERITY_NUMPY_2 names no Python")
    check = "import numpy; assert numpy.__version__ >= '2'"
    subprocess.run([python, "-c", check], check=True)
    subprocess.run([python, "-m", "pytest", "-q", "-p", "no:cacheprovider", __file__],
                   env={**os.environ, "ASPERITY_NUMPY_2": ""}, check=True)


def test_takes_arrays_of_any_layout():
    heights = np.arange(12.0).reshape(3, 4) ** 2
    wide = np.zeros((6, 8))
    wide[::-2, ::2] = heights
    for given in (np.asfortranarray(heights), wide[::-2, ::2], heights.astype(">f4"),
                  heights.astype(np.int16), heights.tolist()):
        assert np.array_equal(asperity.Surface(given, 1).heights, heights)
    masked = asperity.Surface(np.ma.masked_equal(heights.astype(int), 25), size=(8, 3))
    assert np.isnan(masked.heights[1, 1])
    assert not masked.heights.flags.writeable
    assert pickle.loads(pickle.dumps(masked)).size == (8, 3)


@pytest.mark.parametrize("call, message", [
    (lambda s: asperity.Surface(np.zeros(9), 1), "shape"),
    (lambda s: asperity.Surface(np.zeros((2, 2, 2)), 1), "3 dimensions"),
    (lambda s: asperity.Surface(np.zeros((1, 9)), 1), "line profile"),
    (lambda s: asperity.Surface(np.ones((2, 2)) * 1j, 1), "real numbers"),
    (lambda s: asperity.Surface([[1, np.inf], [0, 0]], 1), "inf"),
    (lambda s: asperity.Surface(np.zeros((2, 2)), (1, 0)), "size is 0"),
    (lambda s: asperity.ContactSolver(s, modulus=np.nan), "modulus is nan. Give a finite"),
    (lambda s: asperity.ContactSolver(s, 1, edges="mirored"), 'Did you mean "mirrored"'),
    (lambda s: asperity.ContactSolver(s.heights, 1), "Give a Surface"),
    (lambda s: asperity.ContactSolver(s, 1).solve(), "Give one"),
    (lambda s: asperity.ContactSolver(s, 1).solve(pressure=np.nan), "finite"),
    (lambda s: asperity.ContactSolver(s, 1).solve(closure=99), "full contact"),
    (lambda s: asperity.ContactSolver(s, 1).maps(asperity.ContactSolver(s, 2).solve(closure=0)),
     "another solver"),
    (lambda s: asperity.read_scan(b"absent\xff.x3p"), "Check the path"),
    (lambda s: asperity.Law(surface=s, first=STEEL, parameters={"Friction coeficient": 1}),
     'Did you mean "Friction coefficient"'),
    (lambda s: asperity.Law(surface=s, first=STEEL).point().evaluate([1, 2]), "three"),
    (lambda s: asperity.Law(surface=s, first=STEEL).point().commit(), "evaluate"),
])
def test_mistakes_raise_input_errors(surface, call, message):
    with pytest.raises(asperity.InputError, match=message) as raised:
        call(surface)
    assert isinstance(raised.value, ValueError)


def test_warnings_are_pythons(surface):
    asperity.Surface(surface.heights + np.arange(40), size=200).write("tilted.xyz")
    with pytest.warns(asperity.AsperityWarning, match="tilted"):
        assert "tilted" in asperity.read_scan("tilted.xyz", level="none").warnings[0]
    with pytest.warns(asperity.AsperityWarning, match="Few spots"):
        asperity.ContactSolver(surface, 1).solve(pressure=1e-7)


def test_a_point_follows_masings_loop():
    power = {"Power law/Coefficient": 5, "Power law/Exponent": 2, "Friction coefficient": 0.4}
    point = asperity.Law("power", first=STEEL, parameters=power).point()

    def shear(slip):  # at the closure 1, after Ciavarella and Jäger
        return 0.4 * 5 * (1 - (1 - 1.4 / 1.7 * slip / 0.4) ** 2)

    for slip in (0, 0.2):
        point.evaluate([slip, 0, 1])
        point.commit()
    assert point.traction == approx([shear(0.2), 0, 5], rel=0.01)
    point.evaluate([0.4, 0, 1])
    point.revert()
    response = point.evaluate([0, 0, 1])
    assert response.traction[0] == approx(shear(0.2) - 2 * shear(0.1), abs=0.01 * shear(0.2))
    assert response.tangent[2, 2] == approx(10)


def test_a_law_keeps_its_flattening_and_pools(surface):
    modulus = asperity.composite_modulus(STEEL, STEEL)
    solver = asperity.ContactSolver(surface, modulus, hardness=2e3)
    top = solver.solve(pressure=100)
    lower = solver.solve(pressure=30, after=top)
    point = asperity.Law("bem", surface, first=STEEL, hardness=2e3).point()
    point.evaluate([0, 0, top.closure])
    point.commit()
    assert point.evaluate([0, 0, lower.closure]).traction[2] == approx(30, rel=1e-5)

    both = [surface, surface.level("quadric")]
    closure = asperity.ContactSolver(both, modulus).solve(pressure=100).closure
    pooled = asperity.Law(surface=both, first=STEEL).point()
    assert pooled.evaluate([0, 0, closure]).traction[2] == approx(100, rel=1e-3)


def test_other_threads_run_during_a_solve():
    surface = asperity.generate(sq=1, points=512).surface
    solver = asperity.ContactSolver(surface, 1)
    started, ended = threading.Event(), threading.Event()

    def solve():
        started.set()
        closure = solver.solve(pressure=0.03).closure
        ended.set()
        return closure

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e3)  # only a call that gives the lock up lets this thread go on
    try:
        with ThreadPoolExecutor(1) as pool:
            other = pool.submit(solve)
            started.wait()
            assert not ended.is_set()
            assert solver.solve(pressure=0.03).closure == other.result()
    finally:
        sys.setswitchinterval(interval)


def test_ctrl_c_ends_a_table_and_leaves_the_solver_whole():
    script = """
import asperity, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
solver = asperity.ContactSolver(asperity.generate(sq=1, points=512).surface, 1)
before = solver.solve(pressure=1e-3).closure
table = asperity.Table(solver, error=1e-6)  # a long time's work
try:
    print(flush=True)
    table.rows(pressure=0.03)
except KeyboardInterrupt:
    print(solver.solve(pressure=1e-3).closure == before)
"""
    command = [sys.executable, "-W", "ignore", "-c", script]
    with subprocess.Popen(command, text=True, stdout=subprocess.PIPE) as child:
        try:
            child.stdout.readline()
            time.sleep(0.5)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == "True\n"
        finally:
            child.kill()


def test_loads_neither_deal_ii_nor_mpi():
    libraries = Path("/proc/self/maps").read_text()
    assert "libasperity_bem" in libraries
    assert "libdeal" not in libraries and "libmpi" not in libraries


def test_the_stubs_have_every_name_and_argument():
    def members(body):
        return {getattr(node, "name", None) or node.target.id: node for node in body
                if isinstance(node, (ast.ClassDef, ast.FunctionDef, ast.AnnAssign))}

    def compare(owner, stubs):
        public = {name for name in vars(owner) if not name.startswith("_")}
        assert public == {name for name in stubs if not name.startswith("_")}
        for name, node in stubs.items():
            if isinstance(node, ast.ClassDef):
                assert getattr(owner, name).__doc__
                compare(getattr(owner, name), members(node.body))
            elif isinstance(node, ast.FunctionDef) and not name.startswith("__get"):
                text = getattr(owner, name).__doc__
                for argument in node.args.args + node.args.kwonlyargs:
                    assert argument.arg == "self" or f"{argument.arg}: " in text

    stubs = Path(asperity.__file__).with_name("_micro.pyi").read_text()
    compare(asperity._micro, members(ast.parse(stubs).body))
