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
     "channel-use bit/use",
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
    {"ASK",
     "amplitude-shift keying: evenly spaced levels",
     "pam amplitude-shift-keying",
     {"ask",
      "Each symbol is one of several evenly spaced amplitudes, so 4 levels carry 2 bits. Layers "
      "with the allocation equal-distance add up to ASK. In compare, the column ASK gives each "
      "scheme's number of levels.",
      "layers 2;allocation equal-distance;view constellation", NULL}},
    {"QAM",
     "quadrature amplitude modulation: ASK on I and Q",
     "",
     {"qam",
      "A complex signal has two parts, in-phase (I) and quadrature (Q). ASK on each of them "
      "makes a square grid of points: 4 levels on each give 16-QAM.",
      "load qam16;view constellation", "view constellation qam16"}},
    {"SER",
     "symbol error rate, with no code",
     "symbol-error-rate",
     {"ser",
      "This is the share of the symbols that are decided wrongly. The command compare gives it "
      "for the classical receivers, all with the same number of levels.",
      "load dicode;compare", "compare dicode"}},
    {"PAPR",
     "peak-to-average power ratio",
     "peak-to-average",
     {"papr",
      "This is the power of the largest sent value over the mean power, in dB. An amplifier "
      "must leave that much room above its mean power. BPSK has 0 dB, and 10 layers of equal "
      "power have 10 dB.",
      "view constellation", NULL}},
    {"kurtosis",
     "how heavy the tails of a distribution are",
     "",
     {"kurtosis",
      "This is the mean fourth power of the signal over the square of its mean power. It is 1 "
      "for BPSK, 1.8 for a uniform signal and 3 for a Gaussian one, so it shows how nearly "
      "Gaussian the sum of the layers is.",
      "layers 32;view constellation", NULL}},
    {"APP",
     "a posteriori probability of a bit",
     "a-posteriori-probability",
     {"app",
      "This is the probability that a bit is +1, given the filter's output. The block APP in "
      "the stages view computes it, and passes it to the decoder as an LLR.",
      "view stages", NULL}},
    {"residual",
     "what is left after subtracting decoded layers",
     "",
     {"residual",
      "Each stage subtracts the layers that are already decoded, as the channel changed them. "
      "The residual holds the remaining layers and the noise, so its power falls from stage to "
      "stage.",
      "layer 5;view stages", "view stages --layer 5"}},
    {"INR",
     "interference-to-noise ratio",
     "",
     {"inr",
      "This is the received power of the layers that are not yet decoded, over the noise "
      "variance, in dB. The figure convergence has one curve for each of four values.",
      "figure convergence", NULL}},
    {"layering",
     "the rate that layers lose even with ideal codes",
     "",
     {"layering",
      "The decoder view subtracts four losses from capacity. Layering is lost by having only so "
      "many binary layers and linear filters. Block length is what the best code of this length "
      "would lose. This code is the further loss of the code in use, and lost frames are those "
      "that fail.",
      "load coded;view decoder", NULL}},
    {"Nyquist",
     "the frequency of half the symbol rate",
     "nyquist-frequency",
     {"nyquist",
      "The symbols +1 -1 +1 -1 make a tone at this frequency, which is the top of the band that "
      "the taps describe. A cable's loss is usually quoted there: at 10 GBd (gigabaud, or 1e9 "
      "symbols a second) it is 5 GHz.",
      "load backplane;view channel", "view channel backplane"}},
    {"ZF",
     "zero forcing: a filter that inverts the channel",
     "zero-forcing",
     {"zf",
      "It removes the ISI, but amplifies the noise wherever the channel is weak. On a channel "
      "with a deep null it is therefore far worse than the LMMSE filter.",
      "taps 1 0.5;equaliser zf;view eye", NULL}},
    {"DFE",
     "decision-feedback equaliser",
     "decision-feedback",
     {"dfe",
      "It subtracts the echoes of the symbols that it has already decided, which adds no noise. "
      "A wrong decision subtracts the wrong echoes, and can cause further errors.",
      "taps 1 0.9;equaliser dfe;view eye", NULL}},
    {"THP",
     "Tomlinson-Harashima precoding",
     "tomlinson-harashima",
     {"thp",
      "The transmitter subtracts the echoes in advance, and a modulo operation keeps its power "
      "in bounds. Errors cannot spread as in a DFE, but the transmitter must know the channel.",
      "load dicode;compare", "compare dicode"}},
    {"OFDM",
     "orthogonal frequency-division multiplexing",
     "",
     {"ofdm",
      "It splits the band into many narrow carriers, each of which has no ISI. Strong carriers "
      "get more bits than weak ones, so the transmitter must know the channel. In compare, size "
      "1000+4 means a block of 1000 symbols and a cyclic prefix of 4.",
      "load dicode;compare", "compare dicode"}},
    {"BCJR",
     "the best detector, which follows a trellis",
     "trellis",
     {"bcjr",
      "The algorithm of Bahl, Cocke, Jelinek and Raviv weighs every sequence of symbols that "
      "the channel could hold. Each further tap multiplies its work by the number of levels, so "
      "it suits only short channels.",
      "load dicode;compare", "compare dicode"}},
    {"turbo",
     "an equaliser and a decoder that take turns",
     "turbo-equalisation turbo-equalization",
     {"turbo",
      "In turbo equalisation, the decoder's soft decisions let the equaliser cancel more of the "
      "ISI, which in turn helps the decoder. The command compare runs it when the code is ldpc.",
      "load dicode;code ldpc;block 512;frames 5;compare",
      "compare dicode --code ldpc --block 512 --frames 5"}},
    {"matched filter",
     "the error rate of a symbol sent alone",
     "matched-filter-bound",
     {"matched-filter",
      "A symbol with no neighbours suffers no ISI, and a filter matched to the channel collects "
      "all of its energy. Its error rate is a bound that no equaliser can beat.",
      "load dicode;compare snr=0:5:10;plot ser", "compare dicode --over snr=0:5:10 --plot ser"}},
    {NULL, NULL, NULL, {NULL, NULL, NULL, NULL}}};
