/* Defines the settings, and the table that describes each of them to the flags, the presets, the
 * prompt, completion and the help. */
#ifndef ISILAB_SRC_SETTINGS_SETTINGS_H
#define ISILAB_SRC_SETTINGS_SETTINGS_H

#include "models/ldpc/layer_code.h"
#include "models/mlc/link.h"
#include "src/import/code_file.h"
#include "src/import/formats.h"
#include "src/util/parallel.h"
#include "src/util/problem.h"

enum { MAX_TAPS = 2048, MAX_LAYERS = 1024, MAX_SETTINGS = 48, MAX_BLOCK = 1 << 20 };

#define COUNT_AUTO THREADS_AUTO

typedef enum { GLYPHS_AUTO, GLYPHS_ASCII, GLYPHS_UNICODE } GlyphChoice;
typedef enum { SHAPING_OFF, SHAPING_WATERFILLING } ShapingChoice;
typedef enum { SIGNAL_REAL, SIGNAL_COMPLEX } SignalChoice;
typedef enum { FEEDBACK_DECISIONS, FEEDBACK_GENIE, FEEDBACK_SOFT } FeedbackChoice;

typedef enum { EQUALISER_ZF, EQUALISER_MMSE, EQUALISER_DFE, EQUALISER_STAGE } EqualiserChoice;
typedef enum { READ_AUTO, READ_PULSE, READ_IMPULSE, READ_STEP } ResponseChoice;

typedef struct Crosstalk Crosstalk; /* see noise.h */

/* A shared object (see shared_new). Change it through an Edit. */
typedef struct {
    Label name;         /* of the preset that these came from; empty for the defaults */
    bool is_modified;   /* since that preset */
    bool has_own_title; /* the title was set since then too */
    char *title;

    const NumberList *samples; /* the response as given */
    uint64_t oversampling;
    double symbol_rate; /* 0 while it is not set */
    unsigned response;  /* a ResponseChoice */
    Ports ports;
    uint64_t draw;

    /* These follow from the above. */
    const NumberList *taps;    /* one a symbol */
    const NumberList *through; /* of a network: one value at each frequency; otherwise null */
    Label taps_warning;        /* why the taps may not be what the user meant; usually empty */

    double snr_db;
    const NumberList *noise_taps; /* null for white noise */
    const Crosstalk *crosstalk;   /* null for none */
    uint64_t layers;
    unsigned allocation;      /* an Allocation */
    const NumberList *powers; /* may be null; in force under the custom allocation only */
    uint64_t filter_length;
    uint64_t delay; /* or COUNT_AUTO */
    uint64_t symbols;
    uint64_t seed;
    unsigned shaping;  /* a ShapingChoice */
    unsigned signal;   /* a SignalChoice */
    unsigned fading;   /* a FadingKind */
    unsigned training; /* a Training */
    uint64_t coherence, pilots;

    unsigned code;          /* a CodeKind */
    const CodeFile *matrix; /* may be null; in force under CODE_MATRIX only */
    char *puncture;         /* its columns that are not sent, as ranges; null for none */
    uint64_t block;
    double margin_db, code_rate; /* NaN for auto */
    double fer;
    uint64_t frames, iterations, passes;
    unsigned schedule; /* a Schedule */
    unsigned feedback; /* a FeedbackChoice */

    uint64_t order;     /* or COUNT_AUTO */
    unsigned equaliser; /* an EqualiserChoice */

    uint64_t threads; /* or COUNT_AUTO */
    unsigned glyphs;  /* a GlyphChoice */
} Settings;

/* Where a value's text comes from. */
typedef struct {
    FileAccess access;
    size_t line; /* where the value starts in a file, or 0 */
} ValueSource;

typedef enum {
    KIND_REAL,    /* double; NaN is auto */
    KIND_COUNT,   /* uint64_t; COUNT_AUTO is auto */
    KIND_CHOICE,  /* unsigned */
    KIND_CODE,    /* a choice, or a matrix file */
    KIND_LIST,    /* const NumberList *, or for crosstalk a list for each aggressor */
    KIND_PORTS,   /* Ports */
    KIND_COLUMNS, /* ranges of a matrix's columns */
    KIND_TEXT     /* char * */
} SettingKind;

enum {
    SETTING_AUTO = 1 << 0, /* "auto" is a value */
    SETTING_ODD = 1 << 1,
    SETTING_OPTIONAL = 1 << 2,      /* saved only where it differs from the default */
    SETTING_LOCAL = 1 << 3,         /* it changes no result, and loading a preset keeps it */
    SETTING_IMPORT_ONLY = 1 << 4,   /* it says how to read the taps, and only the result is saved */
    SETTING_APPLIED_FIRST = 1 << 5, /* it affects how other flags are read */
    SETTING_NONE = 1 << 8,          /* "none" is a value of this list */
    SETTING_POWER_OF_TWO = 1 << 7,  /* it is a power of two */
    SETTING_PHYSICAL = 1 << 6       /* it has SI prefixes, steps by ratio, and is 0 while not set */
};

/* The headings under which the help and the settings sheet list the settings. */
typedef enum {
    GROUP_CHANNEL,
    GROUP_LAYERS,
    GROUP_RECEIVERS,
    GROUP_CODES,
    GROUP_FADING,
    GROUP_MEASURED,
    GROUP_SIMULATION
} SettingGroup;

typedef struct {
    const char *name;
    SettingKind kind;
    unsigned flags;
    size_t offset;       /* in Settings */
    const char *initial; /* the default, as it would be typed */
    const char *unit;    /* may be null */
    double lowest, highest;
    double step;                           /* of one key press */
    const char *step_values;               /* or the list of values that key presses step through */
    const char *(*choice)(unsigned index); /* null past the last */
    const char *help;
    SettingGroup group;
    /* A group lists its settings in the table's order. If this is not null, the setting comes
     * straight after the one of this name instead, which must keep its own place. */
    const char *listed_after;
} Setting;

/* The table's row of this index, or null past the last. */
const Setting *setting_at(size_t index);
size_t setting_index(const Setting *setting);

/* Accepts any letter case, and underscores, spaces or nothing for the hyphen. Null if unknown. */
const Setting *setting_named(const char *name);

/* The same, with a suggestion in the problem. */
const Setting *setting_find(const char *name, Problem *problem);

/* Whether results depend on it. */
bool setting_affects_results(const Setting *setting);

/* Whether `given` spells `name` in one of those ways. */
bool names_match(const char *given, const char *name);

/* The caller releases it. A copy may be changed until it is shared. */
Settings *settings_copy(const Settings *settings);

/* A group's title, and its settings in the order of the help. Both are null past the last. */
const char *setting_group(size_t group);
const Setting *setting_in_group(size_t group, size_t index);

/* ---- Conflicts, in conflicts.c ---- */

/* Says which settings cannot be combined, with each other or with a view or a study, and why. */

/* Why these settings cannot be combined, or null. *setting_names gets those at fault, with spaces
 * between. */
const char *conflict_among(const Settings *settings, const char **setting_names);

/* Why `subject`, such as "view layer" or "solve snr", has nothing to show with these settings, or
 * null. */
const char *conflict_with(const char *subject, const Settings *settings);

/* In a few words, why the setting does not apply at present; or null. */
const char *setting_unused_reason(const Setting *setting, const Settings *settings);

#endif
