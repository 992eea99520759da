import json
import re

from tests.support.tmux import ScreenTest


class Teaching(ScreenTest):
    def test_the_view_switcher_reaches_the_views_that_explain(self):
        lab = self.lab()
        lab.keys("v", "Down", "Down", "Down", "Down", "Enter")
        lab.match(r"linear equalisation +0\.096")
        lab.expect("[5 Staircase]", "binary inputs")
        lab.command("load ask16")
        lab.keys("6")
        lab.expect("16 points", "kurtosis 1.79")
        lab.keys("7", "Right", "Right")
        lab.expect("Layer 3 of 4", "LMMSE", "layers 1 to 2 as they were received", " 0.062")

    def test_a_lesson_goes_both_ways_with_room_to_experiment(self):
        lab = self.lab()
        lab.keys("L", "Enter")
        lab.expect("1/7 Why ISI hurts", "one tap has no ISI", "[2 Channel]")
        lab.keys("n", "+")
        lab.expect("2/7", "taps 1 0.5", "snr 11.0 dB")
        lab.command("lesson 7")
        lab.expect("layers 16", "one layer")
        lab.keys("b")
        lab.expect("6/7", "[5 Staircase]", "snr 10.0 dB")
        lab.keys("n", "n")
        lab.expect("the lesson is over", "[1 Rates]", without="one layer")

    def test_a_lesson_keeps_its_plots_large_in_a_large_window(self):
        lab = self.lab("lesson", "best-layers", size=(160, 48))
        lab.expect("1/6", "Share of capacity against layers", without="Frequency response")
        lab.command("lesson rivals")
        lab.expect("1/5", "Rate against cost", "t table or plot", without="PAPR")
        lab.keys("t")
        lab.expect("PAPR: peak-to-average")

    def test_pins(self):
        lab = self.lab()
        lab.type(":pin\r:layers 20\r:pin mine\r:snr 0\r")
        a, b, now = (self.json("run", "--layers", layers, "--snr", snr)["total"]["exact"]
                     for layers, snr in ((10, 10), (20, 10), (20, 0)))
        lab.expect(f"Pin A: snr 10, layers 10  total {a:.3f}, now {a - now:.3f} less",
                   f"Pin B: mine  total {b:.3f}, now {b - now:.3f} less")
        lab.keys("g", "g", "g")
        lab.expect("4 pins already")
        lab.command("unpin a")
        lab.expect("Pin B", without="Pin A")

    def test_a_study_follows_the_settings(self):
        lab = self.lab("--snr", 20, "--allocation", "equal-rate", "--symbols", 1)
        lab.command("solve layers 95%")
        lab.expect("It takes 12 layers")
        lab.command("allocation equal-power")
        lab.expect("It takes 77 layers")
        lab.keys("Enter")
        lab.expect("layers 77", "[1 Rates]")
        lab.command("sweep snr=0:10:20 --over layers=2,4")
        lab.expect("Sweep over snr and layers", "layers 4")
        lab.command("sweep snr=1:0:2")
        lab.expect("never gets", "Sweep over snr and layers")

    def test_a_long_study_shows_progress_and_can_be_cancelled(self):
        lab = self.lab("--symbols", 0)
        lab.keys(":", "fig", "Tab", "equal-rate-h", "Tab")
        lab.expect("equal-rate-h1  equal-rate-h2")
        lab.type("1 --symbols 1e12\r")
        lab.expect("equal-rate layers on h1", "20 layers", "simulating 0 %")
        lab.keys("C-c")
        lab.expect("stopped", "20 layers", without="simulating")

    def test_the_decoder_view_and_a_message(self):
        flags = ["coded", "--block", 1024, "--layers", 3, "--frames", 30, "--margin", 1, "--symbols", 0]
        coded = self.json("run", *flags)["coded"]
        lab = self.lab(*flags)
        lab.expect(f"delivered {coded['throughput']:.3f}", f"{coded['frame_errors']} of 30 frames are lost",
                   f"snr 10.0 dB (Eb/N0 {coded['ebn0_db']:.1f})")
        lab.keys("8")
        lab.expect(f"{coded['frame_errors']} of 30 frames lost", "start", "spread", "Error rates", "o FER", "b BER")
        lab.command("margin 5")
        lab.command("send --Hello, it's me")
        lab.match(r"(?s)arrived +--Hello, it's me\n.* 0 bits of 128")
        lab.command("snr -30")
        lab.expect("too weak for any code")
        lab.command("threshold 3,6")
        lab.expect("(sigma) of 0.881")

    def test_the_extensions_show_in_the_same_views(self):
        lab = self.lab("waterfilling", "--symbols", 0, "--glyphs", "ascii")
        lab.keys("2")
        lab.expect("Water-filling", ":: noise", "level", "sent", "capacity  0.543 (flat 0.431)", "97.9 %")
        lab.command("load qam16")
        lab.expect("-0.5", "h(0) = 1")
        lab.keys("6")
        lab.wait(lambda screen: len(re.findall(r"@ +@ +@ +@", screen)) == 4, "four rows of four points")
        lab.type(":load fading\r:symbols 1e4\r9")
        rates = [self.json("run", "fading", "--symbols", "1e4", "--training", training)["total"]["simulated"]
                 for training in ("pilots", "layers", "genie")]
        lab.match(r"pilots +{:.3f}.*\n.*layers +{:.3f}.*\n.*genie +is told the channel +{:.3f}".format(*rates))
        lab.expect("Estimation error", "Gain, as stage 1 sees it", "capacity  2.907")
        lab.keys("3")
        lab.expect("no ISI")

    def test_export_writes_the_current_view_and_asks_before_replacing(self):
        lab = self.lab("--symbols", "1e4")
        lab.command("compare")
        self.assertRegex(lab.settle("bpsk-bcjr"), r"bpsk-bcjr +0\.99")
        lab.expect("one pass 0.9", without="knows")  # the notes have priority on a narrow screen
        lab.resize(100, 30)
        lab.match(r"(?s)PAPR +knows.*ofdm [^\n]* channel")
        lab.resize(80, 24)
        lab.command("export out.json")
        lab.expect("exported out.json")
        self.assertEqual(json.loads((self.home / "out.json").read_text()), self.json("compare", "--symbols", "1e4"))
        lab.keys("4")
        lab.command("export out.json")
        lab.expect("Replace it? (y/n)")
        lab.keys("y")
        lab.expect("exported")
        self.assertEqual(json.loads((self.home / "out.json").read_text())["view"], "table")
