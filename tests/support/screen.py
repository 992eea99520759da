"""What an xterm shows after the bytes that curses sends it.

Curses sends only the cells that change, so text on the screen is often not in the bytes. Colours
are ignored, and every character takes one cell.
"""

import codecs
import re

PIECE = re.compile(r"\x1b\[([?>]?)([\d;]*)[ -/]*([@-~])|\x1b([()].|[^\[()])|([^\x1b])", re.S)
UNFINISHED = re.compile(r"\x1b(\[[?>]?[\d;]*[ -/]*|[()])?\Z")


class Screen:
    def __init__(self, width, height):
        self.decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self.pending, self.last, self.hidden_rows = "", " ", None
        self.resize(width, height)

    def resize(self, width, height):
        """The lab paints everything again after this."""
        self.width, self.height = width, height
        self.rows = self.blank(height)
        self.x = self.y = self.top = 0
        self.bottom = height - 1

    def blank(self, count):
        return [[" "] * self.width for _ in range(count)]

    def text(self):
        return "\n".join("".join(row).rstrip() for row in self.rows)

    def feed(self, data):
        text = self.pending + self.decoder.decode(data)
        self.pending = found[0] if (found := UNFINISHED.search(text)) else ""
        for private, numbers, final, escape, character in PIECE.findall(text.removesuffix(self.pending)):
            if character:
                self.put(character)
            elif escape == "M":
                self.step(-1)
            elif private and numbers == "1049":
                self.switch(final == "h")
            elif final and not private:
                self.control(final, [int(number or 0) for number in numbers.split(";")] + [0])

    def switch(self, to_alternate):
        if to_alternate:
            self.hidden_rows, self.rows = (self.rows, self.x, self.y), self.blank(self.height)
        elif self.hidden_rows:
            rows, x, y = self.hidden_rows
            self.rows = [(row + [" "] * self.width)[:self.width] for row in rows + self.blank(self.height)][:self.height]
            self.move(x, y)

    def move(self, x, y):
        self.x, self.y = min(max(x, 0), self.width - 1), min(max(y, 0), self.height - 1)

    def scroll(self, top, count):
        """Moves the rows from `top` to the foot of the scrolling region up, or down if `count` is negative."""
        rows, blank = self.rows[top:self.bottom + 1], self.blank(abs(count))
        self.rows[top:self.bottom + 1] = (rows + blank)[count:] if count > 0 else (blank + rows)[:len(rows)]

    def step(self, down):
        if self.y == (self.bottom if down > 0 else self.top):
            self.scroll(self.top, down)
        else:
            self.move(self.x, self.y + down)

    def put(self, character):
        if character == "\n":
            self.step(1)
        elif character in "\r\b\t":
            self.move({"\r": 0, "\b": min(self.x, self.width - 1) - 1, "\t": self.x // 8 * 8 + 8}[character], self.y)
        elif character >= " ":
            if self.x == self.width:
                self.x = 0
                self.step(1)
            self.rows[self.y][self.x] = self.last = character
            self.x += 1

    def control(self, final, numbers):
        count, x, y, row = max(numbers[0], 1), min(self.x, self.width - 1), self.y, self.rows[self.y]
        moves = {"A": (x, y - count), "B": (x, y + count), "C": (x + count, y), "D": (x - count, y),
                 "G": (count - 1, y), "d": (x, count - 1), "H": (max(numbers[1], 1) - 1, count - 1)}
        scrolls = {"S": (self.top, count), "T": (self.top, -count), "M": (y, count), "L": (y, -count)}
        if final in moves:
            self.move(*moves[final])
        elif final in scrolls:
            self.scroll(*scrolls[final])
        elif final == "b":
            for _ in range(count):
                self.put(self.last)
        elif final == "r":
            self.top, self.bottom = count - 1, min(numbers[1] or self.height, self.height) - 1
            self.move(0, 0)
        elif final in "JKXP@":
            rest = {"X": [" "] * count + row[x + count:], "P": row[x + count:], "@": [" "] * count + row[x:]}.get(final, [])
            if final in "JK" and numbers[0] > 0:
                row[:x + 1] = [" "] * (x + 1)
            if final not in "JK" or numbers[0] != 1:
                row[x:] = (rest + [" "] * self.width)[:self.width - x]
            if final == "J":
                first = 0 if numbers[0] > 0 else y + 1
                self.rows[first:] = self.blank(self.height - first)
