/* Explains the terms that the lab uses, for a student in a first course on communications. */
#include "ui/help/explain.h"

#include <stddef.h>

const GlossaryTerm GLOSSARY[] = {
    {"ISI",
     "intersymbol interference: symbols overlap",
     "intersymbol-interference",
     {"isi",
      "A channel with echoes spreads each symbol over several symbol times, so every received "
      "sample is a mixture of neighbouring symbols. With the taps 1 0.5, half of each symbol "
      "lands on the next one. A channel of one tap has no ISI.",
      "taps 1 0.5;view eye", NULL}},
    {"tap",
     "one sample of the channel's impulse response",
     "",
     {"tap",
      "The tap h(n) is the share of a symbol that arrives n symbols late. The command chooses a "
      "tap by its number, from 0. After the number you can write = VALUE, nudge STEPS, add or "
      "delete. The setting taps gives all of them at once.",
      "tap 1 = 0.5", "run --taps 1,0.5"}},
    {"layer",
     "one coded stream of +1 and -1; all are added up",
     "mlc multilevel-coding",
     {"layer",
      "The transmitter adds several binary streams, each with its own power and code. The "
      "receiver decodes one, subtracts it and goes on to the next, treating the rest as noise. "
      "The command chooses a layer, and the view shows that layer's filter and output.",
      "layer 3;view layer", "view layer --layer 3"}},
    {"SNR",
     "signal-to-noise ratio: P |h|^2 / sigma^2",
     "signal-to-noise-ratio",
     {"snr",
      "P is the transmitted power, |h|^2 the sum of the squared taps, and sigma^2 the noise "
      "variance of one sample. It is given in decibels: at 10 dB the received signal has 10 "
      "times the power of the noise, and at 20 dB 100 times.",
      "snr 20", NULL}},
    {"SINR",
     "signal over interference plus noise",
     "",
     {"sinr",
      "The signal-to-interference-plus-noise ratio is what one layer has at the output of its "
      "filter. The interference is the remaining ISI and all layers that are not yet decoded. A "
      "layer's SINR decides how many bits it can carry.",
      "layers 4;view table", NULL}},
    {"Eb/N0",
     "energy per information bit over noise density",
     "ebn0 ebno eb/no eb-n0",
     {"eb/n0",
      "This is the SNR for each bit of information, which compares codes of different rates "
      "fairly. At R bits per channel use it is SNR / (2 R) for a real signal and SNR / R for a "
      "complex one. It is shown beside the SNR whenever the code is not ideal.",
      "load awgn;layers 1;code uncoded;sweep snr=0:2:10",
      "sweep awgn --layers 1 --code uncoded --over snr=0:2:10"}},
    {"rate",
     "information sent, in bits per channel use",
     "channel-use",
     {"rate",
      "One channel use is one transmitted symbol, so a rate of 1.5 means 1500 bits of "
      "information in 1000 symbols. A layer's rate is the most that an ideal code could carry on "
      "it, and the total is the sum over the layers.",
      "layers 4;view rates", NULL}},
    {"capacity",
     "the highest rate that any code can carry",
     "shannon",
     {"capacity",
      "Below this rate errors can be made as rare as you like, and above it they cannot. Without "
      "ISI it is log2(1 + SNR) / 2 bits for a real signal. The lab shows the capacity for "
      "independent Gaussian symbols, or that of water-filling if shaping is on.",
      "taps 1;snr 10", NULL}},
    {"exact",
     "a rate that is computed, with no random trials",
     "",
     {"exact",
      "The exact rate is worked out from the channel, the filters and the true distribution of "
      "the interference. It assumes ideal codes. The simulated rate comes ever closer to it as "
      "more symbols are sent.",
      "symbols 0", NULL}},
    {"simulated",
     "a rate measured on the running receiver",
     "simulation",
     {"simulated",
      "Random bits and noise go through the channel and the filters, and the rate is estimated "
      "from what comes out. The figure after +- is its 95 % confidence interval. Like the exact "
      "rate, it is what ideal codes could carry.",
      "symbols 1e5", NULL}},
    {"gaussian",
     "the rate if all interference were Gaussian",
     "",
     {"gaussian",
      "The paper approximates the interference on a layer by Gaussian noise of the same power. "
      "That is close when many weak layers interfere, and less so with a few strong ones. "
      "Compare it with the exact rate in the table.",
      "layers 2;view table", NULL}},
    {"throughput",
     "the rate that real codes deliver",
     "delivered",
     {"throughput",
      "This is the information in the frames that arrive without error, in bits per channel use. "
      "It is below the exact total, because real codes need a margin and some frames are lost.",
      "load coded;view decoder", "run coded"}},
    {"gap",
     "how far the rate is below capacity",
     "",
     {"gap",
      "The gap is given in bits, and also in dB. A gap of 1 dB means that a scheme which reached "
      "capacity could carry the same rate with 1 dB less SNR.",
      "plot gap", "view rates --plot gap"}},
    {"frame",
     "one codeword on every layer, sent together",
     "codeword",
     {"frame",
      "With a real code, the bits are sent in frames. The setting block gives the length of a "
      "codeword, and frames says how many are sent. A frame is lost if any of its information "
      "bits is decoded wrongly.",
      "code ldpc;block 1024;frames 20", NULL}},
    {"FER",
     "frame error rate: the share of frames lost",
     "frame-error-rate",
     {"fer",
      "An FER of 0.01 means that one frame in a hundred has an error. The setting is the FER "
      "that you are willing to accept: a lower one makes the automatic margin larger and the "
      "codes' rates lower. The decoder view shows the FER that was measured.",
      "code ldpc;fer 0.001", NULL}},
    {"BER",
     "bit error rate: the share of bits that are wrong",
     "bit-error-rate",
     {"ber",
      "The BER counts the information bits that are wrong after decoding. One wrong bit loses a "
      "whole frame, so the BER is never above the FER. To plot it, sweep the SNR with no code or "
      "with a fixed code-rate.",
      "load awgn;layers 1;code uncoded;sweep snr=0:2:10",
      "sweep awgn --layers 1 --code uncoded --over snr=0:2:10"}},
    {"margin",
     "the SINR that a real code keeps in reserve",
     "",
     {"margin",
      "A real code needs more SINR than an ideal one of the same rate, so each layer's rate is "
      "chosen as if its SINR were this many dB lower. A larger margin loses fewer frames but "
      "carries fewer bits. With auto it is set to meet the setting fer.",
      "code ldpc;margin 2", NULL}},
    {"LMMSE",
     "linear minimum mean-square error filter",
     "mmse",
     {"lmmse",
      "Of all linear filters, this one estimates a symbol with the smallest mean squared error, "
      "and so gives the highest SINR. It accepts a little ISI in order not to amplify the noise. "
      "Each layer has its own.",
      "filter-length 31;view layer", NULL}},
    {"LLR",
     "log-likelihood ratio: how sure a bit is",
     "log-likelihood-ratio",
     {"llr",
      "The LLR of a bit is ln(p(y|+1) / p(y|-1)) for the received value y. Its sign is the best "
      "guess and its size is the confidence, so 0 means no idea. The receiver turns each "
      "filter's output into LLRs for the decoder.",
      "layers 4;view layer", NULL}},
    {"soft feedback",
     "subtracting each bit as far as it is certain",
     "soft",
     {"soft-feedback",
      "The receiver subtracts the expected value of each bit, so an unsure bit does little harm. "
      "It goes through the layers again and again, and they help each other. This needs a real "
      "code and at most 16 layers, and works best with a few.",
      "layers 2;code ldpc;feedback soft", "run soft"}},
    {"LDPC",
     "low-density parity-check code",
     "",
     {"ldpc",
      "Each parity check of such a code covers only a few bits. The decoder passes LLRs back and "
      "forth between bits and checks until all checks hold. Long LDPC codes work close to "
      "capacity.",
      "code ldpc;view decoder", NULL}},
    {"BPSK",
     "binary phase-shift keying: send +1 or -1",
     "",
     {"bpsk",
      "BPSK sends one bit with each symbol. Every layer is BPSK, and sums of layers make larger "
      "alphabets: two layers with the amplitudes 2 and 1 give the four levels of 4-ASK.",
      "powers 4 1;view constellation", NULL}},
    {"water-filling",
     "more power where the channel is strong",
     "",
     {"water-filling",
      "Picture noise over gain, plotted against frequency, as the floor of a basin, and pour the "
      "power in like water. The depth at each frequency is the power to send there. No other "
      "spectrum gives a higher capacity.",
      "shaping waterfilling;view channel", NULL}},
    {"aggressor",
     "a neighbouring link that causes crosstalk",
     "victim fext",
     {"aggressor",
      "Its signal leaks into our link, the victim. We do not know its symbols, so they count as "
      "noise. If every link raises its power, this noise grows as much as the signal does.",
      "load crosstalk", "run crosstalk"}},
    {"whitening",
     "filtering the noise until its spectrum is flat",
     "coloured-noise colored-noise",
     {"whitening",
      "Coloured noise is stronger at some frequencies than at others. A filter that weakens those "
      "frequencies makes it white. The filter can be undone, so no information is lost, and what "
      "remains is a channel with other ISI in white noise.",
      "noise-taps 1 0.7;view channel", NULL}},
    {NULL, NULL, NULL, {NULL, NULL, NULL, NULL}}};
