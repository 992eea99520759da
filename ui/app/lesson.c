#include "ui/app/screen.h"

#include "src/session/session.h"
#include "src/util/memory.h"
#include "ui/views/views.h"

#include <string.h>

/* Room for this many lines is kept even under a short caption, so that the plots hold still. */
enum { USUAL_CAPTION_ROWS = 2, MOST_CAPTION_ROWS = 6, WIDEST_CAPTION = 110, AIRY_HEIGHT = 32 };

static void drop_lesson_pin(Lab *lab) {
    for (size_t i = lab->session->pin_count; i-- > 0;)
        if (lab->lesson != NULL && lab->lesson_step > 0 &&
            lab->session->pins[i].settings ==
                lab->lesson->steps[lab->lesson->steps[lab->lesson_step].pinned_step].settings)
            pin_remove(lab->session, i);
}

void lesson_go_to(Lab *lab, size_t step) {
    Session *session = lab->session;
    const LessonStep *next = &lab->lesson->steps[step];
    drop_lesson_pin(lab);
    lab->lesson_step = step;
    session_change(session, shared_retain(next->settings));
    session->layer = next->layer;
    session_show_message(session, next->remarks.text);
    lab_show(lab, view_named(next->view.text));
    lab_set_plot_options(lab, next->plot_options);
    lab->is_flipped = false;
    Problem problem = {.text = ""};
    if (next->study.text[0] != '\0' && !study_start(session, next->study.text, &problem))
        session_show_error(session, &problem);
    if (next->pin_name.text[0] != '\0' && step > 0)
        pin_add(session, lab->lesson->steps[next->pinned_step].settings, next->pin_name.text,
                &(Problem){.text = ""});
}

static void lesson_end(Lab *lab) {
    drop_lesson_pin(lab);
    shared_release(lab->lesson);
    lab->lesson = NULL;
    lab->lesson_step = 0;
}

void lesson_begin(Lab *lab, const Lesson *lesson) {
    lesson_end(lab);
    lab->lesson = lesson;
    lesson_go_to(lab, 0);
}

static int draw_button(Page *page, int right, int y, const char *key, const char *meaning) {
    const int x = right - (int)(strlen(key) + strlen(meaning)) - 3;
    page_clear(page, (Rect){x, y, right - x, 1});
    page_text(page, page_text(page, x, y, INK_1 | STYLE_BOLD, label(" %s ", key).text), y,
              INK_PLAIN, label("%s ", meaning).text);
    page_hotspot(page, (Rect){x, y, right - x, 1}, *key == 'b' ? "lesson back" : "lesson next");
    return x;
}

bool lesson_is_cramped(const Lab *lab, const Page *page) {
    return lab->lesson != NULL && page->height < AIRY_HEIGHT;
}

void lesson_draw(const Lab *lab, Page *page, Rect *body) {
    if (lab->lesson == NULL)
        return;
    const char *caption = lab->lesson->steps[lab->lesson_step].caption;
    Rect text = {body->x + 1, 0, min_int(body->width - 2, WIDEST_CAPTION),
                 min_int(MOST_CAPTION_ROWS, body->height / 3)};
    text.height =
        max_int(page_paragraph(page, text, INK_PLAIN, caption, false), USUAL_CAPTION_ROWS);
    const int air = !lesson_is_cramped(lab, page);
    body->height -= text.height + 1 + 2 * air;
    const int y = body->y + body->height + air;
    text.y = y + 1;
    for (int x = body->x; x < body->x + body->width; x++)
        page_put(page, x, y, U'\u2500', '-', INK_FAINT);
    int right = draw_button(page, body->x + body->width - 1, y, "n",
                            lab->lesson_step + 1 < lab->lesson->count ? "next" : "end");
    right = draw_button(page, right, y, "b", "back");
    const Label title =
        label("%zu/%zu %s", lab->lesson_step + 1, lab->lesson->count, lab->lesson->title.text);
    const int room = min_int(page_text_width(page, title.text), right - body->x - 4);
    page_clear(page, (Rect){body->x + 1, y, room + 2, 1});
    page_label(page, body->x + 2, y, room, INK_3 | STYLE_BOLD, title.text);
    page_paragraph(page, text, STYLE_BOLD, caption, true);
}

static void offer_lessons(Lab *lab) {
    static const char FIRST_LESSON[] = "why-isi-hurts";
    Listing listing = library_list(LIBRARY_LESSONS);
    menu_open(&lab->menu, "Lessons");
    for (size_t i = 0; i < listing.count; i++) {
        const char *name = listing.items[i].name;
        const bool is_first = strcmp(name, FIRST_LESSON) == 0;
        menu_add(&lab->menu, name,
                 label("%s%s", lesson_describe(name, view_names().text).text,
                       is_first ? " (start here)" : "")
                     .text,
                 label("lesson \"%s\"", name).text);
        if (is_first)
            menu_move(&lab->menu, i);
    }
    listing_free(&listing);
}

static bool move(Lab *lab, const char *word, Problem *problem) {
    size_t step = lab->lesson_step;
    if (lab->lesson == NULL)
        return reject(problem, "no lesson is running; 'lesson' lists them");
    if (names_match(word, "stop") ||
        (names_match(word, "next") && step + 1 == lab->lesson->count)) {
        lesson_end(lab);
        session_show_message(lab->session, "the lesson is over; its settings stay");
        return true;
    }
    word = names_match(word, "next") ? "+1" : names_match(word, "back") ? "-1" : word;
    if (!command_parse_choice(word, "step", 1, lab->lesson->count, &step, problem))
        return false;
    lesson_go_to(lab, step);
    return true;
}

static bool run_lesson(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    if (*arguments == '\0') {
        offer_lessons(lab);
        return true;
    }
    if (is_among(arguments, "next back stop") || arguments[strspn(arguments, "0123456789")] == '\0')
        return move(lab, arguments, problem);
    const Lesson *lesson =
        lesson_load(unquoted(arguments), view_names().text, session->settings, problem);
    if (lesson != NULL)
        lesson_begin(lab, lesson);
    return lesson != NULL;
}

static void complete_lesson(const Session *session, Completion *completion) {
    if (((const Lab *)session->frontend)->lesson != NULL)
        completion_offer_words(completion, "next back stop");
    completion_offer_library(completion, LIBRARY_LESSONS);
}

const Command LESSON_COMMAND = {.name = "lesson",
                                .usage = "[NAME]",
                                .help = "start a lesson; also next, back or stop",
                                .topic = TOPIC_LEARN,
                                .run = run_lesson,
                                .complete = complete_lesson};
