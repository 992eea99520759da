import os
import re
import subprocess

from tests.support.program import ProgramTest

QUICK = ["run", "--symbols", 0]
EITHER_LIMIT = re.compile("128 MB|did not end")  # a slow machine meets the second first


class Files(ProgramTest):
    def test_a_file_standard_input_and_a_flag_share_one_reader(self):
        text = "Kanal Süd;\r\nIndex;Wert\r\n0;0,5\r\n1;−0,25\r\n2;1\r\n"
        for encoding in "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32":
            path = self.write("h.csv", text.encode(encoding))
            self.assertEqual(self.json(*QUICK, "--taps", "@" + path)["settings"]["taps"], [0.5, -0.25, 1])
        self.assertEqual(self.json(*QUICK, "--taps", "@-", input=text)["settings"]["taps"], [0.5, -0.25, 1])
        self.assertIn("3 taps from column 2, with decimal commas", self.call(*QUICK, "--taps", text).stderr)

    def test_a_long_response_points_to_oversampling(self):
        path = self.write("pulse.txt", "".join(f"{1 / (1 + abs(i - 1003))}\n" for i in range(4000)))
        self.assert_refused([*QUICK, "--taps", "@" + path], "4000 taps", "--oversampling")
        result = self.json(*QUICK, "--taps", "@" + path, "--oversampling", 100)
        self.assertEqual(result["settings"]["taps"], [1 / (1 + abs(i - 1003)) for i in range(3, 4000, 100)])
        self.assertEqual(result["delay"], 10)

    def test_what_is_not_a_file_of_taps_is_refused(self):
        with open(self.home / "large", "wb") as large:
            large.truncate((128 << 20) + 1)
        os.mkfifo(self.home / "pipe")
        self.write("binary", bytes(range(256)))
        self.write("plain.txt", "1 2")
        for name, reason in (("large", "128 MB"), ("binary", "binary"), (".", "directory"), ("/dev/zero", EITHER_LIMIT),
                             ("pipe", "no numbers"), ("missing", "No such file")):
            self.assert_refused([*QUICK, "--taps", "@" + name], name, reason)
        self.assert_refused([*QUICK, "--taps", "plain.txt"], "write @plain.txt")
        self.assert_refused([*QUICK, "./binary"], "binary")

    def test_an_endless_stream_is_refused_fast_or_slow(self):
        for script, reason in ("exec yes 1", EITHER_LIMIT), ("while echo 1; do sleep 0.05; done", "did not end"):
            with subprocess.Popen(["sh", "-c", script], stdout=subprocess.PIPE) as source:
                self.assert_refused([*QUICK, "--taps", "@-"], "standard input", reason, stdin=source.stdout)
                source.kill()

    def test_text_from_a_file_stays_text(self):
        self.write(".config/isilab/presets/=x\033[2J.preset", 'title = =1+1 "q" \\ \033]0;owned\a \u009b \u202e\n')
        self.write("bad.txt", "1\n\033[31m2\n")
        name = "=x\033[2J"
        result = self.json(*QUICK, name)
        self.assertEqual((result["preset"], result["settings"]["title"]), ("=x?[2J", '=1+1 "q" \\ ?]0;owned? ? ?'))
        for text in (self.output("presets"), self.output(*QUICK, name), self.output(name, "--symbols", 0),
                     self.call(*QUICK, "--taps", "@bad.txt").stderr):
            self.assertRegex(text, r"\A[\n -~]+\Z")
        self.assertNotIn("=", self.output(*QUICK, name, "--format", "csv"))

    def test_it_runs_without_a_home(self):
        self.assertIn("capacity", self.output(*QUICK, "awgn", env={"HOME": ""}))

    def test_replacing_a_file_keeps_its_owner_and_its_links(self):
        export = ["--view", "table", "--symbols", 0]
        shared = self.home / "shared.txt"
        shared.write_text("old " * 1000)
        shared.chmod(0o640)
        if os.geteuid() == 0:
            os.chown(shared, 65534, 65533)
        before = shared.stat()
        for second_name in None, self.home / "twin.txt":
            if second_name:
                shared.write_text("old " * 1000)
                os.link(shared, second_name)
            self.output("export", "shared.txt", *export)
            after = shared.stat()
            self.assertEqual((after.st_uid, after.st_gid, after.st_mode), (before.st_uid, before.st_gid, before.st_mode))
            self.assertRegex((second_name or shared).read_text(), r"(?s)SINR dB.*--seed 1\n\Z")

        (self.home / "folder").mkdir()
        (self.home / "folder/link.txt").symlink_to("../not-yet.txt")
        (self.home / "loop.txt").symlink_to("loop.txt")
        self.output("export", "folder/link.txt", *export)
        self.assertTrue((self.home / "folder/link.txt").is_symlink())
        self.assertEqual((self.home / "not-yet.txt").read_text(), shared.read_text())
        self.assert_refused(["export", "loop.txt", *export], "cannot write", status=1)
        self.assertEqual(list(self.home.glob("**/.isilab-*")), [])
