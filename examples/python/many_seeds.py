# SPDX-License-Identifier: GPL-2.0-only
"""Plays several seeds side by side, with a process for each core."""

import multiprocessing

import aoi_game


def play(seed: int) -> float:
    with aoi_game.parallel_env(nodes=10, frames=100) as env:
        env.reset(seed=seed)
        while env.agents:
            env.step({agent: 0.1 for agent in env.agents})
        return float(env.summary()["mean_age_slots"])


if __name__ == "__main__":
    with multiprocessing.Pool() as pool:
        print(pool.map(play, range(1, 9)))
