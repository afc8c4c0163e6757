# SPDX-License-Identifier: GPL-2.0-only
"""Ten nodes learn one policy by REINFORCE: the chance of sending, given the node's age and the last slot's outcome."""

import numpy as np
import numpy.typing as npt

import aoi_game

NODES, COPIES, SLOTS, OLDEST = 10, 256, 150, 30
Table = npt.NDArray[np.float64]


def find_states(observations: Table) -> npt.NDArray[np.int64]:
    return np.asarray(3 * np.minimum(observations[:, 0], OLDEST) + observations[:, 1], np.int64)


def learn(episodes: int = 400, seed: int = 1) -> Table:
    """Returns the chance of sending in each state."""
    envs = aoi_game.vector_env(copies=COPIES, nodes=NODES, frameSlots=1, frames=SLOTS, observe=["age", "outcome"])
    generator = np.random.default_rng(seed)
    logits = np.full(3 * OLDEST + 3, -2.0)
    for episode in range(episodes):
        chances = 1 / (1 + np.exp(-logits))
        observations, _ = envs.reset(seed=seed + COPIES * episode)
        gradient, recent = np.zeros_like(logits), np.zeros((COPIES, logits.size))
        for _ in range(SLOTS):
            states = find_states(observations)
            sends = generator.random(states.size) < chances[states]
            observations, rewards, *_ = envs.step(sends)
            # Each copy's recent choices get the credit for how much better it does than the others.
            cells = np.arange(states.size) // NODES * logits.size + states
            recent = 0.95 * recent + np.bincount(cells, sends - chances[states], recent.size).reshape(recent.shape)
            team = rewards.reshape(COPIES, NODES).mean(axis=1)
            gradient += (team - team.mean()) @ recent
        logits += 0.1 * np.tanh(gradient / np.abs(gradient).mean())
    return np.asarray(1 / (1 + np.exp(-logits)))


def rank(chances: Table) -> dict[str, float]:
    """Mean ages in slots, over 20 runs with fresh random numbers."""
    network = {"nodes": NODES, "frameSlots": 1, "frames": 10_000, "warmupFrames": 2000, "RngRun": 10**6}
    envs = aoi_game.vector_env(copies=20, observe=["age", "outcome"], **network)
    observations, _ = envs.reset()
    for _ in range(10_000):
        observations = envs.step(chances[find_states(observations)])[0]
    rivals = aoi_game.sweep(mac=["aloha", "threshold-aloha", "max-weight"], runs=20, **network)
    return {"learned": float(np.mean([run["mean_age_slots"] for run in envs.summary()])),
            **{row["mac"]: row["mean_age_slots"] for row in rivals}}


if __name__ == "__main__":
    for name, age in sorted(rank(learn()).items(), key=lambda item: item[1]):
        print(f"{name:16} {age:5.1f} slots")
