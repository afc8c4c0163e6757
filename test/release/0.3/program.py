# SPDX-License-Identifier: GPL-2.0-only
"""The Python package as release 0.3.0 had it."""

import pickle
import warnings

import numpy as np

import aoi_game


def show(record, *names):
    print([record[name] for name in names])


warnings.simplefilter("ignore")
loaded = {"scenario": "scenario.csv", "load": "policy.cc", "reception": "ns3::Strongest", "frames": 6, "frameSlots": 50}
show(aoi_game.run(mac="urgent", **loaded), "mean_age_slots", "mean_aoii_slots", "mean_penalty")
for row in aoi_game.sweep(mac=["aloha", "guarded-turns"], nodes=range(2, 6, 3), frames=2, warmupFrames=0, runs=2):
    show(row, "mac", "nodes", "mean_age_slots", "mean_age_slots_high")
print(aoi_game.compare(mac=["aloha", "tdma"], nodes=4, runs=2)["ranking"])
show(aoi_game.solve(nodes=3)["nodes"][0], "name", "p_equilibrium")
show(aoi_game.deviate(mac="aloha", nodes=3, frames=2, runs=2)["macs"][0], "mac", "obeying")
show(aoi_game.analyze("run/deliveries.csv"), "mean_age_s", "max_age_s")
made = np.arange(40) * 0.5
show(aoi_game.age(made, made + 0.25, ["a", "b"] * 20, threshold="1s"), "mean_age_s", "share_above_threshold")
stamps = np.datetime64("2024-05-01") + np.arange(20) * np.timedelta64(100, "ms")
show(aoi_game.age(stamps, stamps + np.timedelta64(30, "ms")), "mean_age_s")

with aoi_game.parallel_env(render_mode="ansi", **loaded) as env, pickle.loads(pickle.dumps(env)) as twin:
    for each in (env, twin):
        each.reset(seed=2)
        print([part.tolist() for part in each.step_arrays([0.1, 0.5])], each.state().tolist())
    print(env.render())
