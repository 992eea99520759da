"""The lab in tmux, on a socket inside the test's home."""

import contextlib
import os
import re
import shlex
import subprocess

from tests.support.program import ISILAB, PATIENCE, ProgramTest, wait_until


def lab_runs_in(session):
    for process in filter(str.isdigit, os.listdir("/proc")):
        with contextlib.suppress(OSError), open(f"/proc/{process}/stat", encoding="latin-1") as stat:
            fields = stat.read().split()
            if fields[1:2] == ["(isilab)"] and fields[2] != "Z" and fields[5] == session:
                return True
    return False


class Window:
    def __init__(self, test, name, command, size, env):
        self.test = test
        self.socket = str(test.home / f"{name}.socket")
        variables = {**test.env, "TERM": "screen-256color", **env}
        start = shlex.join(["env", "-i", *(f"{k}={v}" for k, v in variables.items() if v is not None),
                            "sh", "-c", command + '; echo "exit $?"; exec sleep 600'])
        self.tmux("new-session", "-d", "-x", size[0], "-y", size[1], "-c", test.home, start,
                  ";", "set", "status", "off", ";", "set", "escape-time", "0")
        test.addCleanup(self.close)

    def tmux(self, *arguments, **options):
        return subprocess.run(["tmux", "-u", "-f", "/dev/null", "-S", self.socket, *map(str, arguments)],
                              env={**self.test.env, "SHELL": "/bin/sh"}, check=True, encoding="utf-8",
                              stdout=subprocess.PIPE, timeout=PATIENCE, **options).stdout

    def close(self):
        """Hangs up, and waits so that nothing writes to the home while it is being removed."""
        session = self.tmux("display", "-p", "#{pane_pid}").strip()
        self.tmux("kill-server")
        wait_until(lambda: not lab_runs_in(session))

    def screen(self, *options):
        return self.tmux("capture-pane", "-p", *options)

    def keys(self, *keys):
        for key in keys:
            self.tmux("send-keys", "--", key)

    def type(self, text):
        self.tmux("send-keys", "-l", "--", text)

    def command(self, line):
        self.type(f":{line}\r")

    def paste(self, text, bracketed):
        self.tmux("load-buffer", "-", input=text)
        self.tmux("paste-buffer", *(["-p"] if bracketed else []))

    def resize(self, width, height):
        self.tmux("resize-window", "-x", width, "-y", height)

    def click(self, text, button=0, below=0):
        rows = self.expect(text).splitlines()
        y = next(i for i, row in enumerate(rows) if text in row)
        self.type(f"\033[<{button};{rows[y].index(text) + 1};{y + 1 + below}M")

    def wait(self, condition, what):
        def screen_if_so():
            screen = self.screen()
            return condition(screen) and screen
        return wait_until(screen_if_so, lambda: f"{what}\n{self.screen()}")

    def expect(self, *parts, without=None):
        return self.wait(lambda screen: all(part in screen for part in parts)
                         and (without is None or without not in screen), repr((parts, without)))

    def settle(self, *parts, without=None):
        """The screen once all work is done and drawn. The parts tell it from the one before."""
        seen = []

        def is_settled(screen):
            seen.append(screen)
            return (seen[-2:] == [screen, screen] and re.search(r"  done  \S+ \w+$", screen, re.M)
                    and all(part in screen for part in parts) and (without is None or without not in screen))
        return self.wait(is_settled, f"settled, with {parts}")

    def match(self, pattern):
        return re.search(pattern, self.wait(lambda screen: re.search(pattern, screen, re.M), pattern), re.M)

    def flags(self):
        """Alternate screen, mouse reports and a hidden cursor."""
        return self.tmux("display", "-p", "#{alternate_on}#{mouse_any_flag}#{?cursor_flag,0,1}").strip()


class ScreenTest(ProgramTest):
    windows = 0

    def window(self, command, size=(80, 24), **env):
        self.windows += 1
        return Window(self, self.windows, command, size, env)

    def lab(self, *arguments, size=(80, 24), **env):
        window = self.window(shlex.join([ISILAB, *map(str, arguments)]), size, **env)
        window.expect("q quit")
        return window
