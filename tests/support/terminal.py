"""The lab on a bare pseudo-terminal, for what tmux hides: the bytes, the modes and a hang-up."""

import fcntl
import os
import re
import resource
import select
import signal
import struct
import subprocess
import termios
import time

from tests.support.program import ISILAB, PATIENCE, wait_until
from tests.support.screen import Screen


class Terminal:
    def __init__(self, arguments, env, size=(80, 24), ignore_hangup=False, memory=None, program=ISILAB, **streams):
        self.master, self.slave = os.openpty()
        os.set_blocking(self.master, False)
        self.received = b""
        self.model, self.modelled = Screen(*size), 0
        self.resize(*size)
        self.modes = termios.tcgetattr(self.slave)

        def take_terminal():
            fcntl.ioctl(self.slave, termios.TIOCSCTTY, 0)
            for number in signal.SIGINT, signal.SIGQUIT, signal.SIGTERM:  # a background job inherits them ignored
                signal.signal(number, signal.SIG_DFL)
            signal.signal(signal.SIGHUP, signal.SIG_IGN if ignore_hangup else signal.SIG_DFL)
            if memory is not None:
                resource.setrlimit(resource.RLIMIT_AS, (memory, memory))

        streams = {"stdin": self.slave, "stdout": self.slave, "stderr": self.slave, **streams}
        env = {k: v for k, v in {"TERM": "xterm-256color", **env}.items() if v is not None}
        self.process = subprocess.Popen([program, *map(str, arguments)], env=env, cwd=env.get("PWD", env["HOME"]),
                                        start_new_session=True, preexec_fn=take_terminal, **streams)

    def resize(self, width, height):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", height, width, 0, 0))
        if (width, height) != (self.model.width, self.model.height):
            self.model.resize(width, height)
            self.modelled = len(self.received)

    def read(self, seconds=0.0):
        """Returns what arrives within that time."""
        start, deadline = len(self.received), time.monotonic() + seconds
        while select.select([self.master], [], [], max(deadline - time.monotonic(), 0))[0]:
            self.received += os.read(self.master, 1 << 16)
            assert time.monotonic() < deadline + PATIENCE, "the output never pauses"
        return self.received[start:]

    def send(self, data):
        def send_more():
            nonlocal data
            while data:
                self.read()
                try:
                    data = data[os.write(self.master, data[:512]):]
                except BlockingIOError:
                    break
            return not data
        wait_until(send_more, lambda: "the lab to read its keys")

    def screen(self):
        """What is shown after all that has been read, if the terminal is an xterm."""
        self.model.feed(self.received[self.modelled:])
        self.modelled = len(self.received)
        return self.model.text()

    def await_match(self, pattern):
        """Waits for it on the screen, and returns the time at which its last byte came."""
        deadline, arrived = time.monotonic() + PATIENCE, time.perf_counter()
        while not re.search(pattern, self.screen(), re.M):
            assert time.monotonic() < deadline, f"gave up waiting for {pattern} in\n{self.screen()}"
            select.select([self.master], [], [], 1)
            self.read()
            arrived = time.perf_counter()
        return arrived

    def expect(self, text):
        self.read()
        self.await_match(re.escape(text.decode() if isinstance(text, bytes) else text))

    def finish(self):
        wait_until(lambda: self.read() is not None and self.process.poll() is not None,
                   lambda: f"the end, after {self.received[-2000:]}")
        self.read()
        return self.process.returncode

    def hang_up(self):
        os.close(self.master)
        self.master = None

    def unread_input(self):
        return struct.unpack("i", fcntl.ioctl(self.slave, termios.FIONREAD, b"    "))[0]

    def state(self):
        with open(f"/proc/{self.process.pid}/stat", encoding="ascii") as stat:
            return stat.read().split()[2]

    def cpu_seconds(self):
        with open(f"/proc/{self.process.pid}/stat", encoding="ascii") as stat:
            fields = stat.read().split()
        return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")

    def close(self):
        self.process.kill()
        self.process.wait(PATIENCE)
        for descriptor in filter(None, (self.slave, self.master)):
            os.close(descriptor)
        self.slave = self.master = None
