/* The settings that the arrow keys reach. */
#include "src/settings/noise.h"
#include "src/settings/taps.h"
#include "src/settings/value.h"
#include "src/simulation/result.h"
#include "src/util/memory.h"
#include "src/util/number.h"
#include "ui/app/screen.h"
#include "ui/terminal/prompt.h"
#include "ui/views/views.h"

#include <math.h>
#include <string.h>

enum { FIELD_GAP = 3, MOST_ROWS = 4, WIDEST_FIELD = 38, ROOMY_WIDTH = 110 };
enum { MOST_AGGRESSOR_TAPS = 4 }; /* that are listed */

static const char ALWAYS[] = "snr layers allocation filter-length";
static const char IF_ROOM[] = "delay symbols seed";

static void format_list(const NumberList *list, int room, Text *text) {
    const Label count = label("... (%zu)", list->count);
    for (size_t i = 0; i < list->count; i++) {
        const Label value = list->imaginary != NULL && list->imaginary[i] != 0.0
                                ? label("%.3g%+.3gj", list->real[i], list->imaginary[i])
                                : label("%.4g", list->real[i]);
        const size_t after = i + 1 < list->count ? strlen(count.text) + 1 : 0;
        const bool fits = (int)(text->length + 1 + strlen(value.text) + after) <= room;
        text_join(text, " ", fits ? value.text : count.text);
        if (!fits)
            break;
    }
}

static const char *source_of(const Settings *settings) {
    const NumberList *samples = settings->samples;
    if (samples->form == FORM_PROFILE && settings->fading != FADING_OFF)
        return " that fade, from a delay profile";
    return samples->form == FORM_NETWORK      ? " from S-parameters"
           : samples->form == FORM_PROFILE    ? " drawn from a delay profile"
           : samples->form == FORM_ECHOES     ? " from a list of echoes"
           : samples->form != FORM_LIST       ? " from a sampled response"
           : samples->provenance == FROM_FILE ? " from a file"
                                              : " in all";
}

/* Their number and source, and then as much of the rest as there is room for. */
static void describe_measured_taps(const Settings *settings, int room, Text *text) {
    const double loss_db = taps_nyquist_loss_db(settings);
    const Label loss = isnan(loss_db)
                           ? label("%s", "")
                           : label(", loss %s dB at %s", number_fixed(loss_db, 1).text,
                                   number_with_unit(settings->symbol_rate / 2.0, 4, "Hz").text);
    const Label main_tap = label(", main tap h(%zu)", taps_main_index(settings->taps));
    const char *const parts[] = {source_of(settings), loss.text, main_tap.text};
    text_printf(text, "%zu", settings->taps->count);
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if ((int)(text->length + strlen(parts[i])) <= room)
            text_add(text, parts[i]);
}

static void format_field(const Settings *settings, const Setting *setting, int room, Text *text) {
    const NumberList *list = setting->kind == KIND_LIST ? value_list(settings, setting) : NULL;
    if (setting == setting_named("taps") && taps_are_measured(settings))
        describe_measured_taps(settings, room, text);
    else if (list != NULL && is_crosstalk_setting(setting) &&
             (list->count > MOST_AGGRESSOR_TAPS || settings->crosstalk->count > 1))
        text_add(text, crosstalk_describe(settings).text);
    else if (list != NULL)
        format_list(list, room, text);
    else if (setting == setting_named("snr"))
        text_printf(
            text, round(settings->snr_db * 10.0) == settings->snr_db * 10.0 ? "%.1f dB" : "%.6g dB",
            settings->snr_db);
    else if (setting == setting_named("symbols"))
        text_add(text, number_abbreviated((double)settings->symbols).text);
    else
        text_add(text, value_shown(settings, setting).text);
}

static void draw_field(Lab *lab, Page *page, Rect rect, const Setting *setting, const char *value) {
    const bool has_focus = lab->focus == setting;
    page_text(page, rect.x - 1, rect.y, STYLE_BOLD, has_focus ? ">" : "");
    const int x =
        page_text(page, rect.x, rect.y, has_focus ? STYLE_BOLD : INK_FAINT, setting->name) + 1;
    page_text_within(page, x, rect.y, rect.x + rect.width - x,
                     STYLE_BOLD | (has_focus ? STYLE_REVERSE : 0), value);
    page_hotspot(page, rect, label("%s %s", has_focus ? "edit" : "focus", setting->name).text);
    lab->fields[lab->field_count++] = setting;
}

/* It keeps its room while the result is awaited, so that the other fields hold still. */
static int draw_ebn0(const Lab *lab, Page *page, int x, int y) {
    const Result *result = session_result(lab->session);
    const Label value = number_fixed(result != NULL ? coded_ebn0_db(result) : (double)NAN, 1);
    page_text(page, x, y, INK_PLAIN, label("(Eb/N0 %s)", value.text).text);
    return x + (int)strlen("(Eb/N0 -10.0)");
}

/* A setting away from its default is always in sight, since it changes what the plots mean. */
static bool is_needed(const Lab *lab, const Setting *setting) {
    if (setting == lab->focus ||
        (lab->view->fields != NULL && is_among(setting->name, lab->view->fields)))
        return true;
    if (is_among(setting->name, "draw") && lab->session->settings->samples->form == FORM_PROFILE)
        return true;
    return !is_among(setting->name, "title") && !(setting->flags & SETTING_LOCAL) &&
           !value_is_default(lab->session->settings, setting);
}

/* In a small window, a lesson leaves out the fields of effort to give the plots a row. */
static bool gives_way(const Lab *lab, const Page *page, const Setting *setting) {
    return lesson_is_cramped(lab, page) && setting != lab->focus &&
           (is_among(setting->name, "symbols frames") ||
            (is_among(setting->name, "filter-length") &&
             value_is_default(lab->session->settings, setting)));
}

/* Puts the field at *place, or on the next row if it must be shown and does not fit. */
static void place_field(Lab *lab, Page *page, Rect *place, const Setting *setting, int room,
                        bool may_wrap) {
    const int right = page->width - 1;
    const int name_width = (int)strlen(setting->name) + 1;
    Text value = {0};
    format_field(lab->session->settings, setting, room - name_width, &value);
    place->width = min_int(name_width + page_text_width(page, text_string(&value)), room);
    if (may_wrap && place->x + place->width > right)
        *place = (Rect){2, place->y + 1, place->width, 1};
    if (place->x + place->width <= right) {
        draw_field(lab, page, *place, setting, text_string(&value));
        place->x += place->width + FIELD_GAP;
        if (setting == setting_named("snr") && lab->session->settings->code != CODE_IDEAL)
            place->x = draw_ebn0(lab, page, place->x - FIELD_GAP + 1, place->y) + FIELD_GAP - 1;
    }
    text_free(&value);
}

int fields_draw(Lab *lab, Page *page, int y) {
    Rect place = {2, y, 0, 1};
    lab->field_count = 0;
    place_field(lab, page, &place, setting_named("taps"), page->width - 3, false);
    place = (Rect){2, y + 1, 0, 1};
    for (size_t i = 0; setting_at(i) != NULL; i++)
        if (is_among(setting_at(i)->name, ALWAYS) && !gives_way(lab, page, setting_at(i)))
            place_field(lab, page, &place, setting_at(i), WIDEST_FIELD, true);
    for (size_t i = 0; setting_at(i) != NULL; i++) {
        const Setting *setting = setting_at(i);
        if (is_among(setting->name, ALWAYS) || is_among(setting->name, "taps") ||
            gives_way(lab, page, setting))
            continue;
        const bool needed = is_needed(lab, setting);
        if (needed ||
            (is_among(setting->name, IF_ROOM) && page->width >= ROOMY_WIDTH && lab->lesson == NULL))
            place_field(lab, page, &place, setting, WIDEST_FIELD,
                        needed && place.y + 1 < y + MOST_ROWS);
    }
    return place.y - y + 1;
}

/* Tab also stops at the view's body, which has the place after the last field. */
static bool run_focus(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    const bool is_tab = is_word_in(arguments, strlen(arguments), "next previous");
    const bool forwards = *arguments == 'n' || *arguments == '+';
    if (!is_tab && !is_one_of(*arguments, "+-")) {
        const Setting *setting = setting_find(arguments, problem);
        lab->focus = setting != NULL ? setting : lab->focus;
        return setting != NULL;
    }
    const size_t places = lab->field_count + (is_tab && lab->body_keys != NULL);
    size_t place = 0;
    while (place < lab->field_count && lab->fields[place] != lab->focus)
        place++;
    if (places > 0) {
        place = (place + (forwards ? 1 : places - 1)) % places;
        lab->focus = place < lab->field_count ? lab->fields[place] : NULL;
    }
    return true;
}

const Command FOCUS_COMMAND = {.name = "focus", .usage = "FIELD", .run = run_focus};

static bool run_adjust(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    const Setting *setting = lab->sheet != NULL ? lab->sheet : lab->focus;
    if (setting == NULL)
        return reject(problem, "no setting is chosen; press Tab to choose one");
    if (setting != setting_named("taps"))
        return command_call(session, "nudge", label("%s %s", setting->name, arguments).text,
                            problem);
    if (lab->body_keys == TAP_KEYS && lab->sheet == NULL)
        lab->focus = NULL;
    else
        lab_show(lab, &CHANNEL_VIEW);
    return true;
}

const Command ADJUST_COMMAND = {.name = "adjust", .usage = "STEPS", .run = run_adjust};

static bool run_pick(Session *session, char *arguments, Problem *problem) {
    ((Lab *)session->frontend)->focus = NULL;
    return command_call(session, "tap", arguments, problem);
}

const Command PICK_COMMAND = {.name = "pick", .usage = "TAP", .run = run_pick};

static bool run_edit(Session *session, char *arguments, Problem *problem) {
    const Lab *lab = session->frontend;
    if (strcmp(arguments, "tap") == 0) {
        prompt_open(
            session, label("tap %zu = ", session->tap).text, label("h(%zu) = ", session->tap).text,
            label("now %s", list_value_exact(session->settings->taps, session->tap).text).text);
        return true;
    }
    const Setting *chosen = lab->sheet != NULL ? lab->sheet : lab->focus;
    const Setting *setting =
        *arguments != '\0' || chosen == NULL ? setting_find(arguments, problem) : chosen;
    if (setting == NULL)
        return false;
    const Label prefix = label("%s ", setting->name);
    const Label hint = setting->kind == KIND_LIST
                           ? label("numbers, or @FILE%s; Tab brings the present ones",
                                   setting->flags & SETTING_NONE ? ", or none" : "")
                           : value_range(setting);
    prompt_open(session, prefix.text, label("%s: ", setting->name).text, hint.text);
    return true;
}

const Command EDIT_COMMAND = {.name = "edit", .usage = "[FIELD]", .run = run_edit};
