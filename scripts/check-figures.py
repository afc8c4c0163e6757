#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Opt-in: reruns the simulations behind the manual's figures, and holds each to the digits quoted.

With page names as arguments, it checks only those. With AOI_UPDATE_DOCS=1, it replaces the pictures.
Timings belong to `./run bench`.
"""

import csv
import json
import math
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
NUMBER = r"(?<![\w.-])\d[\d,]*(?:\.\d+)?(?:e\d+)?(?<!,)"
Point = dict[str, Any]


def rounds_to(value: float, quoted: str) -> bool:
    digits, _, exponent = quoted.replace(",", "").partition("e")
    last_place = int(exponent or 0) - len(digits.partition(".")[2])
    if digits.endswith("0") and len(digits) > 3 and "." not in digits:
        last_place = 1
    return abs(value - float(quoted.replace(",", ""))) <= 0.5 * math.pow(10, last_place) * (1 + 1e-9)


class Page:
    def __init__(self, name: str, work: Path) -> None:
        self.name = name
        self.text = (ROOT / name).read_text()
        self.work = work
        self.folder = work
        self.checked = 0
        self.faults = 0

    def run(self, command: str) -> Any:
        self.folder = Path(tempfile.mkdtemp(dir=self.work))
        ours, dashes, theirs = command.partition(" -- ")
        arguments = [str(ROOT / "run"), *ours.split(), "--json", f"--out={self.folder}", *(dashes + theirs).split()]
        return json.loads(subprocess.run(arguments, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)

    def sweep(self, flags: str, runs: int = 5) -> list[Point]:
        return list(self.run(f"sweep --report=false --runs={runs} {flags}")["points"])

    def list_runs(self, column: str) -> list[float]:
        """Of the last sweep."""
        with open(self.folder / "runs.csv") as file:
            return [float(row[column] == "true" if column == "age_censored" else row[column])
                    for row in csv.DictReader(file)]

    def judge(self, where: str, is_right: bool, found: object) -> None:
        self.checked += 1
        if not is_right:
            self.faults += 1
            print(f"{self.name}: {where}: the runs give {found}")

    def compare(self, where: str, quoted: Sequence[str], values: Sequence[float]) -> None:
        is_right = len(quoted) == len(values) and all(map(rounds_to, values, quoted))
        self.judge(f"{where} quotes {list(quoted)}", is_right, ", ".join(f"{value:.6g}" for value in values))

    def row(self, start: str, values: Iterable[float]) -> None:
        """The numbers in the rest of the table row that has this text."""
        rest = self.text.partition(start)[2].partition("\n")[0]
        self.compare(start, re.findall(NUMBER, rest), list(values))

    def prose(self, template: str, *values: float) -> None:
        """The numbers that stand for each {}."""
        match = re.search(f"({NUMBER})".join(map(re.escape, template.split("{}"))), " ".join(self.text.split()))
        self.compare(template, match.groups() if match else [], values)

    def picture(self, name: str, drawn: str) -> None:
        if "AOI_UPDATE_DOCS" in os.environ:
            (ROOT / name).write_bytes((self.folder / drawn).read_bytes())
        self.judge(name, (ROOT / name).read_bytes() == (self.folder / drawn).read_bytes(), "another picture")


def check_window(page: Page, name: str) -> None:
    page.run(re.findall(r"^\./run (--mac=.*--windowSlots=\d+)", page.text, re.MULTILINE)[0])
    page.picture(f"doc/window-{name}.svg", "window.svg")


def ages(points: Iterable[Point]) -> list[float]:
    return [point["mean_age_slots"] for point in points]


def with_interval(point: Point, metric: str = "mean_age_slots") -> list[float]:
    return [point[metric], point[metric + "_high"] - point[metric]]


def best_aloha(nodes: int) -> float:
    return nodes / math.pow(1 - 1 / nodes, nodes - 1) - 1


def check_readme(page: Page) -> None:
    page.run(re.findall(r"^\./run (compare --mac=\S+)", page.text, re.MULTILINE)[0])
    page.picture("doc/compare.svg", "age-over-bound.svg")


def check_tutorial(page: Page) -> None:
    page.run("--scenario=examples/scenarios/join-leave.csv")
    page.picture("doc/join-leave.svg", "equilibrium.svg")
    few, many = (page.run(f"solve --nodes={nodes}")["nodes"][0] for nodes in [3, 10])
    check_window(page, "learner")
    page.picture("doc/window-learner-ages.svg", "window-ages.svg")
    page.prose("climbs from {} towards {}", few["p_equilibrium"], many["p_equilibrium"])
    rests, ideal, radio = (page.run(command) for command in re.findall(
        r"^\./run (\w+ --load=.*) --out", page.text.replace("\\\n", ""), re.MULTILINE))
    page.picture("doc/resting-radio.svg", "age-and-power.svg")
    best = min(rests["points"], key=lambda point: float(point["mean_age_slots"]))
    page.prose("from {} slots without a rest to {} with a rest of {}",
               rests["points"][0]["mean_age_slots"], best["mean_age_slots"], best["ns3::RestingPolicy::Rest"])
    for choices in zip(ideal["best"], radio["best"]):
        cells = ([*map(choice.get, ["ns3::RestingPolicy::Rest", "ageThreshold", "p"]), 1000 * choice["mean_age_s"]]
                 for choice in choices)
        page.row(f"| `{choices[0]['mac']}` |", (value for values in cells for value in values if value is not None))


def check_validation(page: Page) -> None:
    points = page.run("paper --report=false")["points"]
    with open(page.folder / "claims.csv") as file:
        verdicts = [row["holds"] for row in csv.DictReader(file)]
    page.prose("Of the paper's {} claims that it tests, {} hold", len(verdicts), verdicts.count("true"))
    for nodes in [3, 10, 20, 50]:
        theory = page.run(f"solve --nodes={nodes}")["nodes"][0]
        learner, in_turns = (next(point for point in points if (point["study"], point["mac"], point["nodes"])
                                  == ("size", mac, nodes)) for mac in ["learner", "round-robin-learner"])
        page.row(f"\n| {nodes} |", [theory["p_equilibrium"], learner["mean_p_final"], theory["mean_age_slots"],
                                    *([] if learner["age_censored"] else with_interval(learner)),
                                    theory["round_robin_age_slots"], *with_interval(in_turns), best_aloha(nodes)])

    tuned = page.sweep("--mac=tuned-learner --nodes=3,10,50,100,300,1000", 3)
    page.row("| age over the best ALOHA's |", (point["mean_age_slots"] / best_aloha(point["nodes"]) for point in tuned))

    aloha, tdma, weighted, threshold, thinning = page.sweep(
        "--mac=aloha,tdma,max-weight,threshold-aloha,age-thinning --nodes=100 --warmupFrames=20")
    page.row("| `aloha` |", [best_aloha(100), *with_interval(aloha)])
    page.row("| `tdma`, `max-weight` |", [99 / 2, max(ages([tdma, weighted]))])
    page.row("| 141.7 (published, for large N) |", with_interval(threshold))
    page.row("| 135.9 (published, for large N) |", ages([thinning]))
    for nodes, frames, runs in [(5, 10, 1000), (20, 20, 48)]:
        point, = page.sweep(f"--mac=aloha-qt --nodes={nodes} --frames={frames} --warmupFrames={frames // 2}", runs)
        page.row(f"| {nodes} | ours |", [runs, point["throughput"], *with_interval(point),
                                         statistics.median(page.list_runs("mean_age_slots")),
                                         100 * statistics.mean(page.list_runs("age_censored"))])


def write_churn(file: Path, nodes: int, frames: int) -> None:
    """A scenario in which a random node is replaced in each frame."""
    draw = random.Random(1)
    joins = [1] * nodes
    rows = ["join_frame,leave_frame"]
    for frame in range(2, frames + 1):
        node = draw.randrange(nodes)
        rows.append(f"{joins[node]},{frame}")
        joins[node] = frame
    file.write_text("\n".join([*rows, *(f"{join}," for join in joins)]))


def check_macs(page: Page) -> None:
    churn = page.work / "churn.csv"
    write_churn(churn, 100, 2200)
    for case, nodes, flags in [
        ("10% loss |", 1000, "--nodes=1000 --loss=0.1 --frames=4000 --warmupFrames=2000"),
        ("on average |", 100, f"--scenario={churn} --frameSlots=100 --frames=2200 --warmupFrames=200"),
    ]:
        points = page.sweep(f"--mac=aloha,threshold-aloha,adaptive-aloha,slot-keeper,turn-taker {flags}")
        page.row(case, (age / nodes for age in ages(points)))
    common = "--nodes=10 --frames=10 --warmupFrames=1"
    wifi, wpan, pure = (1000 * point["mean_age_s"] for point in page.sweep(f"--mac=wifi,lr-wpan,pure-aloha {common}"))
    for jitter, age in [("±5% |", wifi), ("±25% |", wpan), ("±50% |", pure)]:
        page.row(jitter, [age])
    page.prose("{} ms at 10 nodes", 1000 * page.sweep(f"--mac=lr-wpan --overlaps=phy {common}")[0]["mean_age_s"])
    stuck = page.run("--mac=threshold-aloha --nodes=100 --ageThreshold=220 --p=0.0469 "
                     "--frames=2000 --warmupFrames=1000")
    page.prose("about {} slots, far above", round(stuck["mean_age_slots"], -2))


def check_networks(page: Page) -> None:
    points = page.run("compare --nodes=20 --rate=0.005 --frames=400 --warmupFrames=100")["points"]
    light = {point["mac"]: 1000 * point["mean_age_s"] for point in points if point["study"] == "size"}
    page.prose("`wifi` gives {} ms, `max-weight` {} and", light["wifi"], light["max-weight"])
    page.prose("its own outcome, {}.", light["backoff-aloha"])
    page.prose("`tdma` gives {} and `aloha` {}", light["tdma"], light["aloha"])
    for start, reception, nodes in [("at 1 m |", "capture", slice(5)), ("at 2.5 m |", "capture", slice(5, 10)),
                                    ("without capture |", "collision", slice(10))]:
        page.row(start, (statistics.mean(ages(page.run(
            f"--scenario=examples/scenarios/near-far.csv --mac={mac} --reception={reception} --frames=400 "
            "--warmupFrames=100 --report=false")["nodes"][nodes]))
            for mac in ["aloha", "learner", "adaptive-aloha", "slot-keeper", "turn-taker"]))
    points = page.run(re.findall(r"^\./run (sweep .*--ackLoss.*) --out", page.text, re.MULTILINE)[0])["points"]
    for clear, lossy in zip(points[::2], points[1::2]):
        page.row(f"| `{clear['mac']}` |", ages([clear, lossy]))


def check_beyond_the_paper(page: Page) -> None:
    check_window(page, "turn-taker")
    for nodes in [3, 10, 37, 100, 363, 1000]:
        adaptive, keeper = page.sweep(
            f"--mac=adaptive-aloha,slot-keeper --nodes={nodes} --frames={4 * nodes} --warmupFrames={2 * nodes}")
        page.row(f"\n| {nodes:,} |", [adaptive["mean_age_slots"] / best_aloha(nodes), adaptive["age_fairness"],
                                      keeper["mean_age_slots"] / nodes, keeper["age_fairness"]])
    scenario = "--scenario=examples/scenarios/{}.csv".format
    for case, first, last, flags in [
        ("exodus.csv) at frame 200", 261, 320, scenario("exodus")),
        ("burst.csv) at frame 200", 200, 220, scenario("burst")),
        ("the same, later", 261, 320, scenario("burst")),
        ("every 20 frames", 121, 320, scenario("churn")),
        ("greedy.csv)", 101, 200, scenario("greedy")),
        ("100 nodes, 10% loss", 201, 400, "--nodes=100 --loss=0.1"),
        ("in bursts of 200", 201, 400, "--nodes=100 --loss=0.1 --burstSlots=200"),
        ("100 nodes, 50% loss", 201, 400, "--nodes=100 --loss=0.5"),
        ("10 nodes, 50% loss", 21, 40, "--nodes=10 --loss=0.5"),
        *((f"arrivals at {rate}", 201, 400, f"--nodes=100 --rate={rate}") for rate in [0.001, 0.006, 0.03]),
        ("20 nodes, capture", 101, 200, "--nodes=20 --reception=capture"),
    ]:
        page.row(f"{case} | {first}-{last} |", ages(page.sweep(
            "--mac=aloha,threshold-aloha,adaptive-aloha,slot-keeper,turn-taker "
            f"{flags} --frames={last} --warmupFrames={first - 1}")))


def check_selfish_nodes(page: Page) -> None:
    check_window(page, "guarded-turns")
    for mac in page.run(re.findall(r"^\./run (deviate --mac=\S+)$", page.text, re.MULTILINE)[0])["macs"]:
        page.row(f"| `{mac['mac']}` |", [mac["obeying"], mac["deviating"], 100 * max(mac["gain"], 0)])
    page.picture("doc/selfish.svg", "freshness-and-gain.svg")
    for mac, flags in re.findall(r"^\| `(\S+)` \| `(--\S+)` \|", page.text, re.MULTILINE):
        cheat, = page.run(f"deviate --mac={mac} {flags}")["macs"]
        page.row(f"| `{mac}` | `{flags}` |", [100 * max(cheat["gain"], 0)])
    for case, flags in [("steady", ""), ("10% loss", "--loss=0.1")]:
        page.row(f"| {case} |",
                 ages(page.sweep(f"--mac=tickets --nodes=3,10,100,1000 --frames=400 --warmupFrames=100 {flags}", 1)))
    page.run("paper")
    page.picture("doc/both-games.svg", "both-games.svg")
    game = page.run("solve")
    page.prose("a cost below {} there", game["least_cost"])
    page.prose("At a cost of {} the", game["aloha_cost"])
    scenario = page.work / "honest.csv"
    for case, stranger, flags in [
        ("alone", "", ""), ("sends with p = 0.5", "1,aloha,0.5,0", ""), ("jammer at p = 0.1", "1,aloha,0.1,1", ""),
        ("jammer at p = 0.5", "1,aloha,0.5,1", ""), ("200 slots", "", "--loss=0.1 --burstSlots=200"),
        ("0.01 samples a slot", "", "--rate=0.01"), ("0.06 samples a slot", "", "--rate=0.06"),
    ]:
        scenario.write_text(f"count,mac,p,loss\n10,,,\n{stranger}\n")
        page.row(f"{case} |", (statistics.mean(ages(page.run(
            f"--scenario={scenario} --mac={mac} {flags} --frames=400 --warmupFrames=100 --report=false")["nodes"][:10]))
            for mac in ["turn-taker", "guarded-turns"]))


def check_studies(page: Page) -> None:
    for ours, flags in re.findall(r"\| ([^|]+) \| `(--[^`]+)` \|$", page.text, re.MULTILINE):
        run = page.run(f"{flags} --frames=1000 --warmupFrames=200 --report=false --trace=none")
        age = run["mean_age_slots"] / (run["config"]["nodes"] if " N" in ours else 1)
        values = [run["mean_penalty"] or run["mean_aoii_slots"] or age, *([run["throughput"]] * ("N and" in ours))]
        page.compare(flags, re.findall(NUMBER, ours)[:len(values)], values)


def check_radio(page: Page) -> None:
    for command, name, drawn in [("sweep", "range", "mean_age_s"), ("compare", "power", "age-and-power")]:
        page.run(re.findall(rf"^\./run ({command} .*) --out", page.text, re.MULTILINE)[0])
        page.picture(f"doc/radio-{name}.svg", f"{drawn}.svg")
    for mac in re.findall(r"^\| `(\S+)` \|", page.text, re.MULTILINE):
        common = f"--mac={mac} --frames=40 --warmupFrames=20"
        near, *edge = page.sweep(f"{common} --radio=lr-wpan --distance=10,100,110", 3)
        points = [*(page.sweep(f"{common} --slot=2448us", 3) if mac != "lr-wpan" else []), near,
                  *page.sweep(f"{common} --radio=lr-wpan --scenario=examples/scenarios/radio-near-far.csv", 3), *edge]
        page.row(f"| `{mac}` |", [*(1000 * point["mean_age_s"] for point in points if not point["age_censored"]),
                                  1000 * near["mean_power_w"]])


def check_scripts(page: Page) -> None:
    for command in [["script", "examples/aoi-vehicles.cc", f"--out={page.folder}"], ["report", str(page.folder)]]:
        subprocess.run([str(ROOT / "run"), *command], cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
    page.picture("doc/vehicles.svg", "distance-age.svg")


def check_fresh(page: Page) -> None:
    for (start, end), name in zip(re.findall(r"^\./run (sweep .*) --out=\S+( -- .*)", page.text, re.MULTILINE),
                                  ["stale-period", "queues-load"]):
        page.run(start + end)
        page.picture(f"doc/{name}.svg", "mean_age_s-1.svg")

    def measure(flags: str, runs: Iterable[int]) -> list[float]:
        """In milliseconds: the mean age, and then each source's."""
        outputs = [subprocess.check_output([ROOT / "build/examples/aoi-stale", *flags.split(), f"--RngRun={run}"])
                   for run in runs]
        return [1000 * statistics.mean(map(float, own))
                for own in zip(*(re.findall(NUMBER, output.decode()) for output in outputs))]

    for flags in re.findall(r"`(--\S*[^`]*--period=\S+|--period=\S+)` \|", page.text):
        page.row(f"`{flags}` |", [measure(f"{flags} --queue={queue}", [1])[0] for queue in ["fifo", "fresh"]])
    for flags, period in re.findall(r"`(--.*)` \| (\S+) ms \|", page.text):
        fixed, adaptive = (measure(f"{flags} {rule}", range(31, 36))[0]
                           for rule in [f"--period={period}ms", "--arrivals=Adaptive"])
        page.row(f"`{flags}` | {period} ms |", [fixed, adaptive, adaptive / fixed])
    for row, period in re.findall(r"^(\| `(\d+ms)`[^|]*\|)", page.text, re.MULTILINE):
        found = [measure(f"--arrivals=Adaptive --greedy={period} --queue={queue}", range(1, 4))
                 for queue in ["fifo", "fresh"]]
        page.row(row, [age for own in found for age in [own[1], statistics.mean(own[2:])]])


def check_space(page: Page) -> None:
    command, = re.findall(r"^\./run (--mac=aloha --p=0.2 .*)", page.text, re.MULTILINE)
    page.run(command)
    page.picture("doc/pairs-map.svg", "map.svg")
    pairs = command[command.index("--reception"):] + " --nodes=500"
    for density, p in re.findall(r"^\| (0\.\d+) \| (0\.\d+) \|", page.text, re.MULTILINE):
        aloha, learner = (page.sweep(f"--mac={mac} {pairs} --density={density} --frames=20 --warmupFrames=10")[0]
                          for mac in [f"aloha --p={p}", "learner"])
        page.row(f"\n| {density} | {p} |", [aloha["mean_age_slots"], learner["mean_p_final"],
                                            *([] if learner["age_censored"] else ages([learner]))])
    smaller = command.replace("--nodes=500", "--nodes=200").replace("Exponent=4", "Exponent=3,2.5")
    points = page.sweep(smaller, 10)
    page.prose("then {}% at an exponent of 3, and {}% at",
               *(100 * (1 - point["theory_age_slots"] / point["poisson_age_slots"]) for point in points))
    cheat, = page.run(re.findall(r"^\./run (deviate .*) --out", page.text, re.MULTILINE)[0])["macs"]
    page.prose("plus cost by {}%", 100 * cheat["gain"])
    page.prose("rises by {}%", 100 * (cheat["others_age_slots"] / cheat["others_obeying_age_slots"] - 1))
    growth = []
    for mac, *cells in re.findall(r"^\| `(\S+)` \| `(.+)` \| (\S+) \| `(.+)` \| (\S+) \|$", page.text, re.MULTILINE):
        found = ages(page.run(f"--mac={mac} {flags} {pairs} --density={density} --frames=6 --warmupFrames=2")
                     for flags, density in zip(cells[::2], [0.05, 0.1]))
        page.compare(mac, cells[1::2], found)
        growth.append(found[1] - found[0])
    page.prose("grows {} times as fast", growth[1] / growth[0])


def main() -> int:
    checks = {"README.md": check_readme, "doc/tutorial.md": check_tutorial, "doc/validation.md": check_validation,
              "doc/macs.md": check_macs, "doc/networks.md": check_networks,
              "doc/beyond-the-paper.md": check_beyond_the_paper, "doc/selfish-nodes.md": check_selfish_nodes,
              "doc/studies.md": check_studies, "doc/radio.md": check_radio, "doc/space.md": check_space,
              "doc/scripts.md": check_scripts, "doc/fresh.md": check_fresh}
    if unknown := set(sys.argv[1:]) - checks.keys():
        print(f"No figures are known of {', '.join(unknown)}; the pages are {', '.join(checks)}", file=sys.stderr)
        return 2
    faults = 0
    for name in sys.argv[1:] or checks:
        with tempfile.TemporaryDirectory() as work:
            page = Page(name, Path(work))
            checks[name](page)
        print(f"{name}: {page.checked - page.faults} of {page.checked} rows and sentences hold", flush=True)
        faults += page.faults
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
