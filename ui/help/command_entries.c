/* Explains the commands of the prompt and the shell. */
#include "ui/help/explain.h"

#include <stddef.h>

const HelpEntry COMMAND_ENTRIES[] = {
    {"run",
     "This computes one link without opening the lab, and prints each layer's rate, the total "
     "and the capacity. Choose JSON or CSV to read the results into another program.",
     NULL, "run epr4 --snr 15 --format csv"},
    {"presets",
     "A preset is a named set of settings, such as a textbook channel. In the lab the key o "
     "opens the list, and typing filters it. Your own presets, made with save, are listed too.",
     "presets", "presets"},
    {"set",
     "You may leave out the word set. A setting's name alone shows its present value and its "
     "range. In the shell, the same setting is a flag.",
     "set snr 12", "run --snr 12"},
    {"nudge",
     "This does what the arrow keys do: it moves a setting by a number of its own steps, up with "
     "+ and down with -.",
     "nudge snr +3", NULL},
    {"load",
     "This replaces the link's settings with a preset's, and undo brings yours back. In the "
     "shell, put the preset's name after the command.",
     "load proakis-b", "run proakis-b"},
    {"save",
     "A plain name goes into your own preset folder, and a path goes where it says. The lab asks "
     "before it replaces a different preset; save! does not ask.",
     "save my-channel", NULL},
    {"pin",
     "A pinned result stays in the rates view as an outline while you change the settings, "
     "so you can compare before and after. You can pin four, A to D. In the shell it plots a "
     "preset with and without your flags.",
     "pin before;layers 32", "pin paper-h2 --layers 32"},
    {"unpin",
     "Give the letter of a pinned result, A to D, to remove it from the plots. Without a letter "
     "all are removed.",
     "pin;unpin A", NULL},
    {"reset",
     "The link goes back to the one that isilab starts with. You can take this back with undo.",
     "snr 20;reset", NULL},
    {"undo", "The lab remembers your last 500 changes to the settings. The key u does the same.",
     "snr 20;undo", NULL},
    {"redo", "This brings back a change that undo took away. The key r does the same.",
     "snr 20;undo;redo", NULL},
    {"pause",
     "The simulations wait until you give the command again, or press p. The exact rates still "
     "follow your changes.",
     "pause", NULL},
    {"quit",
     "The key q does the same. Your settings are kept, and 'isilab --resume' opens the lab with "
     "them again.",
     "quit", NULL},
    {"figure",
     "The figures are equal-power-h1, equal-power-h2, equal-rate-h1 and equal-rate-h2, which "
     "plot rate against SNR on the paper's two channels, and convergence, which shows its "
     "Theorem 1 on your channel.",
     "figure convergence", "figure convergence"},
    {"sweep",
     "This computes the link for each value of a setting and plots the results. Write the values "
     "as START:STEP:STOP or as a list with commas. A second setting gives one curve for each of "
     "its values.",
     "sweep snr=0:5:20", "sweep --over snr=0:5:20 --over layers=2,8"},
    {"solve",
     "With layers or snr, this finds the fewest layers or the lowest SNR that reach a target: a "
     "rate in bits, or a share of capacity such as 95%. With link, it finds the layers and "
     "powers that deliver most with real codes. Use apply to adopt the answer.",
     "solve layers 95%", "solve layers --target 95%"},
    {"compare",
     "This runs the layers and the classical schemes on the same channel: the ZF, MMSE and "
     "decision-feedback (DFE) equalisers, OFDM, Tomlinson-Harashima precoding (THP) and the BCJR "
     "trellis. It shows each one's rate and its cost in operations. With a real code it adds "
     "turbo equalisation.",
     "load dicode;compare", "compare dicode"},
    {"threshold",
     "The threshold is the most noise that a very long LDPC code can correct. Density evolution "
     "finds it by following the distribution of the decoder's messages. In a regular 3,6 code "
     "each bit is in 3 parity checks, and each check covers 6 bits.",
     "threshold 3,6", "threshold --regular 3,6"},
    {"send",
     "Your text is encoded, shared among the layers and sent through the channel. You see how "
     "much of it has arrived after each stage of the receiver. Lower the SNR with a fixed "
     "code-rate to watch it break.",
     "send Hello", "send Hello --block 1024"},
    {"apply",
     "After solve has found an answer, this makes it your settings. You can take that back with "
     "undo.",
     "solve layers 90%;apply", NULL},
    {"view",
     "A view is one screen of the lab. The keys 1 to 9 go to the first nine, and v lists them "
     "all. In the shell this prints a view, or draws it as SVG.",
     "view table", "view table epr4"},
    {"zoom",
     "Each level halves the range of the main plot, around your present SNR where it has one. "
     "Level 0 shows everything. The keys z and Z zoom in and out.",
     "zoom 2", "view rates --zoom 2"},
    {"plot",
     "This shows the total as a rate in bits, as a share of capacity, as a gap in dB, or against "
     "the number of layers. For compare there are also cost and ser, the symbol error rate. For a "
     "sweep of error rates there is ebn0, which plots them against Eb/N0. The key y steps through "
     "them.",
     "plot gap", "view rates --plot gap"},
    {"cursor",
     "The cursor is a vertical line on a plot, with the value of every curve at that place. The "
     "key c shows it, and the arrows move it. A value marked ~ lies between computed points.",
     "cursor 15", "view rates --cursor 15"},
    {"settings",
     "The sheet shows every setting with its value. Up and Down choose one, and Left and Right "
     "change it. The key S opens it too.",
     "settings margin", NULL},
    {"export",
     "The file's ending chooses the format: .svg for a slide, .txt for the screen as text, and "
     ".csv or .json for the numbers. The lab asks before it replaces a file; export! does not "
     "ask.",
     "export rates.svg", "export slide.svg --view staircase"},
    {"lesson",
     "A lesson leads you through one idea in a few steps, each with its own settings and a "
     "caption. The key n goes to the next step and b goes back. You may change anything on the "
     "way.",
     "lesson why-isi-hurts", "lesson why-isi-hurts"},
    {"help",
     "Give the name of a setting, a command, a view or a term to have it explained. Any other "
     "text is searched for. The word glossary lists the terms.",
     "help sinr", "help glossary"},
    {NULL, NULL, NULL, NULL}};
