# SPDX-License-Identifier: GPL-2.0-only

import copy
import csv
import ctypes
import gc
import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import aoi_game

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
sys.path.insert(0, str(EXAMPLES / "python"))
LONG_GAME = """import aoi_game, signal
make = lambda: aoi_game.parallel_env(frameSlots=10**9)
env = make(); env.reset()"""


def play(env, p, seed=None):
    env.reset(seed=seed)
    steps = []
    while env.agents:
        steps.append(env.step({agent: p for agent in env.agents}))
    return steps


def play_out(env):
    env.reset(seed=1)
    return str([env.step_arrays([0.3] * 2)[1] for _ in range(3)])


def read_csv(path):
    return list(csv.DictReader(Path(path).read_text().splitlines()))


def get_heap_bytes():
    class Info(ctypes.Structure):
        _fields_ = [(f"field{i}", ctypes.c_size_t) for i in range(10)]

    read = ctypes.CDLL(None).mallinfo2
    read.restype = Info
    gc.collect()
    return read().field4 + read().field7  # mapped, and in use


class Environment(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(gc.collect)
        os.chdir(folder.name)
        os.environ["XDG_CACHE_HOME"] = folder.name

    def test_steps_are_the_programs_frames(self):
        for name, p in (("s.csv", ""), ("t.csv", "0.25")):
            Path(name).write_text(f"name,count,mac,join_frame,leave_frame,p\na,2,,,,{p}\nb,1,,3,6,{p}\nr,2,learner\n")
        settings = {"scenario": "s.csv", "frames": 8, "frameSlots": 50, "cost": 2, "loss": 0.1}
        flags = [f"--{name}={value}" for name, value in settings.items()]
        subprocess.run([os.environ["AOI"], *flags, "--scenario=t.csv", "--mac=aloha", "--RngRun=7", "--report=false"],
                       check=True, capture_output=True)
        env = aoi_game.parallel_env(**settings)
        steps = play(env, 0.25, seed=7)
        rows = [row for row in read_csv("results/frames.csv") if row["node"][0] != "r"]
        self.assertEqual(len(rows), 19)
        for row in rows:
            observations, rewards, *_ = steps[int(row["frame"]) - 1]
            cost = float(row["frame_cost"])
            self.assertEqual(list(observations[row["node"]][:2]), [cost, float(row["frame_age_slots"])])
            self.assertEqual(rewards[row["node"]], -float(row["mean_age_slots"]) - cost)
        stored = json.loads(Path("results/summary.json").read_text())
        self.assertEqual(env.summary()["mean_age_s"], stored["mean_age_s"])

    def test_one_slot_at_a_time(self):
        with aoi_game.parallel_env(nodes=2, frameSlots=1) as env:
            env.reset()
            ages = [env.step_arrays(sends)[0][:, 2].tolist() for sends in ([1, 0], [1, 1], [0, 0], [0, 1])]
        self.assertEqual(ages, [[0, 1], [1, 2], [2, 3], [3, 0]])

    def test_agents_come_and_go(self):
        Path("s.csv").write_text("name,join_frame,leave_frame\na,2,4\nb,3,4\na,4,5\nc,8,\n")
        env = aoi_game.parallel_env(scenario="s.csv", frames=9)
        self.assertEqual(env.possible_agents, ["a", "b", "a#2", "c"])
        steps = play(env, 1)
        self.assertEqual([step[2] for step in steps], [
            {"a": False, "b": False}, {"a": True, "b": True, "a#2": False}, {"a#2": True, "c": False},
            {"c": False}, {"c": False}])
        self.assertEqual([any(step[3].values()) for step in steps], [False] * 4 + [True])
        self.assertEqual([node["deliveries"] for node in env.summary()["nodes"]], [2000, 0, 2000])

    def test_seeds_reproduce_and_settings_do_not_linger(self):
        env = aoi_game.parallel_env(nodes=3, frames=5)
        first, following = str(play(env, 0.3, seed=4)), str(play(env, 0.3))
        self.assertNotEqual(first, following)
        other = aoi_game.parallel_env(nodes=3, frames=5, RngSeed=9, **{"ns3::AoiNetDevice::SampleAtWill": False})
        play(other, 0.3)
        self.assertEqual(other.summary()["attempts"], 0)
        env = aoi_game.parallel_env(nodes=3, frames=5)
        self.assertEqual([str(play(env, 0.3, seed=seed)) for seed in (4, 5)], [first, following])

    def test_resets_do_not_grow_the_heap(self):
        with aoi_game.parallel_env(nodes=3, frames=2, frameSlots=20, rate=0.5, reception="capture") as env:
            def cycle(times):
                for seed in range(times):
                    env.reset(seed=seed)
                    for _ in range(1 + seed % 2):
                        env.step_arrays([0.3] * 3)
                return get_heap_bytes()

            before = cycle(200)
            self.assertLess(cycle(10_000) - before, 10_000)  # under a byte each

    def test_mistakes_raise_and_change_nothing(self):
        for settings, cause in [({"node": 3}, "the nearest is nodes"), ({"nodes": 0}, "not a whole number"),
                                ({"mac": "aloha"}, "agents take its place"), ({"scenario": "none.csv"}, "cannot read"),
                                ({"trace": "pcap"}, "give out too"), ({"loss": {}}, "neither text nor a number"),
                                ({"loss": 0.9, "burstSlots": 2}, "too short"),
                                ({"ns3::AoiMonitor::Local": "01-01-01"}, "ns-3 cannot")]:
            with self.assertRaisesRegex(ValueError, cause):
                aoi_game.parallel_env(**settings)
        with aoi_game.parallel_env(nodes=2, frames=1) as env:
            with self.assertRaisesRegex(RuntimeError, "call reset"):
                env.step({})
            expected = str(play(env, 0.5, seed=1))
            env.reset(seed=1)
            for action in (1.5, -1, float("nan"), "0.5", [0.1, 0.2], None):
                with self.assertRaisesRegex(ValueError, "node-2.*no probability"):
                    env.step({"node-1": 0.1, "node-2": action})
            for mistake in (lambda: env.step({"node-1": 0.1}), lambda: env.step({"x": 0.1}),
                            lambda: env.step_arrays([0.1]), lambda: env.reset(seed=-1)):
                self.assertRaises(ValueError, mistake)
            self.assertEqual(str([env.step({"node-1": 0.5, "node-2": np.array([0.5], np.float32)})]), expected)
        with self.assertWarnsRegex(UserWarning, "pMin has no effect"), aoi_game.parallel_env(pMin=0.1) as env:
            env.reset()

    def test_environments_side_by_side_give_what_each_gives_alone(self):
        settings = [{"nodes": 3}, {"nodes": 3, "loss": 0.3, "RngSeed": 4}, {"nodes": 3, "rate": 0.2}]
        alone = []
        for each in settings:
            with aoi_game.parallel_env(frames=4, **each) as env:
                alone.append([str(play(env, 0.3, seed=2)), str(play(env, 0.3)), env.summary()])
        envs = [aoi_game.parallel_env(frames=4, **each) for each in settings]
        together = [[] for _ in envs]
        for seed in (2, None):
            for env in envs:
                env.reset(seed=seed)
            steps = [[env.step(dict.fromkeys(env.agents, 0.3)) for env in envs] for _ in range(4)]
            for place, own in enumerate(zip(*steps)):
                together[place].append(str(list(own)))
            envs[1].close()  # its next episode follows on all the same
        self.assertEqual([[*steps, env.summary()] for steps, env in zip(together, envs)], alone)

    def test_copies_threads_and_processes_give_the_same(self):
        Path("s.csv").write_text("name,count\na,2\n")
        env = aoi_game.parallel_env(scenario="s.csv", frames=3, out="mine", report=False)
        expected = play_out(env)
        os.mkdir("elsewhere")
        os.chdir("elsewhere")
        twin = copy.deepcopy(env)
        self.assertEqual([play_out(twin), play_out(pickle.loads(pickle.dumps(env)))], [expected] * 2)
        with ThreadPoolExecutor(2) as threads:
            self.assertEqual(list(threads.map(play_out, [env, copy.copy(env)])), [expected] * 2)
        for method in ("fork", "spawn"):
            with multiprocessing.get_context(method).Pool(1) as pool:
                self.assertEqual(pool.map(play_out, [env]), [expected])
        twin.reset(seed=1)
        child = multiprocessing.get_context("fork").Process(target=lambda: sys.exit(play_out(twin) != expected))
        child.start()
        child.join()
        self.assertEqual(child.exitcode, 0)
        self.assertEqual(str([twin.step_arrays([0.3] * 2)[1] for _ in range(3)]), expected)
        self.assertEqual((os.listdir(), Path("../mine/summary.json").exists()), ([], True))

    def test_an_episode_may_go_on_in_another_thread(self):
        with aoi_game.parallel_env(nodes=2, frames=3) as env, ThreadPoolExecutor(1) as thread:
            expected = play_out(env)
            env.reset(seed=1)
            rewards = [thread.submit(env.step_arrays, [0.3] * 2).result()[1], env.step_arrays([0.3] * 2)[1]]
            self.assertEqual(str([*rewards, thread.submit(env.step_arrays, [0.3] * 2).result()[1]]), expected)

    def test_each_agent_has_its_own_reward_and_presence(self):
        Path("s.csv").write_text("name,leave_frame\nquiet,\nloud,2\nother,\n")
        with aoi_game.parallel_env(scenario="s.csv", frameSlots=9, frames=3) as env:
            env.reset()
            _, rewards, present = env.step_arrays(np.array([0, 7, 1, 7, 0], np.float32)[::2])
            self.assertEqual((rewards.tolist(), present.tolist()), ([-5, -1, -5], [True, False, True]))

    def test_other_threads_run_during_a_step(self):
        # Only another thread can end this step, by a signal; it would take many minutes.
        script = LONG_GAME.replace("10**9", "10**9, nodes=10000") + """
import threading, os
threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGTERM)).start()
env.step_arrays([0.5] * 10000)"""
        ended = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=100)
        self.assertEqual(ended.returncode, -signal.SIGTERM)

    def test_a_workers_crash_is_an_exception_and_a_worker_ends_with_its_parent(self):
        with aoi_game.parallel_env() as first:
            first.reset()
            second = aoi_game.parallel_env(nodes=1)
            second.reset()
            second._seat.game._process.kill()
            with self.assertRaisesRegex(RuntimeError, "process has ended"):
                second.step_arrays([1])
            second.reset()
            self.assertEqual(second.step_arrays([1])[1], [-1])
        # The worker holds the parent's standard output, so run() returns only once both are gone.
        script = f"{LONG_GAME}\nother = make(); other.reset(); signal.alarm(1); other.step_arrays([0.1] * 10)"
        ended = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=100)
        self.assertEqual(ended.returncode, -signal.SIGALRM)

    def test_ctrl_c_stops_a_long_step(self):
        script = LONG_GAME + """
signal.signal(signal.SIGALRM, signal.default_int_handler)
for each in (env, make()):
    each.reset()
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    try:
        each.step_arrays([0.1] * 10)
    except KeyboardInterrupt:
        print(each.num_agents, len(each.reset()[0]))"""
        ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=100)
        self.assertEqual(ended.stdout, "0 10\n0 10\n", ended.stderr)

    def test_state_random_numbers_and_render(self):
        with aoi_game.parallel_env(nodes=2, frameSlots=1, render_mode="ansi") as env:
            env.reset(seed=3)
            self.assertEqual(env.np_random.random(), np.random.default_rng(3).random())
            for sends in ([1, 0], [1, 1], [0, 0], [0, 1]):
                observations = env.step_arrays(sends)[0]
            self.assertEqual(env.render(), "slots 1 to 4\nnode-1  ox..  age 3\nnode-2  .x.o  age 0")
            self.assertEqual(env.state().tolist(), observations.flatten().tolist())
            self.assertIn(env.state(), env.state_space)
            self.assertIn(env.action_space("node-1").sample(), env.action_space("node-1"))
        with aoi_game.parallel_env(nodes=2, frames=3, render_mode="ansi") as env:
            self.assertEqual(play_out(env), play_out(aoi_game.parallel_env(nodes=2, frames=3)))
            self.assertRegex(env.render(), r"^slots 2941 to 3000\nnode-1  [ox.]{60}  age")

    def test_a_loaded_policy_and_result_files(self):
        Path("s.csv").write_text("name,mac\nme,\nrival,resting\n")
        play(aoi_game.parallel_env(scenario="s.csv", load=EXAMPLES / "resting-policy.cc", frames=3, out="mine"), 0.2)
        self.assertEqual([row["mac"] for row in read_csv("mine/nodes.csv")], ["agent", "resting"])
        self.assertIn("<svg", Path("mine/report.html").read_text())

    def test_an_edited_policy_runs_its_new_code(self):
        Path("s.csv").write_text("name,mac\nme,\nrival,resting\n")
        aoi_game.parallel_env(scenario="s.csv", load=EXAMPLES / "resting-policy.cc")
        Path("mine.cc").write_text((EXAMPLES / "resting-policy.cc").read_text().replace("(0.2)", "(0.75)"))
        for load, p in (("mine.cc", 0.75), (EXAMPLES / "resting-policy.cc", 0.2)):
            env = aoi_game.parallel_env(scenario="s.csv", load=load, frames=2)
            play(env, 0.1)
            self.assertEqual(env.summary()["nodes"][1]["p_final"], p)
            env.reset()
            with self.assertRaisesRegex(ValueError, "no probability"):
                env.step({"me": 2})
            env.close()

    def test_a_loaded_files_defaults_hold_in_every_episode(self):
        setting = 'int g = (ns3::Config::SetDefault("ns3::RestingPolicy::Rest", ns3::UintegerValue(999)), 0);'
        Path("mine.cc").write_text(f'#include "{EXAMPLES}/resting-policy.cc"\n#include "ns3/config.h"\n{setting}\n')
        Path("s.csv").write_text("name,mac\nme,\nrival,resting\n")
        env = aoi_game.parallel_env(scenario="s.csv", load="mine.cc", frames=1)
        for _ in range(2):
            play(env, 0, seed=1)
            self.assertEqual(env.summary()["deliveries"], 1)

    def test_the_papers_learner_reaches_the_equilibrium(self):
        import paper_learner

        # A frame's target has a deviation below 1/sqrt(m), and the bias of frames of 1,000 slots is 0.0003.
        for p in paper_learner.learn(nodes=3, frames=2000).values():
            self.assertAlmostEqual(p, 0.36609, delta=5 / np.sqrt(2e6) + 0.0003)

    def test_the_bandit_takes_turns_and_processes_give_what_one_does(self):
        import many_seeds
        import slot_bandit

        self.assertEqual([slot_bandit.learn(seed, 3200) for seed in range(5)], [7.5] * 5)
        printed = subprocess.run([sys.executable, many_seeds.__file__], check=True, capture_output=True).stdout
        self.assertEqual(json.loads(printed), [many_seeds.play(seed) for seed in range(1, 9)])


if __name__ == "__main__":
    unittest.main()
