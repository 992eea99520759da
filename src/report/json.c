#include "src/report/json.h"

#include "src/util/number.h"
#include "src/util/utf8.h"

#include <math.h>

static void add_quoted(Text *text, const char *string) {
    text_add(text, "\"");
    while (*string != '\0') {
        const uint32_t character = utf8_next(&string);
        if (character == '"' || character == '\\')
            text_add(text, "\\");
        if (utf8_is_printable(character))
            text_add_character(text, character);
        else
            text_printf(text, "\\u%04x", character <= 0xffff ? (unsigned)character : 0xfffdU);
    }
    text_add(text, "\"");
}

static void start_member(Json *json, const char *key) {
    if (json->inline_from > 0)
        text_add(json->text, json->has_member ? ", " : "");
    else if (json->depth > 0)
        text_printf(json->text, "%s\n%*s", json->has_member ? "," : "", 2 * (int)json->depth, "");
    if (key != NULL) {
        add_quoted(json->text, key);
        text_add(json->text, ": ");
    }
    json->has_member = true;
}

void json_open(Json *json, const char *key, char bracket, JsonLayout layout) {
    start_member(json, key);
    text_add_span(json->text, &bracket, 1);
    json->depth++;
    json->has_member = false;
    if (layout == JSON_INLINE && json->inline_from == 0)
        json->inline_from = json->depth;
}

void json_close(Json *json, char bracket) {
    if (json->inline_from == 0 && json->has_member)
        text_printf(json->text, "\n%*s", 2 * ((int)json->depth - 1), "");
    if (json->inline_from == json->depth)
        json->inline_from = 0;
    json->depth--;
    json->has_member = true;
    text_printf(json->text, "%c%s", bracket, json->depth == 0 ? "\n" : "");
}

void json_literal(Json *json, const char *key, const char *literal) {
    start_member(json, key);
    text_add(json->text, literal);
}

void json_number(Json *json, const char *key, double value) {
    json_literal(json, key, isfinite(value) ? number_exact(value).text : "null");
}

void json_string(Json *json, const char *key, const char *value) {
    start_member(json, key);
    if (value != NULL)
        add_quoted(json->text, value);
    else
        text_add(json->text, "null");
}
