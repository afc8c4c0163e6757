# SPDX-License-Identifier: GPL-2.0-only

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd

import aoi_game


class Commands(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        os.chdir(folder.name)

    def test_they_give_what_the_files_hold_and_leave_none_unasked(self):
        grid = {"mac": ["aloha", "tdma"], "nodes": range(2, 5), "loss": np.array([0, 0.5]), "frames": 2, "runs": 2}
        summary, rows = aoi_game.run(mac="aloha", frames=2), aoi_game.sweep(**grid)
        self.assertAlmostEqual(aoi_game.solve(cost=400)["nodes"][0]["real_p_equilibrium"], 0.068964, 6)
        self.assertEqual(aoi_game.compare(mac=("aloha", "tdma"), nodes=3, runs=1)["ranking"], ["tdma", "aloha"])
        self.assertEqual(aoi_game.deviate(mac="tdma", nodes=2, frames=1, runs=2)["macs"][0]["deterring_cost"], 0)
        self.assertEqual(os.listdir(), [])
        kept = aoi_game.run(mac="aloha", frames=2, out=Path("run"))
        self.assertEqual(kept, json.loads(Path("run/summary.json").read_text()))
        self.assertEqual(summary["nodes"], kept["nodes"])
        aoi_game.sweep(**grid, out="sweep", report=False)
        stored = pd.read_csv("sweep/sweep.csv", float_precision="round_trip")
        self.assertEqual(list(pd.DataFrame(rows)), list(stored))
        self.assertEqual([row["mean_age_s"] for row in rows], stored["mean_age_s"].tolist())

    def test_a_script_takes_the_other_keywords(self):
        script = Path(os.environ["AOI"]).parent / "test/plain-script"
        os.environ["XDG_CACHE_HOME"] = os.getcwd()
        rows = aoi_game.sweep(script=script, runs=1, period=["50ms", "0.2s"], arguments={"flows": ["a,b"]})
        self.assertEqual([row["period"] for row in rows], ["50ms", "0.2s"])
        self.assertEqual(rows[1]["mean_age_s"], aoi_game.run(script=script, period="0.2s")["mean_age_s"])

    def test_mistakes_raise_and_warnings_pass(self):
        for settings, cause in [({"node": 3}, "^run has no flag --node; the nearest is --nodes"),
                                ({"trace": "pcap"}, "give out too"), ({"nodes": []}, "the list is empty")]:
            with self.assertRaisesRegex(ValueError, cause):
                aoi_game.run(**settings)
        with self.assertWarnsRegex(UserWarning, "pMin has no effect") as caught:
            aoi_game.run(mac="tdma", pMin=0.1, frames=1)
        self.assertEqual((len(caught.warnings), caught.filename), (1, __file__))

    def test_age_from_arrays_is_that_of_the_log(self):
        aoi_game.run(mac="aloha", nodes=3, frames=2, trace="deliveries", report=False, out=".")
        os.rename("deliveries.csv", "-log.csv")
        log = pd.read_csv("-log.csv", float_precision="round_trip")
        expected = aoi_game.analyze("-log.csv", threshold="5ms")["nodes"]
        seconds = log["generated_s"], log["received_s"]
        start = pd.Timestamp("2026-03-14", tz="Europe/Berlin")
        dates = [start + pd.to_timedelta((1000 * each).round(), "ms") for each in seconds]
        for times in (seconds, dates, [column.values.astype("M8[ms]") for column in dates]):
            nodes = aoi_game.age(*times, log["source"], threshold="5ms")["nodes"]
            elsewhere = {"start_s": 0, "end_s": 0} if times is not seconds else {}
            self.assertEqual([node | elsewhere for node in nodes], [node | elsewhere for node in expected])

    def test_nanoseconds_names_and_losses_survive(self):
        made = np.datetime64("2026-03-14T10:00", "ns") + np.arange(0, 40, 10).astype("m8[ns]")
        got = made + np.timedelta64(1, "ns")
        self.assertEqual(aoi_game.age(made, got)["mean_age_s"], 6e-9)
        got[1] = np.datetime64("NaT", "ns")
        result = aoi_game.age(made[::-1], got[::-1], ['="a, b"'] * 4)
        self.assertEqual([(node["name"], node["lost"]) for node in result["nodes"]], [('="a, b"', 1)])
        naive = pd.Series(made)
        for arguments, cause in [((made, got[1:]), "lengths differ"), ((["1"], ["2"]), "seconds or datetime64"),
                                 ((naive, naive.dt.tz_localize("Europe/Berlin")), "time zone"),
                                 (([1, 2], [2, 3], ["a", np.nan]), "some rows have none"),
                                 ((np.array(["2900"], "M8[s]"), [1]), "do not fit")]:
            with self.assertRaisesRegex(ValueError, cause):
                aoi_game.age(*arguments)

    def test_a_source_whose_samples_stop_arriving_is_old(self):
        made = np.arange(100.0)
        with self.assertWarnsRegex(UserWarning, "lower bound"):
            result = aoi_game.age(made, np.where(made < 5, made + 0.1, np.nan))
        self.assertAlmostEqual(result["mean_age_s"], (4 * 0.6 + (95**2 - 0.1**2) / 2) / 98.9)
        self.assertTrue(result["age_censored"])

    def test_a_mask_hides_its_samples(self):
        for kind in ("f8", "f4", "i8", "u2", "m8[s]", "M8[s]"):
            made, got = np.array([0, 2, 4]).astype(kind), np.array([1, 3, 5]).astype(kind)
            hidden = [False, True, False]
            self.assertEqual(aoi_game.age(np.ma.array(made), np.ma.array(got))["mean_age_s"], 2)
            self.assertEqual(aoi_game.age(made, np.ma.array(got, mask=hidden))["mean_age_s"], 3, kind)
            with self.assertWarnsRegex(UserWarning, "without a generation time"):
                self.assertEqual(aoi_game.age(np.ma.array(made, mask=hidden), got)["mean_age_s"], 3, kind)
        with self.assertRaisesRegex(ValueError, "some rows have none"):
            aoi_game.age(made, got, np.ma.array([7, 7, 7], mask=hidden))

    def test_sources_that_print_alike_stay_apart(self):
        with self.assertWarnsRegex(UserWarning, "count as different sources") as caught:
            nodes = aoi_game.age([0, 1, 2, 5], [1, 2, 3, 6], [7, "7", 7, "7"])["nodes"]
        self.assertEqual([(node["name"], node["mean_age_s"]) for node in nodes], [("7 (int)", 2), ("7 (str)", 3)])
        self.assertEqual(caught.filename, __file__)

    def test_a_zone_on_one_side_needs_a_clock_offset(self):
        class Column:
            """As the libraries give it: numpy sees UTC, and only the type knows of a zone."""

            def __init__(self, **attributes):
                vars(self).update(attributes)

            def __array__(self, dtype=None, copy=None):
                return np.array([0, 2], "M8[s]")

        local = np.array([3601, 3603], "M8[s]")
        zoned = SimpleNamespace(tz="Europe/Berlin")
        for made in (Column(type=zoned), Column(type=SimpleNamespace(value_type=zoned)),
                     Column(dtype=SimpleNamespace(pyarrow_dtype=zoned)),
                     Column(dtype=SimpleNamespace(time_zone="Europe/Berlin")),
                     pd.to_datetime([0, 2], unit="s", utc=True).tz_convert("Europe/Berlin")):
            with self.assertRaisesRegex(ValueError, "time zone"):
                aoi_game.age(made, local)
            self.assertEqual(aoi_game.age(made, local, clockOffset="1h")["mean_age_s"], 2)
        with self.assertWarnsRegex(UserWarning, "the dates have no zone"):
            aoi_game.age([3600, 3602], local)

    def test_the_notebook_example_runs(self):
        example = Path(__file__).resolve().parents[2] / "examples/python/notebook.py"
        printed = subprocess.run([sys.executable, example], check=True, capture_output=True, text=True).stdout
        self.assertRegex(printed, r"0\.05\d s in the run, 0\.05\d s from its log")
        self.assertEqual(Path("ages.png").read_bytes()[1:4], b"PNG")


if __name__ == "__main__":
    unittest.main()
