"""Prints the seconds of the best solve, and of a batch on one and on two threads."""

import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor

import asperity


def main(file: str, size: float, pressure: float, count: int) -> None:
    warnings.simplefilter("ignore")
    scan = asperity.read_scan(file, size=size, level="none", outliers=None)
    solver = asperity.ContactSolver(scan.surface, modulus=1)

    def solve(_: int) -> float:
        start = time.perf_counter()
        solver.solve(pressure=pressure)
        return time.perf_counter() - start

    def batch(threads: int) -> float:
        start = time.perf_counter()
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(solve, range(count)))
        return time.perf_counter() - start

    batch(2)  # makes the workspaces
    print(min(map(solve, range(count))), batch(1), batch(2))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), float(sys.argv[3]), int(sys.argv[4]))
