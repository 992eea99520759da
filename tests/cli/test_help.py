"""`help WORD` in the shell and at the prompt. tests/ui/test_help.c checks that no word is left out."""

import concurrent.futures
import os
import re
import shlex

from tests.support.files import cable, touchstone
from tests.support.program import ProgramTest
from tests.support.terminal import Terminal

HAMMING = "7 3\n3 4\n1 1 2 1 2 2 3\n4 4 4\n1 0 0\n2 0 0\n1 2 0\n3 0 0\n1 3 0\n2 3 0\n1 2 3\n1 3 5 7\n2 3 6 7\n4 5 6 7\n"
TERMS = ["ISI", "tap", "layer", "SNR", "SINR", "Eb/N0", "capacity", "exact", "simulated", "throughput", "frame", "FER",
         "BER", "margin", "LMMSE", "LLR", "soft feedback"]


class Help(ProgramTest):
    def run_example(self, example):
        words = shlex.split(example)
        quick = [] if words[0] in ("lesson", "presets", "help") else ["--symbols", 0, "--frames", 1, "--block", 512]
        return self.call(*words, *(quick[:4] if "--block" in words or "mine.alist" in words else quick))

    def test_every_page_fits_and_its_example_runs(self):
        self.write("thru.s2p", touchstone(cable, 2))
        self.write("mine.alist", HAMMING)
        examples = set()
        for word in self.output("--complete", "isilab help ").split():
            page = self.output("help", word)
            self.assertLess(max(map(len, page.splitlines())), 80, word)
            self.assertTrue(word == "glossary" or page.count("\n") <= 18, word)
            examples.update(re.findall(r"^Example in the shell:\n  isilab (.*)\n\Z", page, re.M))
            self.assertTrue("Example in the shell" not in page or page.splitlines()[-1].startswith("  isilab "), word)
        self.assertGreater(len(examples), 60)
        with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
            for example, done in zip(examples, pool.map(self.run_example, examples)):
                with self.subTest(example):
                    self.assertEqual(done.returncode, 0, done.stderr)

    def test_the_glossary(self):
        glossary = self.output("help", "glossary")
        for term in TERMS:
            self.assertIn(f"\n  {term} ", glossary)
            self.assertIn(f"{term} (term): ", self.output("help", *term.split()))

    def test_the_abbreviations_on_the_screen_are_explained(self):
        for word in "ASK QAM SER PAPR kurtosis APP INR layering Nyquist zf dfe thp ofdm bcjr turbo bit/use".split():
            self.assertIn(" (term): ", self.output("help", word).splitlines()[0], word)

    def test_other_spellings(self):
        for given, word in ("FILTER_LENGTH", "filter-length"), ("ebn0", "eb/n0"), ("LLRs", "llr"), ("q", "quit"):
            self.assertEqual(self.output("help", given), self.output("help", word))
        self.assertIn("Values: -40 to 60 dB. Default: 10.", self.output("help", "snr"))
        self.assertEqual(self.output("help"), self.output("--help"))

    def test_other_words_are_searched_for_or_corrected(self):
        self.assertRegex(self.output("help", "s4p"), r"(?s)\n  taps .*\n  ports ")
        for given, meant in ("thruput", "throughput"), ("alocation", "allocation"), ("stiarcase", "staircase"):
            self.assertIn(f"did you mean '{meant}'?", self.output("help", given))
        for given in "", "zzzzzz", "%s" * 2000, "\x1b[2J":
            answer = self.output("help", given)  # status 0, as in every release
            self.assertRegex(answer, r"(?s)unknown word.*help\sglossary")
            self.assertNotIn("\x1b", answer)

    def test_at_the_prompt(self):
        terminal = Terminal(["--symbols", 0], self.env)
        self.addCleanup(terminal.close)
        terminal.expect("capacity")
        for keys, shown in ((b":help sin\t\r", "isilab view table --layers 4"), (b":help --seed\r", "seed (setting)"),
                            (b":help glossary\r  ", "water-filling"), (b":help suspen\r", "Ctrl-Z"),
                            (b":help s4p\r", "comes up in"), (b":help capasity\r", "did you mean 'capacity'?")):
            terminal.send(keys)
            terminal.expect(shown)
