# SPDX-License-Identifier: GPL-2.0-only
"""The reports in headless Chromium, or with AOI_BROWSER=firefox in Firefox."""

import csv
import os
import pathlib
import shutil
import subprocess
import tempfile
import unittest

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

HOSTILE = ['</script><img src=x onerror="f()">', "\"]),'<!--\\", "&lt;]]>", "__proto__", "w" * 40]
MACS = ["tdma", "turn-taker", "slot-keeper", "aloha", "backoff-aloha"]
IS_FIREFOX = os.environ.get("AOI_BROWSER") == "firefox"


def start_firefox(with_scripts):
    options = webdriver.FirefoxOptions()
    options.binary_location = next(filter(None, map(shutil.which, ["firefox-esr", "firefox"])))
    options.add_argument("--headless")
    options.set_preference("javascript.enabled", with_scripts)
    service = webdriver.firefox.service.Service(shutil.which("geckodriver"), log_path=os.devnull)
    return webdriver.Firefox(service=service, options=options)


def start_browser(with_scripts=True):
    if IS_FIREFOX:
        return start_firefox(with_scripts)
    options = webdriver.ChromeOptions()
    options.binary_location = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])))
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "disable-dev-shm-usage", "window-size=1100,900"]:
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    if not with_scripts:
        options.add_experimental_option("prefs", {"profile.managed_default_content_settings.javascript": 2})
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


class Pages(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = pathlib.Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        with open(cls.folder / "names.csv", "w", newline="") as file:
            csv.writer(file).writerows([["name"]] + [[name] for name in HOSTILE] + [["x" * 200]])
        (cls.folder / "units.csv").write_text("source,generated_s,received_s\na,0,1.8\na,2,2.218\na,3,3.9\n")
        for arguments in [
            ["compare", "--mac=" + ",".join(MACS), "--nodes=4,12", "--frames=20", "--runs=3", "--out=compare"],
            ["run", "--scenario=names.csv", "--frames=5", "--trace=deliveries", "--out=run"],
            ["analyze", "run/deliveries.csv", "--out=analyze"],
            ["sweep", "--scenario=names.csv", "--mac=aloha,tdma", "--frames=3", "--runs=2", "--out=sweep"],
            ["compare", "--nodes=3,4", "--frames=2", "--frameSlots=100", "--runs=2", "--out=all"],
            ["sweep", "--mac=aloha,threshold-aloha", "--nodes=5,10,20", "--rate=0.02,0.1", "--frames=20", "--runs=3",
             "--out=theory"],
            ["deviate", "--mac=aloha,tdma", "--nodes=3", "--frames=2", "--runs=2", "--out=deviate"],
            ["analyze", "units.csv", "--out=units"],
        ]:
            subprocess.run([os.environ["AOI"], *arguments], cwd=cls.folder, check=True, capture_output=True)
        cls.browser = cls.enterClassContext(start_browser())

    def tearDown(self):
        self.assertEqual([] if IS_FIREFOX else self.browser.get_log("browser"), [])

    def open(self, page):
        self.browser.get((self.folder / page / "report.html").as_uri())

    def find(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def find_ages(self):
        return next(plot for plot in self.find("svg") if "mean age (s)" in plot.get_attribute("textContent"))

    def point_at(self, element):
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        self.browser.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")
        # Firefox sends no event if scrolling has brought the element under the pointer.
        webdriver.ActionChains(self.browser, duration=0).move_to_element(element).move_by_offset(1, 0).perform()

    def list_bright(self):
        """For each plot, the series that are at full strength and have something drawn."""
        return self.browser.execute_script("""
            const drawn = (part) => getComputedStyle(part).display !== 'none';
            return [...document.querySelectorAll('svg')].map((plot) => [...new Set(
                [...plot.querySelectorAll('g[data-series]:not(.marks)')]
                    .filter((g) => getComputedStyle(g).opacity === '1')
                    .filter((g) => [...g.querySelectorAll('path, use')].some(drawn))
                    .map((g) => g.dataset.series))]);""")

    def list_ranking(self):
        rows = self.find("table")[0].find_elements(By.CSS_SELECTOR, "[data-series]")
        return [row.find_elements(By.CSS_SELECTOR, "td")[1].text for row in rows]

    def test_pointing_at_a_name_highlights_it_in_every_plot(self):
        self.open("compare")
        for selector, mac in [("tr[data-series=aloha] td", "aloha"), ("g[data-series=tdma] text", "tdma")]:
            self.point_at(self.find(selector)[0])
            self.assertEqual(self.list_bright(), [[mac]] * 10)
        self.point_at(self.find("h1")[0])
        for bright in self.list_bright():
            self.assertLessEqual(set(MACS), set(bright))

    def test_a_click_hides_and_another_brings_back(self):
        self.open("compare")
        for press, shown in [(lambda: self.find("g[data-series=aloha] text")[0].click(), False),
                             (lambda: self.find("tr[data-series=aloha] [tabindex]")[0].send_keys(Keys.ENTER), True)]:
            press()
            self.point_at(self.find("h1")[0])
            for bright in self.list_bright():
                self.assertEqual(("aloha" in bright, "tdma" in bright), (shown, True))

    def test_a_drawn_mark_gives_its_value_and_interval(self):
        self.open("compare")
        with open(self.folder / "compare/sweep.csv") as file:
            row = next(row for row in csv.DictReader(file) if (row["mac"], row["setting"]) == ("aloha", "nodes=12"))
        plot = self.find("svg")[2]  # after the ranking and the age over the bound
        self.point_at(plot.find_elements(By.CSS_SELECTOR, "g[data-series=aloha] use[transform]")[-2])
        mean, low, high = (float(row["mean_age_s" + end]) for end in ["", "_low", "_high"])
        self.assertEqual(self.find("#tip")[0].text,
                         f"aloha\nnodes: 12\nmean age (s): {mean:.4g}\n95% interval: {low:.4g} to {high:.4g}")

    def test_the_ranking_is_grouped_by_needs_and_sorts(self):
        self.open("compare")
        grouped = ["slot-keeper", "backoff-aloha", "turn-taker", "aloha", "tdma"]
        self.assertEqual(self.list_ranking(), grouped)
        self.assertIn("without N, turn-taker", self.find("body")[0].text)
        for order in [MACS, MACS[::-1], grouped]:
            self.find("thead th")[2].click()
            self.assertEqual(self.list_ranking(), order)
        self.assertEqual([row.is_displayed() for row in self.find("tr.group")], [True] * 4)

    def test_hostile_names_stay_text(self):
        for page in ["run", "analyze"]:
            self.open(page)
            self.assertEqual((self.find("img"), len(self.find("script"))), ([], 1))
            rows = [row for row in self.find("tr[data-series]") if "xxx" not in row.text]
            self.assertEqual({row.get_attribute("data-series") for row in rows}, set(HOSTILE))
            for row in rows:
                self.point_at(row.find_element(By.CSS_SELECTOR, "[tabindex]"))
                self.assertIn([row.get_attribute("data-series")], self.list_bright())

    def test_every_line_has_a_name_in_its_legend(self):
        for page in ["all", "theory", "deviate"]:
            self.open(page)
            plots = self.browser.execute_script("""
                return [...document.querySelectorAll('svg')].map((plot) => {
                    const frame = plot.getBoundingClientRect();
                    const shown = [...plot.querySelectorAll('text')]
                        .filter((text) => text.getBoundingClientRect().right <= frame.right)
                        .map((text) => text.textContent.trim());
                    const curves = [...plot.querySelectorAll('g:not(.marks)[data-series]')];
                    return [[...new Set(curves.map((curve) => curve.dataset.series))], shown];
                });""")
            self.assertTrue(plots)
            for names, shown in plots:
                self.assertTrue(names)
                self.assertLessEqual(set(names), set(shown), page)
            if page == "all":
                # Only the ranking and the scatter of age against cost hold every MAC.
                self.assertEqual(sum(len(names) > 9 for names, _ in plots), 2)
                self.assertGreaterEqual(len(plots[0][0]), 20)

    def test_no_text_is_clipped(self):
        self.addCleanup(self.browser.set_window_size, 1100, 900)
        for width in [1200, 700]:
            self.browser.set_window_size(width, 900)
            for page in ["all", "theory", "deviate", "run", "units"]:
                self.open(page)
                self.assertEqual(self.browser.execute_script("""
                    const juts = (part, holder) => {
                        const [a, b] = [part, holder].map((each) => each.getBoundingClientRect());
                        return Math.max(b.left - a.left, a.right - b.right, b.top - a.top, a.bottom - b.bottom) > 1;
                    };
                    const parts = arguments[0] ? 'svg text, th, td' : 'svg text';
                    return [...document.querySelectorAll(parts)].filter((part) => part.textContent.trim())
                        .filter((part) => juts(part, part.closest('svg, .table'))).map((part) => part.textContent);
                    """, page != "run"), [], (page, width))

    def test_a_tooltip_is_its_marks_own_and_names_all_that_coincide(self):
        self.open("theory")
        with open(self.folder / "theory/sweep.csv") as file:
            rows = list(csv.DictReader(file))
        tips = []
        for row in rows:
            name = f"{row['mac']}, rate {row['rate']}"
            marks = self.find_ages().find_elements(By.CSS_SELECTOR, f'.marks[data-series="{name}"] .mark')
            self.point_at(marks[["5", "10", "20"].index(row["nodes"])])
            tips.append(self.find("#tip")[0].text)
            value = tips[-1].partition(f"{name}\nnodes: {row['nodes']}\nmean age (s): ")[2].partition("\n")[0]
            self.assertAlmostEqual(float(value) / float(row["mean_age_s"]), 1, delta=5e-4)
        self.assertTrue(any("95% interval" in tip and ", in theory" in tip for tip in tips))

    def test_the_keyboard_hides_just_a_names_own_curves(self):
        self.open("theory")
        theories = {"aloha, rate 0.02", "aloha, rate 0.1"}
        for name, hidden in [("theory", theories), ("aloha, rate 0.1", {"aloha, rate 0.1"})]:
            entry = self.find(f'g[role=button][data-series="{name}"]')[0]
            self.browser.execute_script("arguments[0].focus()", entry)
            webdriver.ActionChains(self.browser).send_keys(Keys.SPACE).perform()
            off = self.find_ages().find_elements(By.CSS_SELECTOR, ".off[data-family=theory]")
            self.assertEqual({curve.get_attribute("data-series") for curve in off}, hidden)
            self.assertEqual(bool(self.find(".off.marks:not([data-family])")), name != "theory")
            webdriver.ActionChains(self.browser).send_keys(Keys.ENTER).perform()
            self.assertEqual(self.find(".off"), [])

    def test_durations_sort_by_their_value(self):
        self.open("units")
        self.find("thead th")[3].click()
        self.assertEqual([cell.text for cell in self.find("table")[0].find_elements(By.CSS_SELECTOR, "td:last-child")],
                         ["218 ms", "900 ms", "1.8 s"])

    @unittest.skipIf(IS_FIREFOX, "only Chromium emulates a phone")
    def test_every_page_fits_a_phone(self):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                     {"width": 360, "height": 740, "deviceScaleFactor": 2, "mobile": True})
        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
        for page in ["compare", "run", "analyze", "sweep"]:
            self.open(page)
            self.assertEqual(self.browser.execute_script("return document.documentElement.scrollWidth"), 360, page)

    def test_a_page_reads_without_scripts(self):
        with start_browser(with_scripts=False) as browser:
            browser.get((self.folder / "compare/report.html").as_uri())
            text = browser.find_element(By.TAG_NAME, "body").text
            self.assertNotIn("Point at", text)
            for words in MACS + ["Needs N", "aoi-game compare --mac="]:
                self.assertIn(words, text)
            self.assertTrue(browser.find_elements(By.CSS_SELECTOR, ".mark > title"))


if __name__ == "__main__":
    unittest.main()
