# SPDX-License-Identifier: GPL-2.0-only
"""Age of information on a shared channel: environments for reinforcement learning, and the commands as functions."""

# First, so that a conda environment's C++ library is loaded. Its other libraries may not run on the system's older one.
import numpy  # noqa: F401

from ._core import InputError, __version__
from .arrays import age
from .commands import analyze, compare, deviate, run, solve, sweep
from .environment import AoiEnv, parallel_env
from .vector import AoiVectorEnv, vector_env

__all__ = [
    "AoiEnv", "AoiVectorEnv", "InputError", "__version__", "age", "analyze", "compare", "deviate", "parallel_env",
    "run", "solve", "sweep", "vector_env",
]
