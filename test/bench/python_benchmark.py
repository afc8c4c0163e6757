# SPDX-License-Identifier: GPL-2.0-only
"""Times the environments beside numpy simulations of the same frames, and logs beside pandas."""

import importlib
import statistics
import tempfile
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import numpy.typing as npt

import aoi_game

NODES = 10
Step = Callable[[npt.NDArray[np.float64]], float]


def make_numpy_step(slots: int) -> Step:
    """It gives the same observations and rewards, with no loop over slots or nodes."""
    generator = np.random.default_rng(1)
    times = np.arange(1, slots + 1, dtype=np.int32)
    ages = np.zeros(NODES)

    def step(p: npt.NDArray[np.float64]) -> float:
        sends = generator.random((NODES, slots), dtype=np.float32) < p[:, None].astype(np.float32)
        last = np.maximum.accumulate(times * (sends & (sends.sum(axis=0) == 1)), axis=1)
        frame_age = (slots + 1) / 2 - last.mean(axis=1)
        cost = sends.mean(axis=1)
        mean_age = frame_age + ages * (last == 0).mean(axis=1)
        ages[:] = slots - last[:, -1] + ages * (last[:, -1] == 0)
        np.column_stack([cost, frame_age, ages])
        return float((-mean_age - cost)[0])

    return step


def measure(step: Step, p: float, steps: int) -> tuple[float, float]:
    """Steps a second, and the first node's mean reward. The actions change in every step."""
    actions = [np.full(NODES, p), np.full(NODES, p * (1 + 1e-9))]
    start = time.perf_counter()
    reward = sum(step(actions[i % 2]) for i in range(steps))
    return steps / (time.perf_counter() - start), reward / steps


def main() -> None:
    print("\nslots  p    steps/s  numpy's  ratio  mean rewards")
    for slots, p, steps in [(1000, 0.4, 5000), (1000, 0.3, 5000), (1000, 0.1, 3000), (1, 0.1, 30_000)]:
        with aoi_game.parallel_env(nodes=NODES, frameSlots=slots, frames=10**9) as env:
            env.reset(seed=1)
            contenders = [lambda actions: float(env.step_arrays(actions)[1][0]), make_numpy_step(slots)]
            rounds = [[measure(step, p, steps) for step in contenders] for _ in range(5)]
        ours, numpys = (statistics.median(each[i][0] for each in rounds) for i in range(2))
        rewards = ", ".join(f"{statistics.mean(each[i][1] for each in rounds):.1f}" for i in range(2))
        print(f"{slots:5}  {p}  {ours:7.0f}  {numpys:7.0f}  {ours / numpys:4.1f}x  {rewards}")


def make_batched_step(copies: int, observe: list[str], rate: float | None) -> Callable[[Any], Any]:
    """A slot of all copies in numpy, with the same observations and rewards."""
    generator = np.random.default_rng(1)
    ages, waits = np.zeros((copies, NODES)), np.full((copies, NODES), -1.0)

    def step(actions: Any) -> Any:
        nonlocal ages, waits
        actions = actions.reshape(copies, NODES)
        sends = actions != 0 if actions.dtype.kind == "i" else generator.random(ages.shape, np.float32) < actions
        if rate:
            sends &= waits >= 0
        senders = sends.sum(axis=1, keepdims=True)
        delivers = sends & (senders == 1)
        ages = np.where(delivers, waits if rate else 0, ages + 1)
        if rate:
            waits = np.where(delivers | (waits < 0), -1, waits + 1)
            waits[generator.random(ages.shape, np.float32) < rate] = 0
        observations = np.empty((copies, NODES, len(observe)))
        for column, name in enumerate(observe):
            observations[..., column] = (sends if name == "cost" else np.minimum(ages, 1) if name == "frame_age" else
                                         ages if name == "age" else waits if name == "waiting" else
                                         np.minimum(senders, 2))
        return observations.reshape(-1, len(observe)), -(ages + sends).ravel()

    return step


def time_copies() -> None:
    """Slot by slot, with other actions in every step. An episode has 1,000 steps, and its reset is timed too."""
    print("copies  actions      observations         rate  steps/s  numpy's  ratio  mean rewards")
    generator = np.random.default_rng(2)
    cases = [("probability", ["cost", "frame_age", "age"], None), ("discrete", ["age", "outcome"], None),
             ("probability", ["age", "outcome"], 0.02), ("probability", ["age", "waiting"], 0.02),
             ("discrete", ["age", "waiting"], 0.1)]
    for copies in (64, 1024):
        for kind, observe, rate in cases:
            actions: Any = generator.uniform(0, 0.2, (91, copies * NODES))
            actions = (generator.random(actions.shape) < actions).astype(int) if kind == "discrete" else actions
            envs = aoi_game.vector_env(copies, nodes=NODES, frameSlots=1, frames=1000, observe=observe, rate=rate)
            speeds: list[list[float]] = [[], []]
            rewards = [0.0, 0.0]
            for _ in range(5):
                for side, step in enumerate([envs.step, make_batched_step(copies, observe, rate)]):
                    start = time.perf_counter()
                    if side == 0:
                        envs.reset()
                    for slot in range(1000):
                        last = step(actions[slot % len(actions)])
                    speeds[side].append(1000 / (time.perf_counter() - start))
                    rewards[side] += last[1].mean() / 5
            ours, numpys = statistics.median(speeds[0]), statistics.median(speeds[1])
            print(f"{copies:6}  {kind:11}  {' '.join(observe):19}  {rate or '':4}  {ours:7.0f}  {numpys:7.0f}  "
                  f"{ours / numpys:4.1f}x  {rewards[0]:.1f}, {rewards[1]:.1f}")


def time_a_worker() -> None:
    print("\nslots  steps/s, first  in a worker  ratio")
    for slots in (1000, 1):
        first, second = (aoi_game.parallel_env(nodes=NODES, frameSlots=slots, frames=10**9) for _ in range(2))
        with first, second:
            first.reset(seed=1)
            second.reset(seed=1)
            rounds = [[measure(lambda actions: float(env.step_arrays(actions)[1][0]), 0.1, 3000)[0]
                       for env in (first, second)] for _ in range(5)]
        own, workers = (statistics.median(each[i] for each in rounds) for i in range(2))
        print(f"{slots:5}  {own:14.0f}  {workers:11.0f}  {workers / own:5.2f}")


def time_age() -> None:
    rows = np.arange(10**7)
    made = np.datetime64("2026-01-01", "ns") + rows.astype("m8[ms]")
    names = np.array([f"sensor {number}" for number in range(100)], object)[rows % 100]
    start = time.perf_counter()
    age = aoi_game.age(made, made + np.timedelta64(7, "ms"), names)["mean_age_s"]
    print(f"\nage() of ten million rows: {time.perf_counter() - start:.1f} s, for a mean age of {age:.3f} s")


def time_logs() -> None:
    """analyze beside the least that pandas would need for an age: reading the file, and one sum for each source."""
    pandas = importlib.import_module("pandas")
    generator = np.random.default_rng(1)
    rows = 10**7
    received = 1 + np.cumsum(generator.exponential(0.001, rows))
    log = pandas.DataFrame({"source": np.char.add("node", generator.integers(0, 100, rows).astype(str)),
                            "generated_s": (received - generator.exponential(0.02, rows)).round(6),
                            "received_s": received.round(6)})
    print("\nten million rows  analyze (s)  pandas (s)  ratio")
    with tempfile.TemporaryDirectory() as folder:
        log.to_csv(f"{folder}/csv", index=False, float_format="%.6f")
        log.to_json(f"{folder}/json", orient="records", lines=True)
        readers: dict[str, Callable[[str], Any]] = {
            "csv": lambda path: [pandas.read_csv(path)],
            "json": lambda path: pandas.read_json(path, lines=True, chunksize=10**5)}
        for kind, read in readers.items():
            start = time.perf_counter()
            aoi_game.analyze(f"{folder}/{kind}")
            ours = time.perf_counter() - start
            for part in read(f"{folder}/{kind}"):
                (part["received_s"] - part["generated_s"]).groupby(part["source"]).sum()
            theirs = time.perf_counter() - start - ours
            print(f"{kind:16}  {ours:11.2f}  {theirs:10.2f}  {theirs / ours:4.1f}x")


if __name__ == "__main__":
    time_copies()
    main()
    time_a_worker()
    time_age()
    time_logs()
