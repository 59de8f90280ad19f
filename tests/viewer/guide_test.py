"""Runs the commands and queries of docs/investigating.md on the sample day."""

import csv
import re
import shlex
import sqlite3
import unittest

from harness import ROOT, ProgramTest

GUIDE = (ROOT / "docs" / "investigating.md").read_text(encoding="utf-8")
with open(ROOT / "samples" / "day" / "planted.csv", newline="") as script:
    PLANTED = list(csv.DictReader(script))


def blocks(languages):
    return re.findall(rf"^```({languages})\n(.*?)^```", GUIDE, re.MULTILINE | re.DOTALL)


def planted(episode, *columns):
    """What the simulator's script says that it did."""
    row = next(row for row in PLANTED if row["episode"] == episode)
    return {column: row[column] for column in columns}


def expected_rows():
    """For each query, in order, part of a row that it must return."""
    return [
        planted("bunched_at_close", "member"),
        planted("partly_swept", "member"),
        {**planted("four_at_close", "member"), "at_the_close": 4},
        {**planted("own_response", "member"), "contra_member": planted("own_response", "member")["member"]},
        planted("paired_contra", "member", "order_id"),
        planted("clep_ladder", "member", "order_id"),
        {**planted("order_monitor_reject", "member", "order_id"), "reason": "order_monitor"},
        {**planted("order_monitor_skipped", "member", "order_id"), "kind": "missing_reject"},
        {"feed": "opra", "missing": 0},
        {**planted("affiliate_response", "member", "detector"), "status": "escalated"},
    ]


class GuideTest(ProgramTest):
    def follow_the_investigation(self):
        (self.folder / "samples").symlink_to(ROOT / "samples")
        printed = ""
        for language, text in blocks("sh|text"):
            if language == "sh":
                printed = "".join(self.tapewatch(*shlex.split(line)[1:]) for line in text.splitlines())
                continue
            for line in text.splitlines():
                self.assertIn(line, printed, "the guide quotes what its command no longer prints")

    def test_the_guide(self):
        self.follow_the_investigation()
        self.assertIn("Affiliate took half", (self.folder / "bd21.html").read_text(encoding="utf-8"))

        db = sqlite3.connect(self.folder / "tapewatch.db")
        self.addCleanup(db.close)
        db.row_factory = sqlite3.Row
        for (_, query), expected in zip(blocks("sql"), expected_rows(), strict=True):
            with self.subTest(query):
                self.assertIn(expected, [{key: row[key] for key in expected} for row in db.execute(query)])


if __name__ == "__main__":
    unittest.main()
