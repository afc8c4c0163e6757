# SPDX-License-Identifier: GPL-2.0-only
"""Has CMake build the package for pip, with the library and its headers inside it."""

import os
import re
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup  # type: ignore
from setuptools.command.build_ext import build_ext  # type: ignore

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):  # type: ignore
    def build_extension(self, extension: Extension) -> None:
        package = Path(self.get_ext_fullpath(extension.name)).resolve().parent
        build = str(Path(self.build_temp).resolve())
        options = ["-DAOI_GAME_PYTHON=ON", f"-DPython_EXECUTABLE={sys.executable}", "-DAOI_GAME_PYTHON_DIR=.."]
        subprocess.run(["cmake", "-S", ROOT, "-B", build, f"-DCMAKE_INSTALL_PREFIX={package}", *options], check=True)
        subprocess.run(["cmake", "--build", build, "--parallel", str(os.cpu_count())], check=True)
        subprocess.run(["cmake", "--install", build, "--strip"], check=True)


setup(
    version=re.findall(r"AOI_GAME_VERSION ([\d.]+)", (ROOT / "contrib/aoi-game/cmake/sources.cmake").read_text())[0],
    license="GPL-2.0-only",  # pyproject.toml has no spelling that both setuptools 61 and the newest take
    packages=[],
    ext_modules=[Extension("aoi_game._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": "build-pip"}},
)
