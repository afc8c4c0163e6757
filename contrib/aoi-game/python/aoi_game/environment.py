# SPDX-License-Identifier: GPL-2.0-only
"""PettingZoo's Parallel API over the C++ game."""

from __future__ import annotations

import contextlib
import json
import operator
import os
import warnings
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt

from ._core import InputError
from .seats import Seat
from .spaces import Box, choose, make_action_space, make_observation_space, spell_all

if TYPE_CHECKING:
    from .stand_ins import ParallelEnv
else:
    try:
        from pettingzoo import ParallelEnv
    except ImportError:
        from .stand_ins import ParallelEnv

Reals = npt.NDArray[np.float64]
Observations = dict[str, Reals]
Infos = dict[str, dict[str, Any]]
RENDERED_SLOTS = 60


def _restore(flags: dict[str, str], folder: str, render_mode: str | None, is_discrete: bool) -> AoiEnv:
    env = AoiEnv.__new__(AoiEnv)
    env._set_up(flags, folder, render_mode, is_discrete)
    return env


class AoiEnv(ParallelEnv):
    """A step is a frame, and an action is an agent's probability of sending in it.

    An observation holds what the setting observe names. The reward is minus the sum of the frame's cost and its
    weighted mean age in slots, or penalty. All are as the node has heard them.
    """

    metadata: dict[str, Any] = {"name": "aoi_game_v0", "render_modes": ["ansi", "human"], "is_parallelizable": True}
    _agents: list[str] | None  # listed only when asked for, which spares step_arrays

    def __init__(self, **settings: object) -> None:
        render_mode = settings.pop("render_mode", None)
        if render_mode not in (None, *self.metadata["render_modes"]):
            raise InputError(f"render_mode: {render_mode!r} is neither 'ansi' nor 'human'")
        if choose(settings, "control", "nodes", "scheduler") != "nodes":
            raise InputError("control: a scheduler is one agent, so use vector_env")
        is_discrete = choose(settings, "actions", "probability", "discrete") == "discrete"
        flags = spell_all(settings)
        if flags.get("out"):
            flags["out"] = os.path.abspath(flags["out"])
        self._set_up(flags, os.getcwd(), None if render_mode is None else str(render_mode), is_discrete)
        self._warn()

    def _set_up(self, flags: dict[str, str], folder: str, render_mode: str | None, is_discrete: bool) -> None:
        self._recipe = (flags, folder, render_mode, is_discrete)
        self._choices = 2 if is_discrete else None
        self.render_mode = render_mode
        self._seat = Seat(flags, folder)
        self._leave_frames = dict(self._seat.game.agents())
        self._last_frame = self._seat.game.last_frame()
        self.possible_agents = list(self._leave_frames)
        self.agents = []
        self._places = {agent: place for place, agent in enumerate(self.possible_agents)}
        self._observation_space = make_observation_space(flags)
        self._action_spaces: dict[str, Box] = {}
        self.state_space = make_observation_space(flags, len(self._places))
        self.np_random = np.random.default_rng()
        self._observations = np.zeros((len(self._places), *self._observation_space.shape))
        self._present = np.zeros(len(self._places), np.bool_)
        self._slots: list[tuple[int, str, bool, bool, int]] = []
        self._next_seed: int | None = None
        self._summary = ""
        self._warned: set[str] = set()

    def __reduce__(self) -> tuple[Callable[..., AoiEnv], tuple[object, ...]]:
        """A copy has the same settings, and no episode under way."""
        return _restore, self._recipe

    @property
    def agents(self) -> list[str]:
        """Those that act in the coming frame."""
        if self._agents is None:
            self._agents = [self.possible_agents[place] for place in np.flatnonzero(self._present)]
        return self._agents

    @agents.setter
    def agents(self, agents: list[str]) -> None:
        self._agents = agents

    def observation_space(self, agent: str) -> Box:
        return self._observation_space

    def action_space(self, agent: str) -> Box:
        if agent not in self._action_spaces:
            self._action_spaces[agent] = make_action_space(self._choices)
        return self._action_spaces[agent]

    def reset(self, seed: int | None = None, options: Mapping[str, Any] | None = None) -> tuple[Observations, Infos]:
        """Start an episode. The seed is ns-3's RngRun; without one, it is the last one plus 1."""
        if seed is not None and not 0 <= operator.index(seed) < 2**63:
            raise InputError(f"the seed {seed} is out of range")
        self._end_episode()
        self._seat.take()
        game = self._seat.game
        if dict(game.agents()) != self._leave_frames:
            raise RuntimeError("the scenario file has changed since this environment was made")
        run, observations = game.reset(self._next_seed if seed is None else int(seed))
        if seed is not None or self._next_seed is None:
            self.np_random = np.random.default_rng(run)
        game.keep_slots(RENDERED_SLOTS if self.render_mode else 0)
        self._next_seed, self._summary, self._slots = run + 1, "", []
        self._observations, self._present = observations.copy(), game.present()
        self._warn()
        agents = self.agents
        return {agent: observations[self._places[agent]] for agent in agents}, {agent: {} for agent in agents}

    def step(
        self, actions: Mapping[str, npt.ArrayLike]
    ) -> tuple[Observations, dict[str, float], dict[str, bool], dict[str, bool], Infos]:
        """Play a frame. The results cover those who played it, and those who join for the next."""
        played = self.agents
        frame = self._seat.game.frame() + 1
        observations, rewards, _ = self.step_arrays(self._gather(actions))
        known = dict.fromkeys(played + self.agents)
        is_last = frame == self._last_frame
        terminations = {agent: self._leave_frames[agent] == frame + 1 for agent in known}
        return (
            {agent: observations[self._places[agent]] for agent in known},
            {agent: float(rewards[self._places[agent]]) for agent in known},
            terminations,
            {agent: is_last and not terminations[agent] for agent in known},
            {agent: {} for agent in known},
        )

    def step_arrays(self, actions: npt.ArrayLike) -> tuple[Reals, Reals, npt.NDArray[np.bool_]]:
        """Play a frame, with a row for each of possible_agents. Those that are away are ignored, and get zeros.

        Returns the observations, the rewards, and who acts in the next frame: nobody, once the episode is over.
        """
        self._agents = None
        try:
            observations, rewards, present = self._seat.game.step(actions)
        except (KeyboardInterrupt, RuntimeError):
            self._end_episode()
            raise
        self._observations, self._present = observations.copy(), present.copy()
        if self.render_mode:
            slots = self._slots + self._seat.game.slots()
            self._slots = [entry for entry in slots if entry[0] > slots[-1][0] - RENDERED_SLOTS]
            if self.render_mode == "human":
                self.render()
        return observations, rewards, present

    def state(self) -> Reals:
        """For a centralised critic: the observations of all possible_agents, end to end."""
        return self._observations.flatten()

    def render(self) -> str | None:
        """The last slots, a line for each node: o got through, x did not, and a dot is silence. Then its age."""
        if not self.render_mode:
            warnings.warn("there is nothing to render; make the environment with render_mode='ansi'", stacklevel=2)
            return None
        first, last = (self._slots[0][0], self._slots[-1][0]) if self._slots else (0, 0)
        rows: dict[str, list[str]] = {}
        for slot, name, sent, got_through, age in self._slots:
            row = rows.setdefault(name, [" "] * (last - first + 2))
            row[slot - first], row[-1] = "o" if got_through else "x" if sent else ".", f"  age {age}"
        width = max(map(len, rows), default=0)
        lines = [f"{name:{width}}  {''.join(row)}" for name, row in rows.items()]
        text = "\n".join([f"slots {first} to {last}" if rows else "no slot has passed", *lines])
        if self.render_mode == "human":
            print(text)
            return None
        return text

    def summary(self) -> dict[str, Any]:
        """The results of the episode that has just ended, as in summary.json."""
        self._keep_summary()
        if not self._summary:
            raise RuntimeError("the episode has not run to its end")
        return dict(json.loads(self._summary))

    def close(self) -> None:
        """Free the simulator or the worker. The environment may still be reset."""
        self._keep_summary()
        self._end_episode()
        self._seat.leave()

    def _keep_summary(self) -> None:
        with contextlib.suppress(RuntimeError):  # its worker has gone
            self._summary = self._summary or self._seat.game.summary()

    def _end_episode(self) -> None:
        self._agents, self._present = None, np.zeros_like(self._present)

    def __enter__(self) -> AoiEnv:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _gather(self, actions: Mapping[str, npt.ArrayLike]) -> Reals:
        gathered = np.zeros(len(self._places))
        strangers = actions.keys() - self._places.keys()
        if strangers:
            raise InputError(f"there is no agent {strangers.pop()!r}")
        for agent in self.agents:
            if agent not in actions:
                raise InputError(f"{agent!r} has no action")
            action = np.asarray(actions[agent])
            if action.size != 1 or action.dtype.kind not in "biuf":
                raise InputError(f"the action of {agent!r} is {actions[agent]!r}, which is no probability")
            gathered[self._places[agent]] = action.item()
        return gathered

    def _warn(self) -> None:
        for warning in self._seat.game.take_warnings():
            if warning not in self._warned:
                self._warned.add(warning)
                warnings.warn(warning, stacklevel=3)


def parallel_env(**settings: object) -> AoiEnv:
    """An environment with any settings of `aoi-game run`, and observe, actions and render_mode.

    A scenario's rows without a mac are the agents.
    """
    return AoiEnv(**settings)
