/* Explains the views. Those that share a name with a setting or a term are explained with it. */
#include "ui/help/explain.h"

#include <stddef.h>

const HelpEntry VIEW_ENTRIES[] = {
    {"rates",
     "Each bar is one layer's rate, in bits per channel use. Later layers usually carry more, "
     "because the earlier ones have been subtracted. The other plot shows the total against the "
     "SNR, under the curve of capacity, and @ marks where you are.",
     "layers 20;view rates", NULL},
    {"channel",
     "The taps are shown beside their frequency response. A deep dip in the response means "
     "strong ISI. Left and Right choose a tap, Up and Down change it, a adds one and d deletes "
     "one.",
     "taps 1 1;view channel", NULL},
    {"table",
     "Each row is a layer, in the order of decoding. Its rate is given three times: simulated is "
     "measured, exact is computed, and gaussian treats all interference as Gaussian noise.",
     "layers 4;view table", NULL},
    {"staircase",
     "The area under the curve is the capacity. Each layer is a step beneath it, whose area is "
     "that layer's rate. What the steps leave uncovered is the gap, which shrinks as the layers "
     "get more and thinner.",
     "layers 5;view staircase", NULL},
    {"constellation",
     "These are the values that the sum of the layers can take, and how often each occurs. Many "
     "layers of equal power add up to nearly a Gaussian, which is the input that reaches "
     "capacity. Equal-distance layers give evenly spaced ASK or QAM.",
     "layers 6;view constellation", NULL},
    {"stages",
     "The receiver has one stage for each layer. A stage filters the signal, decodes its layer "
     "and subtracts it, which leaves less interference for the next. Step through them with the "
     "arrows.",
     "layers 4;view stages", NULL},
    {"decoder",
     "With a real code, this lists each layer's code rate, BER, FER and iterations. It shows in "
     "which layer the lost frames first went wrong. The waterfall plot shows how steeply the "
     "errors fall as the SNR rises.",
     "load coded;view decoder", "view decoder coded"},
    {"study",
     "A study is a longer computation: figure, sweep, solve, compare, threshold or send. This "
     "view shows the latest, and runs it again when you change a setting. The key t swaps its "
     "plot and its table.",
     "sweep layers=1,2,4;view study", "sweep --over layers=1,2,4"},
    {"eye",
     "An eye diagram draws many short pieces of the waveform on top of each other. If a clear "
     "opening remains at the moment of decision, the symbols can be told apart. ISI and noise "
     "close the eye, and an equaliser opens it again.",
     "taps 1 0.6;snr 25;view eye", NULL},
    {NULL, NULL, NULL, NULL}};
