# SPDX-License-Identifier: GPL-2.0-only
"""Gymnasium's vector API over many copies of the C++ game."""

from __future__ import annotations

import json
import operator
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt

from ._core import InputError, VectorGame
from .spaces import choose, make_action_space, make_observation_space, spell_all

if TYPE_CHECKING:
    from .stand_ins import AutoresetMode, VectorEnv
else:
    try:
        from gymnasium.vector import AutoresetMode, VectorEnv
    except ImportError:  # also before Gymnasium 1.1
        from .stand_ins import AutoresetMode, VectorEnv

Reals = npt.NDArray[np.float64]
Flags = npt.NDArray[np.bool_]
Info = dict[str, Any]


class AoiVectorEnv(VectorEnv):
    """Copies of one network, which step together. A row is an agent of a copy, or with a scheduler a whole copy."""

    metadata: dict[str, Any] = {"autoreset_mode": AutoresetMode.NEXT_STEP}

    def __init__(self, copies: int = 1, **settings: object) -> None:
        control = choose(settings, "control", "nodes", "scheduler")
        is_discrete = choose(settings, "actions", "probability", "discrete") == "discrete"
        flags = spell_all({**settings, "control": control})
        self.copies = operator.index(copies)
        self._game = VectorGame(list(flags.items()), self.copies)
        for warning in self._game.warnings():
            warnings.warn(warning, stacklevel=3)
        self.possible_agents = [name for name, _ in self._game.agents()]
        self._leave_frames = np.array([frame for _, frame in self._game.agents()])
        self._is_steady = self._game.is_steady()
        self._is_scheduler = control == "scheduler"
        self._is_over = False

        agents = len(self.possible_agents)
        self.num_envs = self.copies * (1 if self._is_scheduler else agents)
        nodes, choices = (agents, agents) if self._is_scheduler else (1, 2 if is_discrete else None)
        self.single_observation_space = make_observation_space(flags, nodes)
        self.observation_space = make_observation_space(flags, nodes, (self.num_envs,))
        self.single_action_space = make_action_space(choices)
        self.action_space = make_action_space(choices, (self.num_envs,))
        self.np_random = np.random.default_rng()

    def reset(self, *, seed: int | None = None, options: Mapping[str, Any] | None = None) -> tuple[Reals, Info]:
        """Start an episode in each copy. Copy i has the seed plus i as its RngRun; without a seed, they count on."""
        if options:
            raise InputError(f"options: the copies are reset together, and take no {next(iter(options))!r}")
        if seed is not None and not 0 <= operator.index(seed) < 2**63:
            raise InputError(f"the seed {seed} is out of range")
        run, observations = self._game.reset(None if seed is None else int(seed))
        if seed is not None:
            self.np_random = np.random.default_rng(run)
            self._np_random_seed = run
        self._is_over = False
        return observations.reshape(self.num_envs, -1), self._describe()

    def step(self, actions: npt.ArrayLike) -> tuple[Reals, Reals, Flags, Flags, Info]:
        """Play a frame in each copy. The step after the last ignores its actions, and starts the next episodes."""
        terminated, truncated = np.zeros(self.num_envs, np.bool_), np.zeros(self.num_envs, np.bool_)
        if self._is_over:
            observations, info = self.reset()
            return observations, np.zeros(self.num_envs), terminated, truncated, info
        frame, played = (0, None) if self._is_steady else (self._game.frame() + 1, self._game.present())
        observations, rewards, self._is_over = self._game.step(actions)
        if self._is_scheduler:
            observations = observations.reshape(self.copies, -1)
            rewards = rewards.reshape(self.copies, -1).sum(axis=1)
            rewards /= len(self.possible_agents) if played is None else played.sum()
        elif played is not None:
            terminated = np.tile(self._leave_frames == frame + 1, self.copies)
        if self._is_over:
            truncated = ~terminated
        return observations, rewards, terminated, truncated, self._describe()

    def summary(self) -> list[dict[str, Any]]:
        """For each copy, the main results of its last whole episode, under their names in summary.json."""
        if not (text := self._game.summary()):
            raise RuntimeError("no episode has run to its end")
        return list(json.loads(text))

    def _describe(self) -> Info:
        if self._is_steady:
            return {}
        present = np.tile(self._game.present(), (self.copies, 1))
        return {"present": present if self._is_scheduler else present.ravel(),
                "_present": np.ones(self.num_envs, np.bool_)}


def vector_env(copies: int = 1, **settings: object) -> AoiVectorEnv:
    """Many copies of the network of parallel_env, in this process. It also takes control="scheduler"."""
    return AoiVectorEnv(copies, **settings)
