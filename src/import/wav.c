/* Impulse responses as sound files (WAV, and also AIFF and FLAC), through libsndfile. */
#include "src/import/formats.h"
#include "src/import/libraries.h"
#include "src/util/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HEADER_SIZE = 12, CHUNK_HEADER_SIZE = 8, MOST_SAMPLES = 16 << 20 };

static const char PACKAGE[] = "libsndfile; install the package libsndfile1, or libsndfile1-dev";

#if __has_include(<sndfile.h>)
#include <sndfile.h>

typedef union {
    void (*all[3])(void);
    struct {
        SNDFILE *(*open)(SF_VIRTUAL_IO *, int, SF_INFO *, void *);
        sf_count_t (*read)(SNDFILE *, double *, sf_count_t);
        const char *(*error)(SNDFILE *);
    };
} Sndfile;

/* The file is in memory already, since it may have come through a pipe. */
typedef struct {
    const char *bytes;
    sf_count_t length, position;
} Stream;

static sf_count_t stream_length(void *stream) {
    return ((const Stream *)stream)->length;
}

static sf_count_t stream_tell(void *stream) {
    return ((const Stream *)stream)->position;
}

static sf_count_t stream_seek(sf_count_t offset, int whence, void *argument) {
    Stream *stream = argument;
    const sf_count_t origin = whence == SEEK_SET   ? 0
                              : whence == SEEK_CUR ? stream->position
                                                   : stream->length;
    stream->position = offset < -origin                   ? 0
                       : offset > stream->length - origin ? stream->length
                                                          : origin + offset;
    return stream->position;
}

static sf_count_t stream_read(void *target, sf_count_t count, void *argument) {
    Stream *stream = argument;
    const sf_count_t start = stream->position;
    const sf_count_t taken = stream_seek(count > 0 ? count : 0, SEEK_CUR, stream) - start;
    memcpy(target, stream->bytes + start, (size_t)taken);
    return taken;
}

/* The one channel that matters, from 1, if the others are silent or copies of it; otherwise 0. */
static size_t only_channel(const double *samples, size_t frames, size_t channels) {
    size_t found = 0;
    for (size_t channel = 1; channel <= channels; channel++) {
        bool is_silent = true;
        bool is_copy = found > 0;
        for (size_t i = 0; i < frames; i++) {
            const double sample = samples[i * channels + channel - 1];
            is_silent &= sample == 0.0;
            is_copy = is_copy && sample == samples[i * channels + found - 1];
        }
        if (!is_silent && !is_copy && found > 0)
            return 0;
        found = is_silent || is_copy ? found : channel;
    }
    return found > 0 ? found : 1;
}

static NumberList *take_channel(const double *samples, const SF_INFO *info,
                                const ListOptions *options, Problem *problem) {
    const size_t frames = (size_t)info->frames;
    const size_t channels = (size_t)info->channels;
    const char *name = options->name != NULL ? options->name : "";
    const size_t channel = options->column > 0         ? options->column
                           : is_among(name, "left l")  ? 1
                           : is_among(name, "right r") ? 2
                           : *name == '\0'             ? only_channel(samples, frames, channels)
                                                       : SIZE_MAX;
    const bool is_pair = channel == 0 && channels == 2 && options->pair_columns;
    if (!is_pair && (channel == 0 || channel > channels)) {
        reject(problem, "it has %s; choose one by its number, as @FILE:1%s",
               counted(channels, "channel").text,
               channels == 2 ? ", or set signal to complex if they are I and Q" : "");
        return NULL;
    }
    NumberList *list = list_new(frames, is_pair);
    for (size_t i = 0; i < frames; i++) {
        list->real[i] = samples[i * channels + (is_pair ? 0 : channel - 1)];
        if (is_pair)
            list->imaginary[i] = samples[i * channels + 1];
        if (!isfinite(list->real[i]) || (is_pair && !isfinite(list->imaginary[i]))) {
            reject(problem, "sample %zu is not a finite number", i + 1);
            shared_release(list);
            return NULL;
        }
    }
    list->origin = is_pair ? label(" from the two channels of a sound file, as I and Q")
                   : channels > 1
                       ? label(" from channel %zu of a sound file with %zu", channel, channels)
                       : label(" from a sound file");
    if (frames > 1)
        list_set_interval(list, 1.0 / info->samplerate);
    return list;
}

static NumberList *read_with_sndfile(const void *request, Problem *problem) {
    static const char *const FILES[] = {"libsndfile.so.1", "libsndfile.1.dylib",
                                        "/opt/homebrew/lib/libsndfile.dylib", NULL};
    const Document *document = request;
    Sndfile sndfile = {{NULL}};
    if (!library_load(FILES, "sf_open_virtual sf_readf_double sf_strerror", sndfile.all, PACKAGE,
                      problem) ||
        sndfile.open == NULL)
        return NULL;
    SF_VIRTUAL_IO access = {stream_length, stream_seek, stream_read, NULL, stream_tell};
    Stream stream = {document->bytes, (sf_count_t)document->length, 0};
    SF_INFO info = {0};
    SNDFILE *file = sndfile.open(&access, SFM_READ, &info, &stream);
    if (file == NULL || info.frames <= 0 || info.frames > MOST_SAMPLES / info.channels) {
        reject(problem, "this sound file cannot be read: %s",
               file == NULL       ? sndfile.error(NULL)
               : info.frames <= 0 ? "it has no samples"
                                  : "it is too long");
        return NULL;
    }
    double *samples = allocate((size_t)(info.frames * info.channels), sizeof *samples);
    NumberList *list = NULL;
    if (sndfile.read(file, samples, info.frames) == info.frames)
        list = take_channel(samples, &info, &document->options, problem);
    else
        reject(problem, "the file is damaged or cut short");
    free(samples);
    return list;
}
#else
static NumberList *read_with_sndfile(const void *request, Problem *problem) {
    (void)request;
    system_failure(problem, "reading it needs %s, and then build isilab again", PACKAGE);
    return NULL;
}
#endif

static bool has_content(const Document *document) {
    const char *bytes = document->bytes;
    return document->length >= HEADER_SIZE && ((is_word_in(bytes, 4, "RIFF RIFX RF64 FORM") &&
                                                is_word_in(bytes + 8, 4, "WAVE AIFF AIFC")) ||
                                               starts_with(bytes, "fLaC"));
}

static bool has_name(const char *path) {
    return ends_with(path, ".wav");
}

/* libsndfile reads what there is of such a file without a word. A program that writes to a pipe
 * cannot know the size of its samples, and gives a vast one. */
static bool is_cut_short(const Document *document) {
    const bool is_big_endian =
        starts_with(document->bytes, "RIFX") || starts_with(document->bytes, "FORM");
    for (size_t at = HEADER_SIZE; at + CHUNK_HEADER_SIZE <= document->length;) {
        const char *chunk = document->bytes + at;
        const size_t size = uint32_at(chunk + 4, is_big_endian);
        at += CHUNK_HEADER_SIZE + size;
        if (is_word_in(chunk, 4, "data SSND"))
            return at > document->length && size < INT32_MAX / 2;
        at += size % 2;
    }
    return false;
}

static NumberList *read_sound(const Document *document, Problem *problem) {
    if (!is_cut_short(document))
        return read_isolated(read_with_sndfile, document, problem);
    reject(problem, "the file is cut short");
    return NULL;
}

const Format WAV_FORMAT = {true, has_content, has_name, read_sound};
