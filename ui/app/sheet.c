/* Every setting with its value, by topic, and a line on the chosen one. */
#include "src/settings/noise.h"
#include "src/settings/settings.h"
#include "src/settings/value.h"
#include "ui/app/screen.h"

#include <string.h>

enum { NAME_WIDTH = 15, COLUMN_WIDTH = 37, HELP_ROWS = 2 };

typedef struct {
    const char *heading;
    const Setting *setting;
} Line;

static void draw_line(const Lab *lab, Page *page, Rect rect, Line line) {
    if (line.setting == NULL) {
        page_text(page, rect.x + 1, rect.y, INK_1 | STYLE_BOLD, line.heading);
        return;
    }
    const Settings *settings = lab->session->settings;
    const char *idle = setting_unused_reason(line.setting, settings);
    const bool is_chosen = line.setting == lab->sheet;
    const NumberList *list =
        line.setting->kind == KIND_LIST ? value_list(settings, line.setting) : NULL;
    const Label value = list != NULL && is_crosstalk_setting(line.setting)
                            ? counted(settings->crosstalk->count, "aggressor")
                        : list != NULL ? counted(list->count, line.setting->unit)
                        : line.setting == setting_named("snr")
                            ? label("%g dB", settings->snr_db)
                            : value_shown(settings, line.setting);
    page_text(page, rect.x, rect.y, STYLE_BOLD, is_chosen ? ">" : "");
    page_text(page, rect.x + 2, rect.y, idle != NULL ? INK_FAINT : INK_PLAIN, line.setting->name);
    const Style style = (idle != NULL                               ? INK_FAINT
                         : value_is_default(settings, line.setting) ? STYLE_BOLD
                                                                    : INK_2 | STYLE_BOLD) |
                        (is_chosen ? STYLE_REVERSE : 0);
    const int x = rect.x + 2 + NAME_WIDTH;
    const int end = page_text_within(page, x, rect.y, rect.x + rect.width - x, style,
                                     value.text[0] != '\0' ? value.text : "none");
    const int note = max_int(end + 1, x + 8);
    if (idle != NULL)
        page_text(page, note, rect.y, INK_FAINT,
                  page_text_width(page, idle) <= rect.x + rect.width - note ? idle
                  : note + 3 <= rect.x + rect.width                         ? "n/a"
                                                                            : "");
    page_hotspot(page, rect,
                 label("%s %s", is_chosen ? "edit" : "settings", line.setting->name).text);
}

/* A group that would be torn starts a new column, if it then fits. Returns the lines' number. */
static size_t lay_out(size_t rows, Line *lines) {
    size_t count = 0;
    for (size_t group = 0; setting_group(group) != NULL; group++) {
        size_t size = 1;
        while (setting_in_group(group, size - 1) != NULL)
            size++;
        while (count % rows != 0 && count % rows + size > rows && size <= rows)
            lines[count++] = (Line){"", NULL};
        lines[count++] = (Line){setting_group(group), NULL};
        for (size_t i = 0; i + 1 < size; i++)
            lines[count++] = (Line){NULL, setting_in_group(group, i)};
    }
    return count;
}

void sheet_draw(const Lab *lab, Page *page, Rect box) {
    const Setting *chosen = lab->sheet;
    if (chosen == NULL)
        return;
    const Rect inside = {box.x + 1, box.y + 1, box.width - 2, box.height - 3 - HELP_ROWS};
    const size_t rows = (size_t)max_int(inside.height, 1);
    Line lines[3 * MAX_SETTINGS];
    const size_t count = lay_out(rows, lines);
    const size_t needed = (count + rows - 1) / rows;
    const size_t columns = (size_t)max_int(min_int(inside.width / COLUMN_WIDTH, (int)needed), 1);
    size_t first = 0;
    for (size_t i = 0; i < count; i++)
        first = lines[i].setting == chosen && i / rows >= columns ? i / rows + 1 - columns : first;

    page_clear(page, box);
    page_box(page, box, INK_FAINT);
    page_caption(page, box.x + 2, box.y, STYLE_BOLD, "Settings");
    if (first + columns < needed || first > 0)
        page_caption(
            page, box.x + box.width - 14, box.y, INK_PLAIN,
            label("%s more %s", first > 0 ? "<" : " ", first + columns < needed ? ">" : " ").text);
    for (size_t i = first * rows; i < count && i < (first + columns) * rows; i++) {
        const Rect column = rect_column(inside, (int)(i / rows - first), (int)columns);
        draw_line(lab, page, (Rect){column.x, column.y + (int)(i % rows), column.width, 1},
                  lines[i]);
    }
    const char *idle = setting_unused_reason(chosen, lab->session->settings);
    const int y = box.y + box.height - 1 - HELP_ROWS;
    page_label(page, inside.x + 1, y, inside.width - 1, STYLE_BOLD,
               label("%s: %s", chosen->name, chosen->help).text);
    page_label(page, inside.x + 1, y + 1, inside.width - 1, idle != NULL ? INK_2 : INK_PLAIN,
               idle != NULL ? label("Does not apply: %s (%s)", idle, value_range(chosen).text).text
                            : value_range(chosen).text);
}

static bool run_settings(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    if (*arguments == '\0') {
        lab->sheet = lab->sheet != NULL   ? NULL
                     : lab->focus != NULL ? lab->focus
                                          : setting_named("snr");
        return true;
    }
    const Setting *setting = setting_find(arguments, problem);
    lab->sheet = setting != NULL ? setting : lab->sheet;
    return setting != NULL;
}

const Command SETTINGS_COMMAND = {.name = "settings",
                                  .usage = "[KEY]",
                                  .help = "open the sheet of all settings",
                                  .topic = TOPIC_CHANGE,
                                  .run = run_settings,
                                  .complete = complete_setting_name};

static bool run_sheet(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    const Setting *all[MAX_SETTINGS];
    size_t count = 0;
    size_t place = 0;
    if (strcmp(arguments, "close") == 0) {
        lab->sheet = NULL;
        return true;
    }
    for (size_t group = 0; setting_group(group) != NULL; group++)
        for (size_t i = 0; (all[count] = setting_in_group(group, i)) != NULL; i++, count++)
            place = all[count] == lab->sheet ? count : place;
    if (!command_parse_choice(arguments, "row", 1, count, &place, problem))
        return false;
    lab->sheet = all[place];
    return true;
}

const Command SHEET_COMMAND = {.name = "sheet", .usage = "MOVE", .run = run_sheet};
