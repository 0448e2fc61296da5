"""Has CMake build the module for pip, with the libraries and the programs beside it."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE = Path(__file__).resolve().parent
BYTES_PER_JOB = 2**31  # for a file that includes deal.II


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def run(self) -> None:
        build = Path(self.build_temp).resolve()
        prefix = build / "prefix"
        memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        jobs = max(1, min(len(os.sched_getaffinity(0)), memory // BYTES_PER_JOB))
        options = [
            "-DASPERITY_TESTS=OFF",
            "-DCMAKE_INSTALL_LIBDIR=lib",
            "-DCMAKE_REQUIRE_FIND_PACKAGE_pybind11=ON",
            f"-DPython_EXECUTABLE={sys.executable}",
            *shlex.split(os.environ.get("ASPERITY_CMAKE_OPTIONS", "")),
        ]
        subprocess.run(["cmake", "-S", str(SOURCE), "-B", str(build), *options], check=True)
        subprocess.run(["cmake", "--build", str(build), "--parallel", str(jobs)], check=True)
        install = ["cmake", "--install", str(build), "--strip", "--prefix", str(prefix)]
        subprocess.run(install, check=True)

        package = Path(self.build_lib, "asperity")
        shutil.copytree(prefix / "lib/python3/dist-packages/asperity", package, dirs_exist_ok=True)
        shutil.copytree(prefix / "bin", package / "bin", dirs_exist_ok=True)
        (package / "lib").mkdir(exist_ok=True)
        for library in (prefix / "lib").glob("libasperity_*.so.*"):
            shutil.copy(library, package / "lib")


setup(
    version=re.findall(r"Asperity VERSION (\S+)", (SOURCE / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("asperity._micro", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": "build/pip"}},
)
