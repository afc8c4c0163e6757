# SPDX-License-Identifier: GPL-2.0-only

import gc
import os
import random
import sys
import tempfile
import unittest
import warnings
from pathlib import Path

import numpy as np

import aoi_game
from test_environment import EXAMPLES, get_heap_bytes

ALL = ["cost", "frame_age", "age", "outcome", "waiting"]
RIVALS = ["learner", "tdma", "threshold-aloha", "max-weight", "whittle", "turn-taker", "backoff-aloha", "age-thinning",
          "tickets", "slot-keeper", "adaptive-aloha"]
SEEDS = range(int(os.environ.get("AOI_SEEDS", 120)))


def draw_settings(chance):
    """Half of them take the short way."""
    is_plain = chance.random() < 0.5
    frames = chance.randint(30, 120) if is_plain else chance.randint(8, 30)
    settings = {"scenario": "s.csv", "frames": frames, "frameSlots": 1 if is_plain else chance.choice([1, 1, 7, 300]),
                "warmupFrames": chance.choice([0, 3]), "RngSeed": chance.randint(1, 9),
                "observe": chance.sample(ALL, chance.randint(1, 5))}
    options = [{"loss": 0.3}, {"loss": 0.2, "burstSlots": 4}, {"penalty": "power", "penaltyParameter": 2},
               {"rate": 0.2}, {"rate": 0.4, "queue": "fifo", "queuePackets": 3}, {"rate": 0.25, "traffic": "periodic"}]
    if not is_plain:
        options += [{"ackLoss": 0.2}, {"reception": "capture"}, {"reception": "multi"},
                    {"reception": "capture", "distance": 3, "placement": "disc", "pathLossExponent": 2.5}]
    for option in chance.sample(options, chance.randint(0, 2)):
        settings |= option
    rows = ["name,count,mac,join_frame,leave_frame,weight,cost"]
    for name in "abc"[:chance.randint(1, 3)]:
        join = 1 if is_plain else chance.choice([1, 1, 2, 5])
        leave = "" if is_plain else chance.choice(["", "", join + 3])
        rows.append(f"{name},{chance.randint(1, 3)},,{join},{leave},{chance.choice([1, 2.5])},{chance.choice([1, 7])}")
    if not is_plain:
        rows += [f"r,2,{chance.choice(RIVALS)},{chance.choice([1, 3])},,1,1", "back,1,,1,3,1,1", "back,1,,3,7,2,1"]
    Path("s.csv").write_text("\n".join(rows) + "\n")
    return settings


class Vector(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(gc.collect)
        os.chdir(folder.name)
        os.environ["XDG_CACHE_HOME"] = folder.name
        warnings.simplefilter("ignore")

    def assert_same_results(self, ours, theirs):
        for name in ours.keys() - {"run", "needs"}:
            if theirs[name] is None or ours[name] is None:
                self.assertEqual(ours[name], theirs[name], name)
            else:
                self.assertAlmostEqual(ours[name], theirs[name], delta=1e-12 * theirs[name], msg=name)

    def test_each_copy_plays_the_episode_of_parallel_env(self):
        for seed in SEEDS:
            with self.subTest(seed=seed):
                settings, generator = draw_settings(random.Random(seed)), np.random.default_rng(seed)
                envs = aoi_game.vector_env(copies=3, **settings)
                with aoi_game.parallel_env(**settings) as env:
                    mine = slice(2 * len(env.possible_agents), None)
                    env.reset(seed=seed + 2)
                    np.testing.assert_array_equal(envs.reset(seed=seed)[0][mine].ravel(), env.state())
                    actions = generator.integers(0, 2, envs.num_envs) * 1.0
                    while env.agents:
                        observations, rewards, terminated, truncated, _ = envs.step(actions)
                        expected = env.step_arrays(actions[mine])
                        np.testing.assert_array_equal(observations[mine], expected[0])
                        np.testing.assert_array_equal(rewards[mine], expected[1])
                        self.assertEqual(bool((terminated | truncated).all()), not env.agents)
                        self.assertIn(observations, envs.observation_space)
                        fresh = generator.choice([0, 1, 0.05, 0.2, 0.3, 0.95], envs.num_envs)
                        actions = np.where(generator.random(envs.num_envs) < 0.3, fresh, actions)
                    self.assert_same_results(envs.summary()[2], env.summary())

    def test_constant_probabilities_give_the_programs_aloha(self):
        for more in ({"frameSlots": 1}, {"frameSlots": 1, "rate": 0.05, "loss": 0.1}, {"frameSlots": 100}):
            settings = {"nodes": 5, "frames": 300, "warmupFrames": 50, **more}
            envs = aoi_game.vector_env(copies=70, observe=ALL, **settings)
            envs.reset(seed=5)
            for _ in range(2 * 300 + 1):
                envs.step(np.full((350, 1), 0.25, np.float32))
            self.assertEqual(envs.summary()[69]["run"], 5 + 70 + 69)
            self.assert_same_results(envs.summary()[69], aoi_game.run(mac="aloha", p=0.25, RngRun=144, **settings))

    def test_a_draw_within_rounding_of_its_limit_is_the_engines(self):
        def sends(env, p):
            env.reset(seed=1)
            return env.step([p])[0][0, 0] if hasattr(env, "copies") else env.step_arrays([p])[0][0, 0]

        envs, env = aoi_game.vector_env(nodes=1, frameSlots=1), aoi_game.parallel_env(nodes=1, frameSlots=1)
        low, high = 0.0, 0.899
        self.assertEqual((sends(env, low), sends(env, high)), (0, 1))
        for _ in range(60):
            middle = (low + high) / 2
            self.assertEqual(sends(envs, middle), sends(env, middle))
            low, high = (low, middle) if sends(env, middle) else (middle, high)

    def test_agents_hear_and_see_and_the_summary_says_so(self):
        settings = {"nodes": 2, "frameSlots": 1, "frames": 4, "observe": ["outcome", "waiting"], "actions": "discrete"}
        envs = aoi_game.vector_env(**settings)
        envs.reset()
        heard = [envs.step(sends)[0][1, 0] for sends in ([0, 0], [1, 0], [1, 1], [0, 1])]
        self.assertEqual(heard, [0, 1, 2, 1])
        self.assertEqual(envs.summary()[0]["needs"], "every slot's outcome + its sample's age")
        self.assertEqual((envs.single_action_space.n, envs.action_space.sample().shape), (2, (2,)))
        with aoi_game.parallel_env(rate=0.25, traffic="periodic", **settings | {"frames": 12}) as env:
            waits = [env.reset(seed=1)[0]["node-1"][1]] + [env.step_arrays([0, 0])[0][0, 1] for _ in range(12)]
            self.assertEqual(waits[waits.index(0):][:6], [0, 1, 2, 3, 0, 1])
            self.assertEqual(set(waits[:waits.index(0)]) | {-1}, {-1})
            self.assertEqual(env.summary()["needs"], envs.summary()[0]["needs"])

    def test_the_reward_follows_weight_and_penalty(self):
        Path("s.csv").write_text("name,weight\nquiet,3\nloud,1\n")
        for slots in (1, 4):
            for more, loss in (({}, lambda age: age), ({"penalty": "power", "penaltyParameter": 2},
                                                       lambda age: (age + 1) ** 2)):
                envs = aoi_game.vector_env(scenario="s.csv", frameSlots=slots, cost=5, **more)
                envs.reset()
                envs.step([0, 1])
                ages = np.arange(slots + 1, 2 * slots + 1)
                self.assertEqual(envs.step([0, 1])[1].tolist(), [-3 * loss(ages).mean(), -loss(0) - 5])

    def test_a_scheduler_that_serves_the_oldest_is_max_weight(self):
        settings = {"nodes": 4, "frameSlots": 1, "frames": 200, "warmupFrames": 0, "loss": 0.3}
        envs = aoi_game.vector_env(copies=2, control="scheduler", observe=["age"], **settings)
        observations, _ = envs.reset(seed=3)
        self.assertEqual((observations.shape, envs.single_action_space.n), ((2, 4), 4))
        rewards = []
        for _ in range(200):
            observations, reward, _, truncated, _ = envs.step(observations.argmax(axis=1))
            rewards.append(reward[1])
        expected = aoi_game.run(mac="max-weight", RngRun=4, **settings)
        self.assert_same_results(envs.summary()[1], expected)
        self.assertAlmostEqual(-np.mean(rewards), expected["mean_age_slots"] + expected["mean_cost"])
        self.assertEqual((truncated.tolist(), envs.summary()[1]["needs"]), ([True] * 2, "a scheduler + own outcome"))

    def test_mistakes_raise_and_change_nothing(self):
        for settings, cause in [({"copies": 0}, "copies"), ({"copies": 10**7}, "the most"), ({"out": "x"}, "simulator"),
                                ({"radio": "lr-wpan"}, "simulator"), ({"observe": ["ages"]}, "not one of"),
                                ({"control": "me"}, "neither"), ({"actions": "real"}, "neither"),
                                ({"ns3::AoiNetDevice::Traffic": "bernoulli"}, "[Rr]ate")]:
            with self.assertRaisesRegex(ValueError, cause):
                aoi_game.vector_env(**settings)
        for control, mistakes in (("nodes", [[0.5], [0, 2], [-1, 0], [0, np.nan]]), ("scheduler", [[2], [0.5], []])):
            envs = aoi_game.vector_env(nodes=2, frameSlots=1, control=control, observe=["age"])
            self.assertRaisesRegex(RuntimeError, "call reset", envs.step, [0, 0])
            envs.reset()
            for actions in mistakes:
                self.assertRaises(ValueError, envs.step, actions)
            self.assertEqual(envs.step([0] if control == "scheduler" else [1, -0.0])[0].ravel().tolist(), [0, 1])

    def test_it_leaves_an_episode_of_parallel_env_alone(self):
        Path("s.csv").write_text("name,join_frame\na,1\nb,3\n")

        def play(meddles):
            with aoi_game.parallel_env(scenario="s.csv", frames=4, RngSeed=5) as env:
                env.reset(seed=9)
                for _ in range(4):
                    env.step_arrays([0.3, 0.3])
                    if meddles:
                        aoi_game.vector_env(reception="capture", RngSeed=2).reset(seed=77)
                return env.summary()

        self.assertEqual(play(True), play(False))

    def test_a_loaded_rival_runs_unless_it_reads_the_clock(self):
        Path("s.csv").write_text("name,mac\nme,\nrival,resting\n")
        settings = {"scenario": "s.csv", "frames": 2, "load": EXAMPLES / "resting-policy.cc"}
        envs = aoi_game.vector_env(**settings)
        with aoi_game.parallel_env(**settings) as env:
            env.reset(seed=1)
            envs.reset(seed=1)
            self.assertEqual(envs.step([0.3])[1], env.step_arrays([0.3])[1])
        source = settings["load"].read_text().replace(".NeedsNoClock()", "")
        Path("timed.cc").write_text(source + '#include "ns3/simulator.h"\nauto g_now = &ns3::Simulator::Now;\n')
        script = "import aoi_game; aoi_game.vector_env(scenario='s.csv', load='timed.cc')"
        with os.popen(f'{sys.executable} -c "{script}" 2>&1') as output:
            self.assertIn("needs ns-3's simulator", output.read())

    def test_the_example_learns_to_beat_aloha(self):
        import slot_learner

        ages = slot_learner.rank(slot_learner.learn(episodes=40))
        self.assertLess(ages["learned"], 0.8 * ages["aloha"])
        self.assertEqual(ages["max-weight"], 4.5)

    def test_a_copy_takes_kilobytes_and_resets_leak_nothing(self):
        for settings, most in (({"frameSlots": 1}, 4), ({"reception": "capture", "distance": 2}, 100)):
            # What a process loads once is no part of a copy.
            aoi_game.vector_env(copies=1, nodes=10, frames=1, **settings).reset()
            before = get_heap_bytes()
            envs = aoi_game.vector_env(copies=200, nodes=10, frames=1, **settings)
            envs.reset()
            sizes = []
            for _ in range(8):
                envs.step(np.full(2000, 0.1))
                envs.step(None)
                sizes.append(get_heap_bytes())
            self.assertLess(sizes[1] - before, 200 * most * 1024)
            self.assertLess(sizes[-1] - sizes[1], 100_000)
            del envs


if __name__ == "__main__":
    unittest.main()
