"""The lab on a bare pseudo-terminal, for what tmux hides: the bytes, the modes and a hang-up."""

import fcntl
import os
import select
import signal
import struct
import subprocess
import termios
import time

from tests.support.program import ISILAB, wait_until


class Terminal:
    def __init__(self, arguments, env, size=(80, 24), ignore_hangup=False, **streams):
        self.master, self.slave = os.openpty()
        self.resize(*size)
        self.modes = termios.tcgetattr(self.slave)
        self.received = b""

        def take_terminal():
            fcntl.ioctl(self.slave, termios.TIOCSCTTY, 0)
            for number in signal.SIGINT, signal.SIGQUIT, signal.SIGTERM:  # a background job inherits them ignored
                signal.signal(number, signal.SIG_DFL)
            signal.signal(signal.SIGHUP, signal.SIG_IGN if ignore_hangup else signal.SIG_DFL)

        streams = {"stdin": self.slave, "stdout": self.slave, "stderr": self.slave, **streams}
        env = {k: v for k, v in {"TERM": "xterm-256color", **env}.items() if v is not None}
        self.process = subprocess.Popen([ISILAB, *map(str, arguments)], env=env, cwd=env.get("PWD", env["HOME"]),
                                        start_new_session=True, preexec_fn=take_terminal, **streams)

    def resize(self, width, height):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", height, width, 0, 0))

    def read(self, seconds=0.0):
        """Returns what arrives within that time."""
        start, deadline = len(self.received), time.monotonic() + seconds
        while select.select([self.master], [], [], max(deadline - time.monotonic(), 0))[0]:
            self.received += os.read(self.master, 1 << 16)
        return self.received[start:]

    def send(self, data):
        for start in range(0, len(data), 512):
            self.read()
            os.write(self.master, data[start:start + 512])

    def expect(self, part):
        wait_until(lambda: self.read() is not None and part in self.received,
                   lambda: f"{part} in {self.received[-2000:]}")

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
        self.process.wait()
        for descriptor in filter(None, (self.slave, self.master)):
            os.close(descriptor)
        self.slave = self.master = None
