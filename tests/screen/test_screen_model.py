"""Holds the tests' own model of a terminal against tmux."""

from tests.support.terminal import Terminal
from tests.support.tmux import ScreenTest


class ScreenModel(ScreenTest):
    def test_it_shows_what_tmux_makes_of_the_same_bytes(self):
        terminal = Terminal(["--symbols", "1e4", "--layers", 40], self.env)
        self.addCleanup(terminal.close)
        terminal.expect("done")
        for keys, text in (b"+", "11.0 dB"), (b"4", "SINR dB"), (b"jjj\033[6~?", "Help"), (b"q2:snr 3\r", " 3.0 dB"):
            terminal.send(keys)
            terminal.expect(text)
        shown = terminal.screen()
        window = self.window(f"stty -opost; cat {self.write('bytes', terminal.received)}; exec sleep 600")
        window.wait(lambda screen: screen.rstrip() == shown.rstrip(), shown)
