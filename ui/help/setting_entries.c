/* Explains the settings. Those that are also terms, such as snr, are in glossary.c. */
#include "ui/help/explain.h"

#include <stddef.h>

const HelpEntry SETTING_ENTRIES[] = {
    {"taps",
     "The list h(0), h(1), ... says how much of a symbol arrives at once, one symbol later, and "
     "so on. Its scale does not matter, since the SNR is measured at the receiver. Write @FILE "
     "to read a measured channel from a file, such as CSV, WAV, MATLAB, NumPy or Touchstone "
     "(s2p, s4p).",
     "taps 1 0.5 0.2", NULL},
    {"noise-taps",
     "White noise goes through this filter, which makes it stronger at some frequencies than at "
     "others. Its total variance still follows from snr. The receiver first whitens the noise, and "
     "gains from the frequencies where it is weak. Give none for white noise.",
     "noise-taps 1 0.7;view channel", NULL},
    {"crosstalk",
     "A neighbouring link, the aggressor, leaks into ours through this response, which is in the "
     "units of the taps. It grows with the signal, so the rate levels off as the SNR rises. Put | "
     "between several aggressors, or give several files; 'crosstalk add' keeps those before, and "
     "none removes all.",
     "crosstalk 0.2 -0.2;view channel", NULL},
    {"signal",
     "A real signal has one dimension. A complex one has two, in-phase (I) and quadrature (Q), "
     "as in QAM, and its rates count the bits of both. Complex taps and fading make the signal "
     "complex.",
     "signal complex", NULL},
    {"layers",
     "Each layer is a stream of +1 and -1 with its own code, and carries at most one bit a "
     "symbol in each dimension. With ideal codes, many weak layers come close to capacity. With "
     "real codes each layer loses a little, so there is a best number.",
     "layers 32", NULL},
    {"allocation",
     "With equal-power all layers are equally strong. With equal-distance each has half the "
     "amplitude of the one before, which gives ordinary ASK. With equal-rate all carry the same "
     "rate, so one code suits them all. The choice optimal searches for the highest total, and "
     "custom uses the setting powers.",
     "allocation equal-rate", NULL},
    {"powers",
     "Give one positive number for each layer, in the order of decoding. Only their ratios "
     "matter. This also sets the number of layers, and makes the allocation custom.",
     "powers 4 2 1", NULL},
    {"shaping",
     "With waterfilling, the transmitter puts more power at the frequencies where the channel is "
     "strong, and none where it is very weak. This raises the capacity, most of all at low SNR. "
     "The transmitter has to know the channel.",
     "shaping waterfilling;view channel", NULL},
    {"filter-length",
     "Each layer is received through its own LMMSE filter. A longer filter removes more ISI and "
     "costs more operations. The lab warns you when a filter of unlimited length would add more "
     "than 1 % of capacity.",
     "filter-length 21", NULL},
    {"delay",
     "A short filter sees only part of a symbol's echoes, so it matters where it looks. The taps "
     "are counted from 0, and auto takes the centre of the channel's energy.",
     "filter-length 11;delay 4", NULL},
    {"order",
     "The classical receivers of compare and of the eye view send ASK with this many levels, so "
     "4 means two bits a symbol. With auto, each uses the number that suits it best. It does not "
     "affect the layers.",
     "order 4;view eye", NULL},
    {"equaliser",
     "The choice zf (zero forcing) removes all ISI but amplifies the noise, and mmse balances "
     "the two. The decision-feedback equaliser, dfe, subtracts the echoes of symbols that it has "
     "decided. With stage you see the chosen layer's own filter.",
     "equaliser dfe;view eye", NULL},
    {"code",
     "With ideal, every layer counts as decoded without error. With ldpc, real frames are "
     "encoded, sent and decoded. The choice uncoded sends bare bits, and random gives Gallager's "
     "bound for random codes. You can also name a file with a parity-check matrix.",
     "code ldpc;view decoder", NULL},
    {"block",
     "A longer codeword works closer to capacity, but it takes longer to send and to decode. The "
     "block length matters only with a real code. A matrix file brings its own length.",
     "code ldpc;block 1024", NULL},
    {"code-rate",
     "The code rate is the share of a codeword's bits that carry information. With auto, each "
     "layer gets the rate that its SINR allows. Fix the rate when you want to plot the errors of "
     "one code against the SNR.",
     "code ldpc;code-rate 0.1", NULL},
    {"frames",
     "More frames measure the error rates more precisely. To measure an FER you need to see ten "
     "or more lost frames, so an FER of 0.01 takes about 1000 frames. With 0 the codes are "
     "chosen but nothing is sent.",
     "code ldpc;frames 20", NULL},
    {"iterations",
     "An LDPC decoder passes messages between bits and parity checks, and one round of them is "
     "an iteration. It stops as soon as all checks hold, or gives up at this limit. A low limit "
     "saves time and loses frames.",
     "code ldpc;iterations 10", NULL},
    {"schedule",
     "With flooding, an LDPC decoder updates all parity checks at once. With layered it takes "
     "them in turn and uses each result straight away, which needs about half as many "
     "iterations. The name has nothing to do with the signal's layers.",
     "code ldpc;schedule flooding", NULL},
    {"feedback",
     "After a layer is decoded, the receiver subtracts it from the signal. With decisions it "
     "subtracts the decoded bits, so an error can spread to later layers. With genie it "
     "subtracts the bits that were really sent, which no real receiver can do. For soft, see "
     "'help soft-feedback'.",
     "code ldpc;feedback genie", NULL},
    {"passes",
     "With soft feedback the receiver goes through all layers again and again, and each round is "
     "a pass. The view shows each layer's uncertainty falling from pass to pass. In its transfer "
     "chart, a frame gets through if a tunnel stays open between the equaliser's curve and the "
     "decoders'.",
     "load soft;passes 50;view passes", "view passes soft --passes 50"},
    {"puncture",
     "Some codes, such as those of 5G, leave certain bits of each codeword unsent, and the "
     "decoder works them out. List those columns of your parity-check matrix, counted from 1. It "
     "affects only a code from a file.",
     "code mine.alist;puncture 1-2", NULL},
    {"fading",
     "On a radio link the gain changes at random (Rayleigh fading), and the receiver must "
     "estimate it. With block it jumps once in each coherence time, and with correlated it "
     "drifts. With block there may be several taps, and each then fades on its own. The view "
     "compares three ways to estimate the channel.",
     "taps 1;fading block;view fading", NULL},
    {"coherence",
     "The coherence time is the number of symbols for which a fading gain stays about the same. "
     "The shorter it is, the fewer symbols the receiver has to estimate each gain from.",
     "taps 1;fading block;coherence 20", NULL},
    {"pilots",
     "A pilot is a symbol that the receiver knows beforehand and uses to measure the fading "
     "channel. More pilots give a better estimate, but they carry no data. Several taps need at "
     "least as many pilots.",
     "taps 1;fading block;pilots 5", NULL},
    {"training",
     "With pilots, the receiver estimates the fading channel from the pilots alone. With layers, "
     "each decoded layer serves as further pilots for the next. With genie it is told the true "
     "channel, which shows the best that is possible.",
     "taps 1;fading block;training pilots", NULL},
    {"symbol-rate",
     "With a symbol rate, in baud, rates are also shown in bit/s and frequencies in Hz. A "
     "Touchstone file, a file with times or a delay profile is sampled again at each rate, so "
     "faster symbols meet more ISI.",
     "load backplane;symbol-rate 10G", "run backplane --symbol-rate 10G"},
    {"oversampling",
     "A measured response often has several samples for each symbol. Say how many, and the lab "
     "keeps one for each symbol, in step with the peak. It warns you if that misses an echo.",
     "taps 0.2 0.6 1 0.7 0.4 0.2;oversampling 2", NULL},
    {"response",
     "A measurement can be the response to a pulse one symbol long, to an impulse or to a step. "
     "The lab turns the last two into a pulse response. With auto it assumes a pulse, unless the "
     "data are headed \"step\" or a file looks like a step.",
     "taps 0 0.6 0.9 1 1;response step", NULL},
    {"ports",
     "A Touchstone file (s2p, s4p) describes every path between its ports, so the lab must know "
     "which path is the channel. Give the input and the output, or for a differential line the "
     "input pair and then the output pair. With auto it finds them and tells you.",
     "symbol-rate 10G;taps @thru.s2p;ports 1,2", NULL},
    {"draw",
     "A delay profile, such as the preset eva, gives only the average power of each radio path. "
     "Each number here draws another random channel with those averages. With 0 nothing is "
     "random: each path's gain is the square root of its power.",
     "load eva;draw 2", "run eva --draw 2"},
    {"symbols",
     "The simulated rates are measured on this many random symbols. Four times as many halve the "
     "confidence interval. With 0 you get only the exact rates, which is the quickest.",
     "symbols 1e5", NULL},
    {"seed",
     "The same seed gives the same random bits and noise, and so the same results. Change it to "
     "see how much a simulated figure varies by chance.",
     "seed 2", NULL},
    {"threads",
     "More threads finish a simulation sooner, and give the very same results. With auto the lab "
     "uses all processor cores.",
     "threads 1", NULL},
    {"glyphs",
     "With unicode, plots are drawn finely with block and braille characters. Choose ascii if "
     "they look broken on your terminal. With auto the lab decides from the locale and the kind "
     "of terminal.",
     "glyphs ascii;view rates", NULL},
    {"title",
     "The title is saved with a preset and shown in the list of presets. It changes no result.",
     "title One strong echo", NULL},
    {NULL, NULL, NULL, NULL}};
