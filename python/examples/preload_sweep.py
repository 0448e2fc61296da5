"""Sweeps the bolts' preload of the Brake-Reuss beam, and plots its first frequency against it.

    PYTHONPATH=build/python python3 python/examples/preload_sweep.py [PRELOAD ...]
"""

import sys
from pathlib import Path

from matplotlib.figure import Figure

import asperity

EXAMPLE = Path(__file__).resolve().parents[2] / "prm" / "brake_reuss.prm"
FOLDER = Path("output", "preload_sweep")
USUAL_PRELOADS = [3e3, 6e3, 9e3, 12e3, 15e3]  # N


def without_backbone() -> Path:
    """A copy of the example that ends after its modes."""
    FOLDER.mkdir(parents=True, exist_ok=True)
    case = FOLDER / "modes.prm"
    case.write_text(EXAMPLE.read_text().partition("subsection Backbone")[0])
    return case


def first_frequency(case: Path, preload: float) -> float:
    overrides: dict[str, object] = {f"Bolt bolt_{k}/Preload": preload for k in (1, 2, 3)}
    overrides["Mesh/File"] = EXAMPLE.parents[1] / "meshes" / "brake_reuss.msh"
    overrides["Interface joint/Table folder"] = FOLDER / "tables"  # shared by the runs
    result = asperity.run(case, overrides, output=FOLDER / f"{preload:g}")
    return float(result.modes["frequency"][0])


def main(preloads: list[float]) -> None:
    case = without_backbone()
    frequencies = []
    for preload in preloads:
        frequencies.append(first_frequency(case, preload))
        print(f"{preload:g} N: {frequencies[-1]:.2f} Hz")

    figure = Figure(figsize=(5, 3.5), layout="constrained")
    axes = figure.subplots()
    axes.plot([preload / 1e3 for preload in preloads], frequencies, "o-")
    axes.set(xlabel="preload of each bolt (kN)", ylabel="first frequency (Hz)")
    figure.savefig(FOLDER / "frequency.png", dpi=150)
    print(f"picture: {FOLDER / 'frequency.png'}")


if __name__ == "__main__":
    main([float(word) for word in sys.argv[1:]] or USUAL_PRELOADS)
