"""Drives the page in headless Chromium, as a user would.

    python3 tests/browser/page.py PROGRAM [FOLDER_FOR_SCREENSHOTS]

Needs chromium and chromedriver on the PATH, and the Python packages selenium and openpyxl.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import openpyxl
from selenium import webdriver
from selenium.common.exceptions import NoSuchElementException, StaleElementReferenceException
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

PROGRAM = Path(sys.argv[1]).resolve()
SHOTS = Path(sys.argv[2]) if len(sys.argv) > 2 else None
LINE = [["Density", 998, "kg/m3"], ["Viscosity", 1, "cP"], ["Nominal size", 4, "in"], ["Length", 120, "m"], ["Maximum velocity", 2, "m/s"]]


def save(path, rows):
    """Saves as Excel does: to another name, which then takes the workbook's."""
    book = openpyxl.Workbook()
    book.active.title = "L-1"
    for row in rows:
        book.active.append(row)
    book.save(path.with_suffix(".tmp"))
    os.replace(path.with_suffix(".tmp"), path)
    return path.read_bytes()


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        quiet = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking", "disable-component-update", "disable-sync"]
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0
        for flag in quiet + ["window-size=1280,1000", "disable-dev-shm-usage"] + ["no-sandbox"] * is_root:
            options.add_argument(f"--{flag}")
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        cls.browser = webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        # It stands in for Excel and the file manager, and notes what it was given.
        opener = self.home / ".bin" / "xdg-open"
        opener.parent.mkdir()
        opener.write_text(f'#!/bin/sh\necho "$1" >> "{self.home}/.opened"\n')
        opener.chmod(0o755)
        (self.home / ".opened").touch()
        self.browser.get_log("browser")

    def tearDown(self):
        self.assertEqual([entry["message"] for entry in self.browser.get_log("browser")], [])
        self.browser.get("about:blank")

    def start(self, *arguments):
        environment = {"HOME": self.home, "MEMORIA_HOME": self.home, "PATH": self.home / ".bin", "LANG": "es_MX.UTF-8"}
        command = [PROGRAM, "open", "--no-browser", *arguments]
        self.program = self.enterContext(subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True))
        self.addCleanup(self.program.kill)
        self.browser.get(self.program.stdout.readline())

    def until(self, condition, what=""):
        passing = (NoSuchElementException, StaleElementReferenceException)
        return WebDriverWait(self.browser, 90, 0.05, passing).until(lambda _: condition(), what)

    def find(self, selector, text=""):
        found = lambda: next((one for one in self.browser.find_elements(By.CSS_SELECTOR, selector) if text in one.text), None)
        return self.until(found, f"{selector} with “{text}”")

    def press(self, action):
        self.until(lambda: self.browser.find_elements(By.CSS_SELECTOR, f'[data-do="{action}"]')[-1:] and self.click_last(action), action)

    def click_last(self, action):
        self.browser.find_elements(By.CSS_SELECTOR, f'[data-do="{action}"]')[-1].click()
        return True

    def opened(self, path):
        self.until(lambda: str(path) in (self.home / ".opened").read_text().splitlines(), path)

    def shoot(self, name):
        if SHOTS:
            self.browser.save_screenshot(SHOTS / f"{name}.png")

    def test_a_sample_goes_from_the_first_screen_to_a_verified_archive(self):
        self.start()
        self.find("h1", "De sus hojas de datos")
        self.shoot("home")
        self.press("sample_lpg-station")
        self.find("#verdict.met", "cumple todas")
        self.find("article", "Carga nominal")
        self.shoot("sample")
        self.press("open_in_excel")
        self.opened(self.home / "lpg-station.xlsx")
        self.press("open_dossier")
        self.opened(self.home / "lpg-station-dossier")
        self.press("tab_report")
        fetched = "const done = arguments[1]; fetch(arguments[0].src).then(it => it.arrayBuffer()).then(it => done(it.byteLength))"
        self.assertEqual(self.browser.execute_async_script(fetched, self.find("iframe")), (self.home / "lpg-station-dossier/report.pdf").stat().st_size)
        self.shoot("report")
        self.press("archive")
        self.find("dialog", "lpg-station-rev-A.zip")
        self.press("close")
        self.press("verify")
        self.find(".entries button", "lpg-station-rev-A.zip")
        self.shoot("picker")
        self.find(".entries button", "lpg-station-rev-A.zip").click()
        self.find("dialog .banner.met", "intactos")
        self.find("dialog .banner.met", "cumple todas")
        self.press("close")
        self.find(".brand").click()
        self.find(".recent a", "lpg-station.xlsx")
        self.find("#language").click()
        self.find("h2", "Recent projects")

    def test_each_save_shows_its_verdict_what_moved_and_its_errors_on_their_cells(self):
        file = self.home / "línea #1.xlsx"
        rows = lambda flow: [["Calculation", "Line"], ["Flow", flow, "m3/h"], ["Description", "<img src=x onerror=alert(1)>"], *LINE]
        save(file, rows(50))
        self.start(file)
        self.find("#verdict.met")
        self.find("article", "<img src=x onerror=alert(1)>")
        self.press("archive")
        self.press("close")
        save(file, rows(90))
        self.find("#verdict.failed")
        self.find("#moved tr", "90 m³/h")
        self.shoot("moved")
        self.press("compare")
        self.find(".entries button", "-rev.zip").click()
        self.find("dialog tr", "50 m³/h")
        self.press("close")
        shutil.copy(self.home / "línea #1-dossier/report.pdf", self.home / "received.pdf")
        self.press("verify")
        self.find(".entries button", "received.pdf").click()
        self.find("dialog .banner.reserved", "zip")
        self.find("dialog .banner.failed")
        self.shoot("received")
        self.press("close")
        file.unlink()
        self.find("#verdict.error", "línea #1.xlsx")
        typed = save(file, rows("much"))
        self.find("#verdict.error")
        self.find(".errors .place", "B2").click()
        self.find('td.error.sought[data-at="B2"]', "much")
        self.find('td.input[data-at="B4"]')
        self.assertEqual(self.browser.find_elements(By.CSS_SELECTOR, "main img"), [])
        self.assertEqual(file.read_bytes(), typed)

    def test_an_own_datasheet_is_given_its_kind_and_taught_its_labels(self):
        file = self.home / "own.xlsx"
        typed = save(file, [["COOLING WATER"], ["Zorble", 50, "m3/h"], ["Quux", 70, "m3/h"], *LINE])
        self.start(self.home)
        self.find(".entries button", "own.xlsx").click()
        Select(self.find("#kind select")).select_by_value("line")
        for label, meaning in [("Quux", "Ignore"), ("Zorble", "Flow")]:
            form = self.find("#questions form", label)
            self.shoot(f"teach-{label}")
            Select(form.find_element(By.TAG_NAME, "select")).select_by_value(meaning)
            form.find_element(By.TAG_NAME, "button").click()
            self.until(lambda: all(label not in one.text for one in self.browser.find_elements(By.CSS_SELECTOR, ".asked")), label)
        self.find("#verdict.met")
        self.find('td.input[data-at="B2"]')
        self.find('td[data-at="A7"]', "Length").click()
        Select(self.find("#pointed select")).select_by_value("Ignore")
        self.find("#pointed button").click()
        self.find('td.note[data-at="B7"]')
        taught = {row[1]: row[2] for row in openpyxl.load_workbook(self.home / "mapa.xlsx").active.iter_rows(min_row=6, values_only=True)}
        self.assertEqual(taught, {"Quux": "Ignore", "Zorble": "Flow", "Length": "Ignore"})
        self.assertEqual(file.read_bytes(), typed)

    def test_a_new_project_has_the_ticked_forms_and_the_program_ends_after_its_tab(self):
        self.start("--linger", "5")
        self.press("new_project")
        self.find("input[name=name]").send_keys("Planta")
        for kind in ["pump", "relief_valve"]:
            self.find(f"input[value={kind}]").click()
        self.shoot("new")
        self.press("create")
        self.opened(self.home / "Planta.xlsx")
        self.find("#verdict.error", "Sin calcular")
        self.find(".sheets button", "Bomba").click()
        self.find(".legend", "Bomba")
        self.find("td.error")
        self.shoot("blank")
        with self.assertRaises(subprocess.TimeoutExpired):
            self.program.wait(7)
        self.browser.get("about:blank")
        self.assertEqual(self.program.wait(90), 0)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
