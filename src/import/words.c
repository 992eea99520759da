#include "src/import/words.h"

#include "src/util/memory.h"
#include "src/util/number.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* Words that mean something only in a phrase, such as "sample rate" or "time step". */
enum {
    PART_RATE = 1 << 27,
    PART_SPACING = 1 << 28,
    PART_PER = 1 << 29,
    PART_TAP = 1 << 30,
    PARTS = PART_RATE | PART_SPACING | PART_PER | PART_TAP
};

enum { SHORTEST_STEM = 3, LONGEST_WORD = 40 };

static const struct {
    const char *words;
    uint32_t kinds;
} WORDS[] = {
    {"time times timestamp timebase zeit temps tempo tiempo tijd czas \xd0\xb2\xd1\x80\xd0\xb5"
     "\xd0\xbc\xd1\x8f \xd0\x92\xd1\x80\xd0\xb5\xd0\xbc\xd1\x8f \xe6\x97\xb6\xe9\x97\xb4 "
     "\xe6\x99\x82\xe9\x96\x93",
     MEANS_TIME},
    {"delay delays dly tau taus lag lags toa laufzeit retard retardo \xcf\x84", MEANS_DELAY},
    {"index idx indices", MEANS_INDEX},
    {"frequency frequencies freq freqs frq frequenz", MEANS_FREQUENCY},
    {"abtastrate fsamp fsample srate sr samplerate", MEANS_SAMPLE_RATE},
    {"dt ts tsamp hresolution tsample tstep xincr xinc xincrement deltat \xce\x94t",
     MEANS_SAMPLE_INTERVAL},
    {"oversampling oversample oversampled upsampling osr osf sps spui nspui nspb spb nsps",
     MEANS_OVERSAMPLING},
    {"baud baudrate", MEANS_SYMBOL_RATE},
    {"h cir coef coefs coeff coeffs coefficient coefficients gain gains amplitude amplitudes ampl "
     "amp value values val response resp voltage channel weight weights level levels",
     MEANS_VALUES},
    {"re real inphase", MEANS_REAL},
    {"im imag imaginary quadrature", MEANS_IMAGINARY},
    {"magnitude magnitudes mag magn abs vm modulus betrag modulo", MEANS_MAGNITUDE},
    {"phase phases ph pha phs vp winkel fase phi theta angle angles ang arg \xcf\x86 \xce\xb8",
     MEANS_PHASE},
    {"power powers pwr pow pdp psd variance var intensity energy squared square sq leistung "
     "puissance potencia",
     MEANS_POWER},
    {"loss losses attenuation d\xc3\xa4mpfung atten att attn", MEANS_LOSS},
    {"pulse sbr", MEANS_PULSE},
    {"impulse", MEANS_IMPULSE},
    {"step", MEANS_STEP},
    {"logmag db dbm dbv dbmv dbuv dbw dbc dbr dbfs decibel decibels", MEANS_DECIBELS},
    {"linear lin", MEANS_LINEAR},
    {"deg degs degree degrees grad \xc2\xb0", MEANS_DEGREES},
    {"rad rads radian radians", MEANS_RADIANS},
    {"ui uis tb symbol symbols sym chip chips", MEANS_SYMBOLS},
    {"sample samples sampling sampled samp pts", MEANS_SAMPLES},
    {"normalised normalized norm", MEANS_NORMALISED},
    {"percent pct", MEANS_PERCENT},
    {"rate", PART_RATE},
    {"interval period spacing increment incr resolution delta", PART_SPACING},
    {"per", PART_PER},
    {"tap taps path paths", PART_TAP},
    {"spread ds", MEANS_DELAY_SPREAD},
    {"rx tx received echo echoes rel relative excess avg average mean rms unit units in of out "
     "output measured simulated the "
     "is are all each and for given as at part column columns profile vertical horizontal axis "
     "scale complex",
     0}};

/* Each takes the prefixes below. */
static const char SECONDS[] = "s sec secs second seconds";
static const char HERTZ[] = "hz hertz";
static const char SAMPLES_A_SECOND[] = "sa sps samples";
static const char BAUD[] = "bd baud";
static const char VOLTS[] = "v volt volts";
static const char WATTS[] = "w watt watts";

typedef struct {
    const char *words;
    double size;
} Prefix;

/* Names are often all in one letter case, so the unit decides between milli and mega. */
static const Prefix SMALL[] = {{"m milli", 1e-3},  {"u micro \xc2\xb5 \xce\xbc", 1e-6},
                               {"n nano", 1e-9},   {"p pico", 1e-12},
                               {"f femto", 1e-15}, {NULL, 0.0}};
static const Prefix LARGE[] = {
    {"k kilo", 1e3}, {"m mega", 1e6}, {"g giga", 1e9}, {"t tera", 1e12}, {NULL, 0.0}};

/* Like is_word_in, but several times as fast for lists that are in lower case. */
static bool is_listed(const char *word, size_t length, const char *list) {
    const int initial = tolower((unsigned char)*word);
    for (const char *entry = strchr(list, initial); entry != NULL;
         entry = strchr(entry + 1, initial))
        if ((entry == list || entry[-1] == ' ') && strncasecmp(entry, word, length) == 0 &&
            (entry[length] == ' ' || entry[length] == '\0'))
            return true;
    return false;
}

/* 1 for one of the units itself, the size of its prefix if it has one, and otherwise 0. */
static double unit_size(const char *word, size_t length, const char *units,
                        const Prefix *prefixes) {
    if (is_listed(word, length, units))
        return 1.0;
    for (size_t split = 1; split < length && split <= strlen("micro"); split++) {
        if (!is_listed(word + split, length - split, units))
            continue;
        for (const Prefix *prefix = prefixes; prefix->words != NULL; prefix++)
            if (is_listed(word, split, prefix->words))
                return prefix->size;
    }
    return 0.0;
}

static bool add_unit(const char *word, size_t length, Meaning *meaning) {
    double size = 0.0;
    if ((size = unit_size(word, length, SECONDS, SMALL)) > 0.0) {
        /* In "ns for the second column", the first unit holds. */
        meaning->seconds = size < 1.0 || meaning->seconds == 0.0 ? size : meaning->seconds;
    } else if ((size = unit_size(word, length, VOLTS, SMALL)) > 0.0) {
        meaning->volts = size;
    } else if ((size = unit_size(word, length, WATTS, SMALL)) > 0.0) {
        meaning->watts = size;
    } else if ((size = unit_size(word, length, HERTZ, LARGE)) > 0.0) {
        meaning->hertz = size;
    } else if ((size = unit_size(word, length, BAUD, LARGE)) > 0.0) {
        meaning->hertz = size;
        meaning->kinds |= MEANS_SYMBOL_RATE;
    } else if ((size = unit_size(word, length, SAMPLES_A_SECOND, LARGE)) > 0.0) {
        meaning->hertz = size;
        meaning->kinds |= MEANS_SAMPLE_RATE;
    }
    return size > 0.0;
}

static bool add_word(const char *word, size_t length, Meaning *meaning) {
    /* Alone, Fs is the sample rate; after "time" it is femtoseconds. */
    if (is_word_in(word, length, "fs") &&
        !(meaning->kinds & (MEANS_TIME | MEANS_DELAY | MEANS_SAMPLE_INTERVAL | PART_SPACING))) {
        meaning->kinds |= MEANS_SAMPLE_RATE;
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(WORDS); i++)
        if (is_listed(word, length, WORDS[i].words)) {
            meaning->kinds |= WORDS[i].kinds;
            return true;
        }
    return add_unit(word, length, meaning);
}

/* A word that is cut short with a full stop, as "Del." is. */
static bool add_abbreviation(const char *word, size_t length, Meaning *meaning) {
    for (size_t i = 0; i < COUNT_OF(WORDS) && length >= SHORTEST_STEM && word[length] == '.'; i++)
        for (const char *entry = WORDS[i].words; *entry != '\0';
             entry = skip_spaces(entry + strcspn(entry, " ")))
            if (strncasecmp(entry, word, length) == 0 &&
                !(WORDS[i].kinds & (MEANS_LINEAR | MEANS_OVERSAMPLING))) {
                meaning->kinds |= WORDS[i].kinds;
                return true;
            }
    return false;
}

/* A single letter means something only at the start of a name, as in "t (ns)" but not "h(t)". */
static bool add_first_letter(char letter, Meaning *meaning) {
    const uint32_t kinds = is_one_of(letter, "tT")     ? MEANS_TIME
                           : is_one_of(letter, "nNkK") ? MEANS_INDEX
                           : letter == 'f'             ? MEANS_FREQUENCY
                                                       : 0;
    meaning->kinds |= kinds;
    return kinds != 0;
}

/* The one letter before the rest of "tns", "vdb" or "hre". */
static bool add_glued_letter(const char *word, size_t length, Meaning *meaning) {
    return is_listed(word + 1, length - 1, "db dbm") ||
           (is_one_of(*word, "hH") &&
            is_listed(word + 1, length - 1, "re im real imag mag phase")) ||
           (is_one_of(*word, "tT") && is_listed(word + 1, length - 1, "ns ps us ms ui sec") &&
            add_first_letter(*word, meaning));
}

/* Words with nothing between them, as in "powerdb" and "pathdelays". Short words are too easily
 * found by chance, so only the last may have two letters. */
static bool add_glued(const char *word, size_t length, Meaning *meaning) {
    if (add_word(word, length, meaning))
        return true;
    if (length < SHORTEST_STEM || length > LONGEST_WORD)
        return false;
    /* Whether the letters before each place are whole words, and what those mean. */
    bool is_split[LONGEST_WORD + 1] = {true};
    Meaning so_far[LONGEST_WORD + 1];
    so_far[0] = so_far[1] = *meaning;
    is_split[1] = add_glued_letter(word, length, &so_far[1]);
    for (size_t start = 0; start + 2 <= length; start++)
        for (size_t end = length; is_split[start] && end >= start + 2; end--) {
            Meaning trial = so_far[start];
            if (!is_split[end] && (end == length || end - start >= SHORTEST_STEM) &&
                add_word(word + start, end - start, &trial)) {
                is_split[end] = true;
                so_far[end] = trial;
            }
        }
    if (is_split[length])
        *meaning = so_far[length];
    return is_split[length];
}

/* A known word that is glued to the end of an unknown one, as in "echodb" and "simtimens". */
static void add_ending(const char *word, size_t length, Meaning *meaning) {
    static const uint32_t TELLING = MEANS_TIME | MEANS_DELAY | MEANS_POWER | MEANS_DECIBELS;
    for (size_t start = 1; start + 2 <= length && length <= LONGEST_WORD; start++) {
        Meaning trial = *meaning;
        const size_t rest = length - start;
        if ((rest >= 5 || is_listed(word + start, rest, "db dbm pwr time")) &&
            is_one_of(word[start], "dDpPtT") && add_glued(word + start, rest, &trial) &&
            (trial.kinds & ~meaning->kinds & TELLING)) {
            *meaning = trial;
            return;
        }
    }
}

/* The first part of "TimeUI" or "AvgPathGains". The B of dB starts no new word. */
static size_t camel_length(const char *word, size_t length) {
    for (size_t i = 1; i < length; i++) {
        const bool follows_lower = islower((unsigned char)word[i - 1]);
        const bool leads_lower = i + 1 < length && islower((unsigned char)word[i + 1]);
        if (starts_with(word + i, "dB"))
            return i;
        if (isupper((unsigned char)word[i]) && (follows_lower || leads_lower) &&
            !starts_with(word + i - 1, "dB"))
            return i;
    }
    return length;
}

static void add_letters(const char *word, size_t length, bool is_first, Meaning *meaning) {
    for (; length > 0; is_first = false) {
        size_t taken = length;
        bool is_known = add_glued(word, length, meaning) || add_abbreviation(word, length, meaning);
        if (!is_known) {
            taken = camel_length(word, length);
            is_known = (taken < length && add_glued(word, taken, meaning)) ||
                       (is_first && taken == 1 && add_first_letter(*word, meaning));
        }
        if (!is_known)
            add_ending(word, taken, meaning);
        meaning->known += is_known;
        meaning->unknown += !is_known && taken > 1;
        word += taken;
        length -= taken;
    }
}

size_t letters_at(const char *text) {
    size_t length = 0;
    while (is_letter(text[length]))
        length++;
    return length;
}

static bool has(const Meaning *meaning, uint32_t kinds) {
    return (meaning->kinds & kinds) != 0;
}

static void replace(Meaning *meaning, uint32_t words, uint32_t phrase) {
    meaning->kinds = (meaning->kinds & ~words) | phrase;
}

/* Whether the name has these two words next to each other, in any letter case. */
static bool has_phrase(const char *name, const char *first, const char *second) {
    const size_t length = strlen(first);
    for (; *name != '\0'; name++)
        if (tolower((unsigned char)*name) == *first && strncasecmp(name, first, length) == 0 &&
            strncasecmp(name + length + is_one_of(name[length], " _-"), second, strlen(second)) ==
                0)
            return true;
    return false;
}

/* Phrases that say how far apart the samples are. */
static void join_spacing(const char *name, Meaning *meaning) {
    const bool is_ratio =
        has(meaning, PART_PER) || strchr(name, '/') != NULL || has_phrase(name, "samples", "a ");
    const char *per_second = strstr(name, "S/s");
    if (per_second != NULL) {
        meaning->kinds |= MEANS_SAMPLE_RATE;
        meaning->hertz = per_second > name && is_one_of(per_second[-1], "kKMGT")
                             ? unit_size(per_second - 1, 2, "s", LARGE)
                             : 1.0;
    } else if (strcasecmp(name, "f_s") == 0 || has_phrase(name, "f_s", "=")) {
        replace(meaning, MEANS_FREQUENCY, MEANS_SAMPLE_RATE);
    } else if (strcmp(name, "T_s") == 0 || has_phrase(name, "t_s", "=")) {
        replace(meaning, MEANS_TIME, MEANS_SAMPLE_INTERVAL);
        meaning->seconds = 0.0;
    } else if ((has(meaning, MEANS_SAMPLES) || contains(name, "points")) && is_ratio &&
               (has(meaning, MEANS_SYMBOLS) || contains(name, "bit"))) {
        replace(meaning, MEANS_SAMPLES | MEANS_SYMBOLS, MEANS_OVERSAMPLING);
    } else if (has(meaning, MEANS_SAMPLES) &&
               (has(meaning, PART_RATE | MEANS_FREQUENCY) || contains(name, "samples/s") ||
                has_phrase(name, "per", "sec"))) {
        replace(meaning, MEANS_SAMPLES | MEANS_FREQUENCY, MEANS_SAMPLE_RATE);
    } else if (has(meaning, MEANS_SYMBOLS) && has(meaning, PART_RATE)) {
        replace(meaning, MEANS_SYMBOLS, MEANS_SYMBOL_RATE);
    } else if ((has(meaning, MEANS_SAMPLES | MEANS_TIME | PART_TAP) &&
                has(meaning, PART_SPACING)) ||
               has_phrase(name, "per", "sample") || contains(name, "s/sample") ||
               has_phrase(name, "x", "incr") || has_phrase(name, "horizontal", "interval")) {
        replace(meaning, MEANS_SAMPLES, MEANS_SAMPLE_INTERVAL);
    } else if (has_phrase(name, "time", "step") || has_phrase(name, "t_", "step")) {
        replace(meaning, MEANS_STEP, MEANS_SAMPLE_INTERVAL);
    }
    if (has(meaning, MEANS_SAMPLE_RATE))
        meaning->seconds = 0.0; /* the s of GSa/s */
}

static void join_phrases(const char *name, Meaning *meaning) {
    if (has_phrase(name, "unit", "interval"))
        replace(meaning, PART_SPACING, MEANS_SYMBOLS);
    if (has(meaning, MEANS_TIME | MEANS_DELAY) &&
        (strstr(name, "/T") || strstr(name, "(T)") || strstr(name, "[T]") ||
         contains(name, "u.i.") || mentions(name, "bit bits")))
        meaning->kinds |= MEANS_SYMBOLS;
    if (has(meaning, MEANS_PHASE) && (has(meaning, MEANS_SYMBOLS) || meaning->seconds > 0.0) &&
        !has(meaning, MEANS_DEGREES | MEANS_RADIANS))
        replace(meaning, MEANS_PHASE, MEANS_TIME); /* a sampling phase */
    if (has(meaning, MEANS_PHASE) && mentions(name, "min max minimum maximum mixed zero"))
        replace(meaning, MEANS_PHASE, 0);
    if (has(meaning, MEANS_PHASE) &&
        !has(meaning, MEANS_DEGREES | MEANS_RADIANS | MEANS_MAGNITUDE) &&
        (contains(name, "in-phase") || strncasecmp(name, "in phase", 8) == 0 ||
         strncasecmp(name, "in_phase", 8) == 0))
        replace(meaning, MEANS_PHASE, MEANS_REAL);
    if (has_phrase(name, "unit", "power") || has_phrase(name, "unit", "energy") ||
        has_phrase(name, "power", "normal") || has_phrase(name, "energy", "normal") ||
        has_phrase(name, "normalised", "to") || has_phrase(name, "normalized", "to"))
        replace(meaning, MEANS_POWER, 0);
    if (has_phrase(name, "linear", "phase"))
        replace(meaning, MEANS_LINEAR | MEANS_PHASE, 0);
    if (meaning->watts > 0.0 && (meaning->watts < 1.0 || strpbrk(name, "([/") != NULL) &&
        !is_one_of(*name, "w"))
        meaning->kinds |= MEANS_POWER;
    join_spacing(name, meaning);
    if (has(meaning, PART_TAP) && !has(meaning, ~(uint32_t)PARTS))
        meaning->kinds |= MEANS_VALUES;
    meaning->kinds &= ~(uint32_t)PARTS;
}

/* Passes over a number and its unit. After "time" they are the axis's unit, as in "t (1e-9 s)". */
static const char *skip_quantity(const char *cursor, Meaning *meaning) {
    const char *start = cursor;
    double value = 0.0;
    if (number_scan(&cursor, cursor + strlen(cursor), false, &value) != NUMBER_OK)
        return start + 1;
    const char *unit = cursor + is_one_of(*cursor, " -");
    const size_t length = letters_at(unit);
    Meaning own = {0};
    if (length == 0 || !(is_listed(unit, length, "db dbm ui") || add_unit(unit, length, &own)))
        return cursor;
    if (has(meaning, MEANS_TIME | MEANS_DELAY) && meaning->seconds == 0.0 &&
        is_one_of(start[-1], "([*/"))
        meaning->seconds = value * own.seconds;
    return unit + length + (starts_with(unit + length, "/s") ? 2 : 0);
}

static void add_symbols(const char *name, Meaning *meaning) {
    if (strchr(name, '%') != NULL)
        meaning->kinds |= MEANS_PERCENT;
    if (strstr(name, "^2") || strstr(name, "**2") || contains(name, "abs2") ||
        strstr(name, "\xc2\xb2"))
        meaning->kinds |= MEANS_POWER;
    if (has_phrase(name, "log", "mag") || contains(name, "d.b.") || contains(name, " d b") ||
        contains(name, "(d b") || contains(name, "_d_b") || has_phrase(name, "0", "log") ||
        has_phrase(name, "0*", "log"))
        meaning->kinds |= MEANS_DECIBELS;
    /* In a name such as h_np, np is NumPy. */
    meaning->is_nepers =
        contains(name, "neper") || contains(name, "(np)") || contains(name, "[np]") ||
        (mentions(name, "np") && (has(meaning, MEANS_LOSS) || strstr(name, "_Np") != NULL));
    if (name[0] == '|')
        meaning->kinds |= MEANS_MAGNITUDE;
}

Meaning name_meaning(const char *name) {
    Meaning meaning = {0};
    bool is_first = true;
    for (const char *word = name; *word != '\0';) {
        const size_t length = letters_at(word);
        if (length > 0) {
            /* The s of "cable's" and of "S21" is no second. */
            if (length > 1 || !(is_digit(word[1]) || (word > name && word[-1] == '\'')))
                add_letters(word, length, is_first, &meaning);
            is_first = false;
            word += length;
        } else if (is_digit(*word) && (word == name || is_one_of(word[-1], " \t([*/=:@~-"))) {
            word = skip_quantity(word, &meaning);
        } else {
            word++;
        }
    }
    if (!is_first) {
        add_symbols(name, &meaning);
        join_phrases(name, &meaning);
    }
    return meaning;
}

bool name_means(const char *name, uint32_t kinds) {
    return (name_meaning(name).kinds & kinds) != 0;
}

bool name_is_flag(const char *name, bool is_boolean) {
    const bool has_prefix = is_word_in(name, strnlen(name, 2), "is in");
    const Meaning meaning = name_meaning(has_prefix ? name + 2 : name);
    return (has_prefix || is_boolean) && meaning.unknown == 0 &&
           has(&meaning, MEANS_DECIBELS | MEANS_POWER | MEANS_LINEAR);
}
