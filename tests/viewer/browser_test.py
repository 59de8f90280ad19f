"""An analyst's morning in headless Chromium, by keyboard alone."""

import json
import sys
import unittest

from harness import HOSTILE, ProgramTest
from webdriver import CHROMIUM, DRIVER, ENTER, ESCAPE, TAB, Browser

SKIPPED = 77
MEMBERS = "td.name"


class BrowserTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.replay_three_alerts()
        _, self.url = self.serve()
        self.browser = Browser(self.folder / "profile")
        self.addCleanup(self.browser.close)

    def alert_of(self, member):
        return json.loads(self.tapewatch("alerts", "--member", member, "--format", "json"))[0]["alert_id"]

    def assert_sound_page(self):
        self.assertEqual(self.browser.texts("img"), [])
        self.assertEqual(self.browser.evaluate("getComputedStyle(document.body).margin"), "0px")
        self.assertEqual(self.browser.policy_violations(), [])

    def test_filter_open_close_and_show(self):
        browser = self.browser
        browser.open(self.url)
        self.assertEqual(len(browser.texts(MEMBERS)), 3)
        self.assertNotIn("token", browser.evaluate("location.href + document.cookie"))

        browser.press_and_load("fBD2" + ENTER)
        self.assertEqual(browser.texts(MEMBERS), ["BD2"])
        browser.press_and_load("j" + ENTER)
        alert_id = self.alert_of("BD2")
        self.assertEqual(browser.texts(".kicker"), ["Alert " + alert_id])
        self.assertIn("1.18 × 500", browser.texts("svg text"))

        browser.press_and_load("r" + TAB + ENTER)
        self.assertEqual(browser.texts("form .warning"), ["Closing an alert needs a comment that says why."])
        browser.press_and_load("rRouting report shows a sweep & 100% fill" + TAB + ENTER)
        self.assertEqual(browser.texts("dd .badge"), ["closed"])
        self.assert_sound_page()
        self.assertRegex(self.tapewatch("show", alert_id),
                         r"analyst +closed +Routing report shows a sweep & 100% fill")

        browser.press_and_load("u")
        self.assertEqual(browser.texts(MEMBERS + ", td .badge"), ["BD2", "closed"])

    def test_hostile_text_stays_text(self):
        browser = self.browser
        shown = HOSTILE.replace("\x1b", "\\x1b")
        comment = "</textarea><img src=x>"
        browser.open(self.url)
        self.assertIn(shown, browser.texts(MEMBERS))
        self.assert_sound_page()

        browser.press_and_load("f" + ESCAPE + "jjjjkj" + ENTER)
        browser.press_and_load("r" + comment + TAB + TAB + ENTER)
        self.assertIn(shown, browser.texts("dd"))
        self.assertEqual(browser.texts("dd .badge, td.comment"), ["escalated", comment])
        self.assert_sound_page()

        browser.press_and_load("/I30" + ENTER)
        self.assertEqual(browser.texts("h1"), ["Order I30"])
        self.assert_sound_page()

        self.tapewatch("report", "--alert", self.alert_of(HOSTILE), "--out", "report.html")
        browser.open((self.folder / "report.html").as_uri())
        self.assertIn(shown, browser.texts("dd"))
        self.assertEqual(browser.texts("td.comment"), [comment])
        self.assert_sound_page()


if __name__ == "__main__":
    if not (CHROMIUM and DRIVER):
        print("SKIPPED: the browser test needs Debian's chromium and chromium-driver")
        sys.exit(SKIPPED)
    unittest.main()
