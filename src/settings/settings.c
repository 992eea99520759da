#include "src/settings/settings.h"

#include "src/util/memory.h"

#include <stdlib.h>

static void finish_settings(void *object) {
    Settings *settings = object;
    free(settings->title);
    free(settings->puncture);
    shared_release(settings->samples);
    shared_release(settings->taps);
    shared_release(settings->through);
    shared_release(settings->powers);
    shared_release(settings->matrix);
}

Settings *settings_copy(const Settings *settings) {
    Settings *copy = shared_new(sizeof *copy, finish_settings);
    *copy = *settings;
    copy->title = copy_string(settings->title != NULL ? settings->title : "");
    copy->puncture = settings->puncture != NULL ? copy_string(settings->puncture) : NULL;
    shared_retain(copy->samples);
    shared_retain(copy->taps);
    shared_retain(copy->through);
    shared_retain(copy->powers);
    shared_retain(copy->matrix);
    return copy;
}
