#include "src/util/paths.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *absolute_from_environment(const char *variable) {
    const char *value = getenv(variable);
    return value != NULL && value[0] == '/' ? value : NULL;
}

char *path_expand(const char *path) {
    const char *home = absolute_from_environment("HOME");
    Text expanded = {0};
    if (home != NULL && starts_with(path, "~/"))
        text_printf(&expanded, "%s%s", home, path + 1);
    else
        text_add(&expanded, path);
    return text_take(&expanded);
}

Label path_abbreviate(const char *path) {
    enum { LONGEST_SHOWN_PATH = 200 };
    const char *home = absolute_from_environment("HOME");
    if (home != NULL && starts_with(path, home) && path[strlen(home)] == '/')
        return label("~%s", shortened(path + strlen(home), LONGEST_SHOWN_PATH).text);
    return shortened(path, LONGEST_SHOWN_PATH);
}

const char *path_base(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

/* A home that does not exist is not ours to create. */
static char *path_in(const char *variable, const char *under_home, const char *name) {
    const char *base = absolute_from_environment(variable);
    const char *home = absolute_from_environment("HOME");
    Text path = {0};
    if (base != NULL)
        text_printf(&path, "%s/isilab/%s", base, name);
    else if (home != NULL && access(home, F_OK) == 0)
        text_printf(&path, "%s/%s/isilab/%s", home, under_home, name);
    return path.data;
}

char *path_in_config(const char *name) {
    return path_in("XDG_CONFIG_HOME", ".config", name);
}

char *path_in_state(const char *name) {
    return path_in("XDG_STATE_HOME", ".local/state", name);
}
