/* The command that starts a lesson and moves through it. */
#include "src/session/handlers.h"
#include "ui/app/handlers.h"
#include "ui/app/lesson.h"

#include <string.h>

static void offer_lessons(Lab *lab) {
    Listing listing = library_list(SHELF_LESSONS);
    menu_open(&lab->menu, "Lessons");
    for (size_t i = 0; i < listing.count; i++) {
        const char *name = listing.items[i].name;
        menu_add(&lab->menu, name, lesson_describe(name, view_names().text).text,
                 label("lesson \"%s\"", name).text);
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
        session_say(lab->session, "the lesson is over; its settings stay");
        return true;
    }
    word = names_match(word, "next") ? "+1" : names_match(word, "back") ? "-1" : word;
    if (!command_parse_choice(word, "step", 1, lab->lesson->count, &step, problem))
        return false;
    lesson_go_to(lab, step);
    return true;
}

bool run_lesson(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    if (*arguments == '\0') {
        offer_lessons(lab);
        return true;
    }
    if (is_word_in(arguments, strlen(arguments), "next back stop") ||
        arguments[strspn(arguments, "0123456789")] == '\0')
        return move(lab, arguments, problem);
    const Lesson *lesson =
        lesson_load(unquoted(arguments), view_names().text, session->settings, problem);
    if (lesson != NULL)
        lesson_begin(lab, lesson);
    return lesson != NULL;
}

void complete_lesson(const Session *session, Completion *completion) {
    if (((const Lab *)session->frontend)->lesson != NULL)
        completion_offer_words(completion, "next back stop");
    completion_offer_shelf(completion, SHELF_LESSONS);
}
