"""Holds the program to the interface of each release, which VERSION/interface.json lists.

Those files are never edited. `interface_test.py --describe` prints the one for a new release.
"""

import http.client
import json
import pathlib
import re
import sqlite3
import sys
import unittest
import urllib.parse
from contextlib import closing

from harness import PATIENCE_S, ROOT, SERIES, ProgramTest

RELEASES = sorted(pathlib.Path(__file__).parent.glob("*/interface.json"))
ROUTES = [
    "/", "/?member=BD1&min-score=1&sort=time&status=open&page=1", "/alerts.csv", "/alert?id={alert}",
    "/auction?id={auction}", "/member?id=BD1", "/timeline?order=I10", "/timeline?auction={auction}",
    f"/timeline?instrument={SERIES}", "/days", "/day?date=2023-03-15", "/run?id=1", "/report?alert={alert}",
    "/find?id={alert}", "/glossary",
]


def flattened(table, prefix=""):
    flat = {}
    for key, value in table.items():
        is_table = isinstance(value, dict) and value
        flat |= flattened(value, f"{prefix}{key}.") if is_table else {prefix + key: value}
    return flat


class InterfaceTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.replay_three_alerts()
        self.tapewatch("replay", "events.csv", "--label", "other", "--set", "iso.lookback_ms=60000")
        self.tapewatch("replay", ROOT / "samples" / "day" / "captures")
        self.alert = self.query("SELECT alert_id FROM alerts WHERE member = 'BD1'")[0]
        self.auction = self.query("SELECT auction_id FROM auctions")[0]

    def query(self, sql):
        with closing(sqlite3.connect(self.folder / "tapewatch.db")) as db:
            return [row[0] for row in db.execute(sql)]

    def commands(self):
        listed = self.tapewatch("--help").split("Subcommands:")[-1].split("Commands:")[-1].split("\n\n")[0]
        return {
            name: re.findall(r"^  (?:-\w,)?(--[\w-]+)", self.tapewatch(name, "--help"), re.MULTILINE)
            for name in re.findall(r"^  ([a-z]+)  ", listed, re.MULTILINE)
        }

    def settings(self):
        return flattened(json.loads(self.query("SELECT settings FROM runs WHERE run_id = 1")[0]))

    def views(self):
        return {view: self.query(f"SELECT name FROM pragma_table_info('{view}')")
                for view in self.query("SELECT name FROM sqlite_schema WHERE type = 'view' ORDER BY name")}

    def csv_columns(self):
        commands = [["decode", "events.csv"], ["alerts"], ["show", self.alert],
                    ["timeline", "--order", "I10"], ["compare", "main", "other"],
                    ["batch", "events.csv", "--db", "batch.db"],
                    ["book", "events.csv", "--instrument", SERIES, "--at", "2023-03-15T10:30:00"]]
        return {words[0]: self.tapewatch(*words, "--format", "csv").splitlines()[0].split(",")
                for words in commands}

    def json_keys(self):
        def printed(*words):
            return json.loads(self.tapewatch(*words, "--format", "json"))

        shown = printed("show", self.alert)
        inspected = printed("inspect", "events.csv")
        objects = {"alerts": printed("alerts")[0], "show": shown, "show.evidence": shown["evidence"][0],
                   "timeline": printed("timeline", "--order", "I10")[0], "inspect": inspected}
        objects |= {f"inspect.{part}": rows[0] for part, rows in inspected.items() if rows}
        return {name: list(each) for name, each in objects.items()}

    def routes(self):
        url = urllib.parse.urlsplit(self.serve()[1])
        statuses = {}
        for route in ROUTES:
            path = route.format(alert=self.alert, auction=self.auction)
            with closing(http.client.HTTPConnection("127.0.0.1", url.port, timeout=PATIENCE_S)) as connection:
                connection.request("GET", path + ("&" if "?" in path else "?") + url.query)
                statuses[route] = connection.getresponse().status
        return {route: status for route, status in statuses.items() if status != 404}

    def describe(self):
        return {"commands": self.commands(), "settings": self.settings(), "views": self.views(),
                "csv_columns": self.csv_columns(), "json_keys": self.json_keys(), "routes": self.routes(),
                "alert_ids": {"BD1": self.alert}}

    def test_nothing_released_is_lost_or_changed(self):
        self.assertTrue(RELEASES)
        current = self.describe()
        for release in RELEASES:
            for part, items in json.loads(release.read_text()).items():
                for name, released in items.items():
                    with self.subTest(f"{release.parent.name} {part} {name}"):
                        now = current[part][name]
                        if part in ("commands", "json_keys"):
                            self.assertLessEqual(set(released), set(now))
                        elif part in ("views", "csv_columns"):
                            self.assertEqual(now[:len(released)], released, "new columns go last")
                        elif name == "rules.late_close_classes":
                            self.assertLessEqual(set(released), set(now), "a missing class may be added")
                        else:
                            self.assertEqual(now, released)

    def test_the_version_names_the_commit_that_a_run_stores(self):
        (commit,) = self.query("SELECT source_commit FROM runs WHERE run_id = 1")
        (version,) = self.query("SELECT version FROM runs WHERE run_id = 1")
        self.assertEqual(self.tapewatch("--version"),
                         f"tapewatch {version} (commit {commit})\n" if commit else f"tapewatch {version}\n")
        if (ROOT / ".git").is_dir():
            self.assertRegex(commit, "^[0-9a-f]{12}")


if __name__ == "__main__":
    if sys.argv[1:] == ["--describe"]:
        case = InterfaceTest()
        case.setUp()
        parts = (f' "{part}": {{\n' + ",\n".join(f"  {json.dumps(name)}: {json.dumps(value)}"
                                                 for name, value in items.items()) + "\n }"
                 for part, items in case.describe().items())
        print("{\n" + ",\n".join(parts) + "\n}")
        case.doCleanups()
    else:
        unittest.main()
