from tests.support.tmux import ScreenTest

COLUMN = "0.5\n-0.25\n0.125\n"
TABLE = "n\th\n0\t0.5\n1\t-0.25\n2\t0.125\n"
TAPS = "taps 0.5 -0.25 0.125\n"


class Prompt(ScreenTest):
    def test_editing_keys_and_completion(self):
        lab = self.lab()
        lab.type(":ayers 71")
        lab.keys("BSpace", "C-a", "l", "End", "Left", "2", "Enter")
        lab.expect("layers 27")
        lab.keys(":", "allo", "Tab", "e", "Tab")
        lab.expect(":allocation equal-", "equal-power  equal-distance  equal-rate")
        lab.keys("d", "Tab", "Enter")
        lab.expect("allocation equal-distance")
        lab.command("laod x")
        lab.expect("! unknown command 'laod'; did you mean 'load'?")

    def test_plots_keep_moving_while_typing(self):
        lab = self.lab("--symbols", "1e12")
        lab.type(":snr 1")
        lab.expect(":snr 1")
        lab.expect(":snr 1", without=lab.match(r"[\d.]+[kM] symbols")[0])

    def test_two_labs_at_once_lose_no_history_and_it_can_be_searched(self):
        labs = [self.lab(), self.lab()]
        for value in range(6):
            labs[value % 2].command(f"snr 2{value}")
            labs[value % 2].expect(f"snr 2{value}.0 dB")
        for lab in labs:
            lab.keys("q")
            lab.expect("exit 0")
        self.assertEqual((self.home / ".local/state/isilab/history").read_text(),
                         "".join(f"snr 2{value}\n" for value in range(6)))
        lab = self.lab()
        lab.keys(":", "Up", "Up")
        lab.expect(":snr 24")
        lab.keys("C-r", "2", "1")
        lab.match(r"reverse-i-search.*21.*snr 21")
        lab.keys("Enter")
        lab.expect("snr 21.0 dB")

    def test_a_long_history_keeps_its_newest_lines(self):
        path = self.write(".local/state/isilab/history", "".join(f"seed {i}\n" for i in range(5000)))
        lab = self.lab()
        lab.keys(":", "Up")
        lab.expect(":seed 4999")
        with open(path, encoding="ascii") as history:
            self.assertEqual(history.read(), "".join(f"seed {i}\n" for i in range(4000, 5000)))

    def test_ctrl_c_cancels_the_search_then_the_line_then_the_job(self):
        lab = self.lab("--symbols", "1e12")
        lab.keys(":", "snr 3", "C-r", "x")
        lab.expect("i-search")
        lab.keys("C-c")
        lab.expect(":snr 3", without="i-search")
        lab.keys("C-c")
        lab.expect("q quit", "simulating", "snr 10.0 dB")
        lab.keys("C-c")
        lab.expect("stopped")
        lab.keys("C-c")
        lab.expect("exit 0")

    def test_escape_closes_the_prompt_and_swallows_nothing(self):
        lab = self.lab()
        lab.keys(":", "snr 3")
        lab.expect(":snr 3")
        lab.keys("Escape")
        lab.expect("q quit")
        lab.keys("4")
        lab.expect("[4 Table]", "snr 10.0 dB")

    def test_pasted_lines_are_one_list(self):
        lab = self.lab()
        for bracketed, opening, text in ((True, ":taps ", TABLE), (False, ":taps ", TABLE), (True, "", COLUMN),
                                         (False, "", COLUMN), (False, ":taps ", COLUMN.strip())):
            with self.subTest(bracketed=bracketed, opening=opening, text=text):
                lab.command("taps 1")
                lab.expect("taps 1\n", "1 tap")
                if opening:
                    lab.type(opening)
                    lab.expect(":taps")
                lab.paste(text, bracketed)
                if bracketed or not opening or not text.endswith("\n"):  # or else its last line break enters it
                    lab.match(r"^ :taps.*0\.125")
                    lab.keys("Enter")
                lab.expect(TAPS, "3 taps", "[1 Rates]", "snr 10.0 dB")

    def test_commands_typed_ahead_are_not_a_paste(self):
        lab = self.lab()
        lab.type(":taps 1 2\r:snr 3\r:taps 1 3\r4")
        lab.expect("taps 1 3\n", "snr 3.0 dB", "[4 Table]")

    def test_a_line_wider_than_the_screen_scrolls(self):
        lab = self.lab()
        lab.type(":taps " + " ".join(map(str, range(1, 301))))
        lab.match(r"^ <.* 299 300$")
        lab.keys("C-a")
        lab.match(r"^ :taps 1 2 3 .*\.\.$")
        lab.keys("Enter")
        lab.expect("300 taps")

    def test_multibyte_text(self):
        for locale, shown in ("C.UTF-8", ":title Süd 中"), ("C", ":title S?d ?"):
            lab = self.lab(LC_ALL=locale)
            lab.type(":title Süd 中文")
            lab.keys("BSpace")
            lab.expect(shown + "\n")
            self.assertEqual(lab.tmux("display", "-p", "#{cursor_x}").strip(), "14" if "ü" in shown else "13")
            lab.keys("Enter", ":", "C-r", "中", "Enter")
            lab.command("snr −3")
            lab.command(f"save {locale}")
            lab.expect("saved")
            settings = self.json("run", locale)["settings"]
            self.assertEqual((settings["title"], settings["snr"]), ("Süd 中", -3))

    def test_a_prefix_key_ends_a_search_even_if_the_sequence_is_unbound(self):
        lab = self.lab()
        lab.command("snr 21")
        lab.keys(":", "C-r", "2", "C-x", "D", "C-e", "BSpace", "4", "Enter")
        lab.expect("snr 24.0 dB")

    def test_edits_to_recalled_lines_last_for_one_prompt(self):
        lab = self.lab()
        lab.command("snr 21")
        lab.command("snr 22")
        lab.keys(":", "x", "M-p", "Enter", "C-u", "Up", "7", "Up", "8", "Down", "C-c")
        lab.expect("q quit")
        lab.keys(":", "Up")
        lab.expect(":snr 22\n")
        lab.keys("Up", "Enter")
        lab.expect("snr 21.0 dB")

    def test_enter_works_inside_a_macro_and_after_a_count(self):
        lab = self.lab(INPUTRC=self.write("inputrc", '"\\C-o": "snr 3\\nsnr 4\\nrest"\n'))
        lab.keys(":", "C-o")
        lab.expect("snr 3.0 dB", "q quit")
        lab.keys(":", "snr 5", "M-3", "Enter")
        lab.expect("snr 5.0 dB", "q quit")

    def test_vi_mode(self):
        lab = self.lab(INPUTRC=self.write("inputrc", "set editing-mode vi\n"))
        lab.keys(":", "layers 45", "Escape", "x", "0", "w", "i", "2", "Enter")
        lab.expect("layers 24")
        lab.keys(":", "Escape", "k", "$", "r", "7", "Enter")
        lab.expect("layers 27")
        lab.keys(":", "Escape", "/", "24", "Enter")
        lab.expect(":layers 24")
        lab.keys("Enter", ":", "sn", "Tab", "4", "Enter")
        lab.expect("layers 24", "snr 4.0 dB")
