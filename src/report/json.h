/* Writes JSON into a Text, one member at a time. Pass a null key for an element of an array, and
 * for the outermost value. */
#ifndef ISILAB_SRC_REPORT_JSON_H
#define ISILAB_SRC_REPORT_JSON_H

#include "src/util/text.h"

/* Set `text` and zero the rest. The outer levels get a line for each member. */
typedef struct {
    Text *text;
    unsigned depth;
    unsigned inline_from; /* the depth from which members share a line; 0 while none do */
    bool has_member;
} Json;

typedef enum { JSON_LINES, JSON_INLINE } JsonLayout;

/* `bracket` is one of { [ to open and } ] to close. */
void json_open(Json *json, const char *key, char bracket, JsonLayout layout);
void json_close(Json *json, char bracket);

/* NaN, an infinity and a null string are written as null. */
void json_number(Json *json, const char *key, double value);
void json_string(Json *json, const char *key, const char *value);

/* Text that is already JSON, such as true or a 64-bit integer. */
void json_literal(Json *json, const char *key, const char *literal);

#endif
