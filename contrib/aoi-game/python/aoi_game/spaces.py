# SPDX-License-Identifier: GPL-2.0-only
"""The settings, observations and actions that both environments have."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from ._core import InputError
from .commands import spell

if TYPE_CHECKING:
    from .stand_ins import Box, Discrete, MultiDiscrete
else:
    try:
        from gymnasium.spaces import Box, Discrete, MultiDiscrete
    except ImportError:
        from .stand_ins import Box, Discrete, MultiDiscrete

__all__ = ["Box", "choose", "make_action_space", "make_observation_space", "spell_all"]


def choose(settings: dict[str, object], name: str, *choices: str) -> str:
    """Take a setting out. The first choice is its default."""
    choice = settings.pop(name, None) or choices[0]
    if choice not in choices:
        raise InputError(f"{name}: {choice!r} is neither {' nor '.join(map(repr, choices))}")
    return str(choice)


def spell_all(settings: Mapping[str, object]) -> dict[str, str]:
    return {name: spell(name, value) for name, value in settings.items() if value is not None}


def make_observation_space(flags: Mapping[str, str], nodes: int = 1, rows: tuple[int, ...] = ()) -> Box:
    """For the observations of this many nodes, end to end."""
    names = [name.strip() for name in flags.get("observe", "cost,frame_age,age").split(",")] * nodes
    shape = (*rows, len(names))
    return Box(np.full(shape, [-1.0 if name == "waiting" else 0 for name in names]),
               np.full(shape, [2 if name == "outcome" else np.inf for name in names]), shape, np.float64)


def make_action_space(choices: int | None, rows: tuple[int, ...] = ()) -> Box:
    """For so many whole numbers, or for a probability."""
    if choices is None:
        return Box(0, 1, (*rows, 1), np.float32)
    return MultiDiscrete(np.full(rows, choices)) if rows else Discrete(choices)
