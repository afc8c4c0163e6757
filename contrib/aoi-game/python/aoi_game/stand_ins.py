# SPDX-License-Identifier: GPL-2.0-only
"""What the environments need of PettingZoo and Gymnasium, for where they are not installed."""

from __future__ import annotations

import enum
from typing import Any

import numpy as np
import numpy.typing as npt


class Box:
    """Arrays whose elements lie between two bounds."""

    def __init__(self, low: npt.ArrayLike, high: npt.ArrayLike, shape: tuple[int, ...], dtype: npt.DTypeLike) -> None:
        self.low = np.full(shape, low, dtype)
        self.high = np.full(shape, high, dtype)
        self.shape = shape
        self.dtype = np.dtype(dtype)
        self.seed()

    def seed(self, seed: int | None = None) -> None:
        self.np_random = np.random.default_rng(seed)

    def sample(self) -> npt.NDArray[Any]:
        if self.dtype.kind == "i":
            return np.asarray(self.np_random.integers(self.low, self.high, endpoint=True))
        bounded = self.np_random.uniform(self.low, np.where(np.isfinite(self.high), self.high, self.low))
        return np.asarray(bounded + np.isinf(self.high) * self.np_random.exponential(size=self.shape), self.dtype)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Box) and np.array_equal([self.low, self.high], [other.low, other.high])

    def contains(self, value: npt.ArrayLike) -> bool:
        array = np.asarray(value)
        return array.shape == self.shape and bool(((array >= self.low) & (array <= self.high)).all())

    __contains__ = contains


class Discrete(Box):
    """The whole numbers below n."""

    def __init__(self, n: int) -> None:
        super().__init__(0, n - 1, (), np.int64)
        self.n = n


class MultiDiscrete(Box):
    """Arrays of such numbers."""

    def __init__(self, nvec: npt.NDArray[np.int64]) -> None:
        super().__init__(0, nvec - 1, nvec.shape, np.int64)
        self.nvec = nvec


class ParallelEnv:
    """The members that PettingZoo's class of this name gives."""

    agents: list[str]
    possible_agents: list[str]

    @property
    def num_agents(self) -> int:
        return len(self.agents)

    @property
    def max_num_agents(self) -> int:
        return len(self.possible_agents)

    @property
    def unwrapped(self) -> ParallelEnv:
        return self


class AutoresetMode(enum.Enum):
    NEXT_STEP = "NextStep"


class VectorEnv:
    """The members that Gymnasium's class of this name gives."""

    closed = False
    render_mode: str | None = None

    def close(self) -> None:
        self.closed = True

    @property
    def unwrapped(self) -> VectorEnv:
        return self
