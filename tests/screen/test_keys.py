"""Keys as a slow link and other terminals deliver them."""

import time

from tests.support.tmux import ScreenTest

PATIENT = {"ESCDELAY": 60000}  # no pause in a test is ever too long


class Keys(ScreenTest):
    def type_slowly(self, lab, sequence):
        lab.type(sequence[0])
        time.sleep(0.06)
        lab.type(sequence[1:])

    def test_a_sequence_split_after_its_escape_is_one_key(self):
        for env in PATIENT, {}:
            lab = self.lab("--symbols", 0, **env)
            self.type_slowly(lab, "\033[5~")
            lab.expect("snr 20.0 dB", "[1 Rates]")
            lab.type(":layers 13")
            self.type_slowly(lab, "\033[D")
            lab.type("2\r")
            lab.expect("layers 123")
            self.type_slowly(lab, "\033[200~1 0.5\033[201~")
            lab.expect(":taps 1 0.5")
            lab.keys("Enter")
            lab.expect("2 taps")

    def test_the_tail_of_a_late_sequence_takes_back_its_escape(self):
        lab = self.lab("--symbols", 0, ESCDELAY=1)
        lab.type(":layers 13")
        lab.expect(":layers 13")
        lab.keys("Escape")
        lab.expect("q quit")
        lab.type("[D2\r")
        lab.expect("layers 123")
        lab.keys("o")
        lab.expect("Presets")
        lab.keys("Escape")
        lab.expect("Rate per layer")
        lab.type("[6~+")  # PgDn was meant for the list
        lab.expect("snr 11.0 dB", "[1 Rates]")

    def test_escape_then_a_key_is_both(self):
        lab = self.lab("--symbols", 0, **PATIENT)
        lab.keys("?")
        lab.expect("Help")
        self.type_slowly(lab, "\0334")
        lab.expect("[4 Table]", without="Help")

    def test_alt_keys_edit_the_line(self):
        lab = self.lab("--symbols", 0, **PATIENT)
        for keys, taps in (("\033\033[D9 ", "1 9 2"), ("\033[1;3D8 ", "1 8 2"), ("\033Od7 ", "1 7 2"), ("\033\b6", "1 6"),
                           ("\033\1775", "1 5"), ("\033b4 ", "1 4 2"), ("\033é3", "1 23"), ("\033[7$2", "taps 1 2"),
                           ("\033Oq\033On\033Ou", "1 21.5")):
            for send in lab.type, lambda text: self.type_slowly(lab, text):
                if "é" in keys and send != lab.type:
                    continue  # that is Escape and a letter
                with self.subTest(keys):
                    lab.type(":taps 1 2")
                    send(keys)
                    lab.expect(f":2{taps}\n" if "$" in keys else f":taps {taps}\n")
                    lab.keys("C-c")
                    lab.expect("q quit")

    def test_the_users_inputrc_has_the_last_word(self):
        inputrc = self.write("inputrc", '"\\e[5~": "snr 1"\n"\\e[1;5D": "2"\n"\\e[15~": ".5"\n')
        lab = self.lab("--symbols", 0, INPUTRC=inputrc)
        lab.type(":\033[5~\033[1;5D\033[15~\033[17~\r")
        lab.expect("snr 12.5 dB")

    def test_shift_tab_on_the_linux_console_goes_back(self):
        lab = self.lab("--symbols", 0, TERM="linux")
        lab.type("\033\t")
        lab.expect(">taps")
