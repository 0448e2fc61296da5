from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

_Array = NDArray[np.float64]
_Path = str | os.PathLike[str]
_Size = float | tuple[float, float]
_Points = int | tuple[int, int]
_Units = str | tuple[str, str]
_Material = tuple[float, float]
_Decimal = Literal["auto", "point", "comma"]
_Level = Literal["auto", "none", "plane", "quadric"]
_Outliers = float | Literal["auto", "none"] | None
_Crop = tuple[int, int, int, int] | Literal["auto", "none"] | None

__version__: str

class InputError(ValueError): ...
class ConvergenceError(RuntimeError): ...
class AsperityWarning(UserWarning): ...

def set_threads(count: int | None) -> None: ...
def composite_modulus(first: _Material, second: _Material) -> float: ...

class Surface:
    def __init__(self, heights: ArrayLike, size: _Size) -> None: ...
    @property
    def heights(self) -> _Array: ...
    @property
    def size(self) -> tuple[float, float]: ...
    def statistics(self) -> dict[str, float]: ...
    def level(self, form: _Level = ...) -> Surface: ...
    def write(self, path: _Path, unit: str = ...) -> None: ...

class Scan:
    @property
    def surface(self) -> Surface: ...
    @property
    def measured(self) -> Surface: ...
    @property
    def unit(self) -> str: ...
    @property
    def format(self) -> str: ...
    @property
    def preparation(self) -> list[str]: ...
    @property
    def warnings(self) -> list[str]: ...

def read_scan(
    path: _Path,
    *,
    unit: str = ...,
    file_unit: _Units = ...,
    size: _Size | None = ...,
    layout: Literal["auto", "matrix", "xyz"] = ...,
    decimal: _Decimal = ...,
    channel: int | None = ...,
    outliers: _Outliers = ...,
    fill: bool = ...,
    against: _Path | None = ...,
    mirror: Literal["auto", "x", "y", "both", "none"] = ...,
    crop: _Crop = ...,
    level: _Level = ...,
) -> Scan: ...
def prepare_scan(
    surface: Surface,
    *,
    outliers: _Outliers = ...,
    fill: bool = ...,
    against: Literal["same", "smooth"] | None = ...,
    crop: _Crop = ...,
    level: _Level = ...,
) -> Scan: ...
def generate(
    *,
    ra: float | None = ...,
    sq: float | None = ...,
    slope: float | None = ...,
    hurst: float | None = ...,
    longest: float | None = ...,
    shortest: float | None = ...,
    points: _Points | None = ...,
    size: _Size | None = ...,
    seed: int = ...,
) -> Scan: ...
def generate_from_profile(
    path: _Path,
    *,
    unit: str = ...,
    file_unit: _Units = ...,
    decimal: _Decimal = ...,
    channel: int | None = ...,
    level: _Level = ...,
    points: _Points | None = ...,
    size: _Size | None = ...,
    seed: int = ...,
) -> Scan: ...
def generate_from_summits(
    *,
    radius: float,
    density: float,
    deviation: float,
    points: _Points | None = ...,
    size: _Size | None = ...,
    seed: int = ...,
) -> Scan: ...

class State:
    closure: float
    approach: float
    pressure: float
    stiffness: float
    stiffness_error: float
    stiffness_low: float
    stiffness_high: float
    tangent: float
    area_fraction: float
    contact_cells: int
    mean_gap: float
    mean_micro_pressure: float
    iterations: int
    passes: int
    transmissivity_x: float
    transmissivity_x_low: float
    transmissivity_x_high: float
    transmissivity_y: float
    transmissivity_y_low: float
    transmissivity_y_high: float
    sealed_x: bool
    sealed_y: bool
    def as_dict(self) -> dict[str, float]: ...
    def __getitem__(self, name: str) -> float: ...

class Maps:
    @property
    def pressure(self) -> _Array: ...
    @property
    def gap(self) -> _Array: ...

class Flow:
    transmissivity: float
    sealed: bool
    imbalance: float
    fluxes: _Array
    narrowest: tuple[float, float, float] | None

def solve_flow(
    gap: ArrayLike,
    size: tuple[float, float],
    *,
    axis: Literal["x", "y"] = ...,
    periodic: bool = ...,
    slip: bool = ...,
    tolerance: float = ...,
) -> Flow: ...

class ContactSolver:
    def __init__(
        self,
        surface: Surface | Iterable[Surface],
        modulus: float,
        *,
        hardness: float | None = ...,
        edges: Literal["auto", "punch", "periodic", "mirrored"] = ...,
        kernel: Literal["love", "arcsine"] | None = ...,
        correction: Literal["exact", "fixed-point"] | None = ...,
        solver: Literal["auto", "nnls"] = ...,
        tolerance: float = ...,
    ) -> None: ...
    def solve(
        self,
        *,
        closure: float | None = ...,
        approach: float | None = ...,
        pressure: float | None = ...,
        after: State | None = ...,
        flow: bool = ...,
    ) -> State: ...
    def maps(self, state: State, scan: int = ...) -> Maps: ...
    @property
    def full_closure(self) -> float: ...

class Table:
    def __init__(
        self, solver: ContactSolver, *, error: float = ..., stiffness_error: float = ...
    ) -> None: ...
    def at(self, closure: ArrayLike) -> dict[str, _Array]: ...
    def rows(
        self, *, closure: float | None = ..., pressure: float | None = ...
    ) -> dict[str, _Array]: ...

class Response:
    traction: _Array
    tangent: _Array
    stiffness: float
    area_fraction: float
    mean_gap: float
    slipping: float

class Point:
    jump: _Array
    traction: _Array
    dissipation: float
    worn_depth: float
    def evaluate(self, jump: ArrayLike, *, sliding_distance: float | None = ...) -> Response: ...
    def commit(self) -> None: ...
    def revert(self) -> None: ...

class Law:
    def __init__(
        self,
        name: str = ...,
        surface: Surface | Iterable[Surface] | None = ...,
        *,
        first: _Material,
        second: _Material | None = ...,
        hardness: float | None = ...,
        unit: str = ...,
        parameters: dict[str, Any] | None = ...,
    ) -> None: ...
    def point(self) -> Point: ...
