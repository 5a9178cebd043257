"""Drives the HTML report in headless Chromium. COVERCERT names the program."""

import json
import os
import shutil
import subprocess

from playwright.sync_api import sync_playwright

PROGRAM = os.path.abspath(os.environ.get("COVERCERT", "target/debug/covercert"))
NAME = "<img src=x onerror=alert(1)>.csv"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def test_the_report_pans_zooms_and_jumps_to_each_gap(tmp_path):
    rows = [f"{x},{y},{0.6 if x < 2 else 0.8}" for x in range(4) for y in range(3)]
    (tmp_path / NAME).write_text("\n".join(["x,y,r", *rows]))
    region = "POLYGON((0 0, 3 0, 3 2, 0 2, 0 0))"
    command = [PROGRAM, "verify", NAME, "--region", region, "--report", "report.html", "--json"]
    found = json.loads(subprocess.run(command, cwd=tmp_path, capture_output=True, check=False).stdout)

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET).new_page()
        requests, faults = [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: faults.append(error))
        page.goto((tmp_path / "report.html").as_uri())

        def view():
            return [float(part) for part in page.get_attribute("#map", "viewBox").split()]

        assert page.inner_text("h1") == f"{NAME} gap"
        whole = view()
        page.mouse.move(800, 400)
        page.mouse.wheel(0, -100)
        page.wait_for_function("w => document.getElementById('map').viewBox.baseVal.width < w", arg=whole[2])
        zoomed = view()
        page.mouse.down()
        page.mouse.move(700, 400)
        page.mouse.up()
        assert view()[0] > zoomed[0] and view()[2] == zoomed[2]

        gaps = page.locator("#gaps button").all()
        assert len(gaps) == found["gap_count"] >= 2
        for gap in gaps:
            gap.click()
            assert view()[2] < whole[2] / 2
            box = page.locator("#map").bounding_box()
            middle = [box["x"] + box["width"] / 2, box["y"] + box["height"] / 2]
            fills = "([x, y]) => document.elementsFromPoint(x, y).map(e => getComputedStyle(e).fill)"
            assert "rgb(224, 0, 32)" in page.evaluate(fills, middle)
        page.click("#all")
        assert view() == whole
        assert len(requests) == 1 and not faults


def test_a_layout_has_its_districts_names_scale_and_coordinates(tmp_path):
    layouts = os.path.join(os.path.dirname(__file__), "../../examples/layouts")
    files = [f"{layouts}/masts.csv", "--region", f"{layouts}/districts.geojson"]
    subprocess.run([PROGRAM, "verify", *files, "--by", "name", "--report", tmp_path / "a.html"], check=False)

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET).new_page()
        page.goto((tmp_path / "a.html").as_uri())
        assert page.locator("#districts tr").nth(1).inner_text().split() == ["Old", "town", "covered", "100%"]
        site = page.locator(".sites path", has_text="Old mill")
        x, y = site.evaluate(
            "e => { const p = e.getPointAtLength(0).matrixTransform(e.getScreenCTM()); return [p.x, p.y] }"
        )
        page.mouse.move(x, y)
        assert site.evaluate("e => e.matches(':hover')")
        lon, lat = (float(part.strip(" °")) for part in page.inner_text("#place").split(","))
        assert abs(lon - 10.046) < 3e-4 and abs(lat - 54.012) < 3e-4
        assert page.inner_text("#bar") == "1 km"
        page.click("#in")
        assert page.inner_text("#bar") == "500 m"


def test_a_site_among_walls_shows_its_own_view_on_hover(tmp_path):
    layouts = os.path.join(os.path.dirname(__file__), "../../examples/layouts")
    files = [f"{layouts}/office-cameras.csv", "--region", f"{layouts}/office.wkt"]
    walls = ["--walls", "region", "--walls", f"{layouts}/partitions.wkt"]
    subprocess.run([PROGRAM, "verify", *files, *walls, "--report", tmp_path / "a.html"], check=False)

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET).new_page()
        page.goto((tmp_path / "a.html").as_uri())
        assert page.get_attribute("#seen", "d") is None
        x, y = page.locator(".sites path", has_text="kitchen").evaluate(
            "e => { const p = e.getPointAtLength(0).matrixTransform(e.getScreenCTM()); return [p.x, p.y] }"
        )
        page.mouse.move(x, y)
        assert page.get_attribute("#seen", "d") == page.locator(".views path").nth(2).get_attribute("d")
        page.mouse.move(x + 50, y + 50)
        assert page.get_attribute("#seen", "d") is None
