"""What the viewer's end-to-end tests share: the built program, a replayed day and a running viewer."""

import os
import pathlib
import signal
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
PROGRAM = os.path.abspath(os.environ.get("TAPEWATCH", ROOT / "build" / "tapewatch"))
PATIENCE_S = 120

HOSTILE = "=<img src=x onerror=\"document.title='taken'\">\x1b[2J"
SERIES = "XYZ230421C00050000"


def iso_through_cboe(minute, member, size):
    """An ISO buys at 1.20 at home, while CBOE's offer of 1.18 stands."""
    quoted = '"' + member.replace('"', '""') + '"'
    return f"2023-03-15T10:{minute}:00,order,{SERIES},,,,,,I{minute},{quoted},firm,buy,{size},1.20,ioc,iso\n"


EVENTS = (
    "time,type,instrument,venue,bid,bid_size,ask,ask_size,id,member,origin,side,size,price,tif,flags\n"
    f"2023-03-15T10:00:00,quote,{SERIES},CBOE,1.10,50,1.18,500,,,,,,,,\n"
    f"2023-03-15T10:00:01,order,{SERIES},,,,,,S1,BD9,firm,sell,900,1.20,day,\n"
    + iso_through_cboe(10, "BD1", 200)
    + iso_through_cboe(20, "BD2", 20)
    + iso_through_cboe(30, HOSTILE, 2)
    + f"2023-03-15T11:00:00,quote,{SERIES},CBOE,1.10,50,1.18,500,,,,,,,,\n"
)


class ProgramTest(unittest.TestCase):
    """Runs the program in a folder of its own, where it finds tapewatch.db."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def tapewatch(self, *arguments, status=0):
        done = subprocess.run([PROGRAM, *arguments], cwd=self.folder, capture_output=True, encoding="utf-8",
                              timeout=PATIENCE_S)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout if status == 0 else done.stderr

    def replay_three_alerts(self):
        (self.folder / "events.csv").write_text(EVENTS)
        self.tapewatch("replay", "events.csv")

    def serve(self):
        """Starts the viewer, and returns its process and the URL that it printed."""
        process = subprocess.Popen([PROGRAM, "serve", "--port", "0", "--reviewer", "analyst"],
                                   cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                                   text=True)
        self.addCleanup(process.communicate, timeout=PATIENCE_S)
        self.addCleanup(process.send_signal, signal.SIGINT)
        return process, process.stdout.readline().strip()
