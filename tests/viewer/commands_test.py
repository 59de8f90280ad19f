"""The serve and report commands, as a script uses them."""

import csv
import hashlib
import http.client
import io
import json
import signal
import unittest
import urllib.parse

from harness import EVENTS, HOSTILE, PATIENCE_S, ProgramTest


class SummaryTest(ProgramTest):
    def test_a_replay_of_orders_says_when_no_affiliates_were_given(self):
        (self.folder / "events.csv").write_text(EVENTS)
        (self.folder / "quotes.csv").write_text("".join(EVENTS.splitlines(keepends=True)[:2]))
        (self.folder / "groups.csv").write_text("member,group\nBD1,North\n")
        self.assertIn("Affiliates none given", self.tapewatch("replay", "events.csv"))
        with_groups = self.tapewatch("replay", "events.csv", "--set", "affiliates=groups.csv")
        self.assertNotIn("Affiliates", with_groups)
        self.assertNotIn("Affiliates", self.tapewatch("replay", "quotes.csv"))


class ServeTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.replay_three_alerts()
        self.process, url = self.serve()
        self.assertRegex(url, r"^http://127\.0\.0\.1:\d+/\?token=[0-9a-f]{32}$")
        self.port, self.token = urllib.parse.urlsplit(url).port, urllib.parse.urlsplit(url).query
        self.alert_id = json.loads(self.tapewatch("alerts", "--format", "json"))[0]["alert_id"]

    def ask(self, path, form=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_S)
        self.addCleanup(connection.close)
        if form:
            headers["Content-Type"] = "application/x-www-form-urlencoded"
        connection.request("POST" if form else "GET", path, form and urllib.parse.urlencode(form), headers)
        response = connection.getresponse()
        response.text = response.read().decode()
        return response

    def test_the_token_opens_any_route_and_then_the_cookie_does(self):
        refused = self.ask("/alerts.csv")
        self.assertEqual((refused.status, refused.getheader("Set-Cookie")), (403, None))
        self.assertNotIn("BD1", refused.text)
        first = self.ask(f"/alert?id={self.alert_id}&{self.token}")
        self.assertEqual(first.status, 200)
        self.assertIn("default-src 'none'", first.getheader("Content-Security-Policy"))
        self.assertNotIn("unsafe", first.getheader("Content-Security-Policy"))
        self.assertEqual(self.ask("/", Cookie=first.getheader("Set-Cookie").split(";")[0]).status, 200)

    def test_the_glossary_spells_out_terms_and_rules(self):
        page = self.ask("/glossary?" + self.token).text
        for text in ("<b>ISO</b>", "Intermarket sweep order", "<b>Rule 1401(a)</b>"):
            self.assertIn(text, page)

    def test_host_and_origin_are_checked(self):
        review = f"/review?id={self.alert_id}&{self.token}"
        form = {"reviewer": "script", "status": "escalated"}
        self.assertEqual(self.ask("/?" + self.token, Host=f"other.example:{self.port}").status, 403)
        self.assertEqual(self.ask(review, form, Origin="http://other.example").status, 403)
        self.assertIn("Not reviewed yet", self.tapewatch("show", self.alert_id))

    def test_a_long_comment_arrives_whole(self):
        form = {"reviewer": "script", "status": "closed", "comment": "é = 100% + a&b\n" * 3000 + "end"}
        self.assertEqual(self.ask(f"/review?id={self.alert_id}&{self.token}", form).status, 303)
        shown = json.loads(self.tapewatch("show", self.alert_id, "--format", "json"))
        self.assertEqual(shown["reviews"][0]["comment"], form["comment"])

    def test_hostile_text_is_no_formula_and_does_not_drive_a_terminal(self):
        exported = self.ask("/alerts.csv?" + self.token).text
        self.assertEqual(exported, self.tapewatch("alerts", "--format", "csv"))
        row = list(csv.DictReader(io.StringIO(exported)))[-1]
        self.assertEqual(row["member"], "'" + HOSTILE.replace("\x1b", "\\x1b"))
        for command in (["alerts"], ["show", row["alert_id"]], ["timeline", "--order", "I30"]):
            self.assertIn("\\x1b[2J", self.tapewatch(*command))
            self.assertNotIn("\x1b", self.tapewatch(*command))

    def test_a_resumed_export_is_sent_whole(self):
        resumed = self.ask("/alerts.csv?" + self.token, Range="bytes=100-")
        self.assertEqual((resumed.status, resumed.text), (200, self.tapewatch("alerts", "--format", "csv")))

    def test_it_holds_loopback_alone_until_ctrl_c(self):
        with open(f"/proc/{self.process.pid}/net/tcp") as sockets:
            listening = [line.split()[1] for line in sockets if line.split()[3] == "0A"]
        self.assertIn(f"0100007F:{self.port:04X}", listening)
        self.assertIn("in use", self.tapewatch("serve", "--port", str(self.port), status=1))
        self.process.send_signal(signal.SIGINT)
        self.assertEqual(self.process.wait(PATIENCE_S), 0)

    def test_a_missing_database_is_refused_at_once(self):
        self.assertIn("no such database", self.tapewatch("serve", "--db", "missing.db", status=1))


class ReportTest(ProgramTest):
    def test_a_report_carries_its_inputs_digest(self):
        self.replay_three_alerts()
        self.tapewatch("report", "--date", "2023-03-15", "--out", "day.html")
        html = (self.folder / "day.html").read_text(encoding="utf-8")
        self.assertIn(hashlib.sha256(EVENTS.encode()).hexdigest(), html)
        self.assertEqual(self.tapewatch("report", "--date", "2023-03-15", "--out", "-"), html)

    def test_a_refusal_harms_no_file(self):
        self.replay_three_alerts()
        (self.folder / "old.html").write_text("kept")
        for arguments, status, message in [
            ("--alert zz --out old.html", 1, "holds no alert 'zz'"),
            ("--auction zz --out old.html", 1, "holds no auction 'zz'"),
            ("--date 2023-03-16 --out old.html", 1, "holds no run on 2023-03-16"),
            ("--date soon --out old.html", 2, "date: "),
            ("--out old.html", 2, "needs a subject"),
            ("--date 2023-03-15 --out ./tapewatch.db", 2, "would overwrite the database"),
            ("--date 2023-03-15 --out no/folder.html", 1, "No such file or directory"),
        ]:
            self.assertIn(message, self.tapewatch("report", *arguments.split(), status=status))
        self.assertEqual((self.folder / "old.html").read_text(), "kept")
        self.assertIn("BD1", self.tapewatch("alerts"))


if __name__ == "__main__":
    unittest.main()
