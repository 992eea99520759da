"""A message keeps its end, however long the path, name or value in it."""

import re

from tests.support.tmux import ScreenTest

LENGTHS = 30, 230, 700, 3000


def folders(length, name="folder"):
    return "/".join([name] * (length // (len(name) + 1)))


def without_spaces(text):
    return re.sub(r"\s", "", text)


class Messages(ScreenTest):
    def test_an_error_ends_as_it_does_with_a_short_name(self):
        for length in LENGTHS:
            for name in "folder", "a folder", "répertoire":
                with self.subTest(length=length, name=name):
                    path, word = folders(length, name), name.replace(" ", "") * length
                    self.write(f"{path}/bad.preset", "snr = 99\n")
                    short = self.call("run", self.write("bad.preset", "snr = 99\n")).stderr
                    self.assert_refused(["run", f"./{path}/bad.preset"], short[short.index("/bad.preset"):])
                    self.assert_refused(["run", "--taps", f"@{path}/none.csv"], "none.csv", "No such file or directory\n")
                    self.assert_refused(["export", f"{path}/none/out.txt", "--symbols", 0],
                                        "out.txt: No such file or directory\n", status=1)
                    self.assert_refused(["run", f"--{word}END", 1], "END'; --help lists them\n")
                    self.assert_refused(["run", "--allocation", f"{word}END"], "END'", "equal-rate")

    def test_the_lab_shows_the_whole_of_a_long_error(self):
        path = folders(3000, "a folder")
        self.write(f"{path}/bad.preset", "allocation = " + "x" * 500)
        error = self.call("run", f"./{path}/bad.preset").stderr.removeprefix("isilab: ")
        self.assertGreater(len(error), 4 * 57)  # the rows that a message has without covering the view
        window = self.lab("--symbols", 0, size=(60, 18))
        window.command(f"load ./{path}/bad.preset")
        window.wait(lambda screen: without_spaces(error) in without_spaces(screen), error)

    def test_a_message_larger_than_the_window_keeps_both_ends(self):
        for index in range(200):
            self.write(f"many/taps-{index:03}.csv", "1")
        window = self.lab("--symbols", 0, size=(60, 18))
        window.type(":taps @many/taps-\t\t")
        window.expect("taps-000.csv", "...", "total")
