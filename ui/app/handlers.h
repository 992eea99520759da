/* The functions behind the rows of the table of commands that need a screen. */
#ifndef ISILAB_UI_APP_HANDLERS_H
#define ISILAB_UI_APP_HANDLERS_H

#include "ui/views/views.h"

/* menus.c */
bool run_view(Session *session, char *arguments, Problem *problem);
void complete_view(const Session *session, Completion *completion);
bool run_presets(Session *session, char *arguments, Problem *problem);
bool run_help(Session *session, char *arguments, Problem *problem);
void complete_help(const Session *session, Completion *completion);
bool run_menu(Session *session, char *arguments, Problem *problem);

/* screen.c */
bool run_pick(Session *session, char *arguments, Problem *problem);
bool run_focus(Session *session, char *arguments, Problem *problem);
bool run_adjust(Session *session, char *arguments, Problem *problem);
bool run_edit(Session *session, char *arguments, Problem *problem);
bool run_prompt(Session *session, char *arguments, Problem *problem);
bool run_inspect(Session *session, char *arguments, Problem *problem);
bool run_page(Session *session, char *arguments, Problem *problem);
bool run_cancel(Session *session, char *arguments, Problem *problem);
bool run_suspend(Session *session, char *arguments, Problem *problem);
bool run_redraw(Session *session, char *arguments, Problem *problem);

/* lens.c */
bool run_zoom(Session *session, char *arguments, Problem *problem);
bool run_plot(Session *session, char *arguments, Problem *problem);
void complete_plot(const Session *session, Completion *completion);
bool run_cursor(Session *session, char *arguments, Problem *problem);
bool run_steer(Session *session, char *arguments, Problem *problem);

/* sheet.c */
bool run_settings(Session *session, char *arguments, Problem *problem);
bool run_sheet(Session *session, char *arguments, Problem *problem);

/* study.c */
bool run_study(Session *session, char *line, Problem *problem);
void complete_study(const Session *session, Completion *completion);
bool run_apply(Session *session, char *arguments, Problem *problem);
bool run_flip(Session *session, char *arguments, Problem *problem);
bool run_scroll(Session *session, char *arguments, Problem *problem);

/* export.c */
bool run_export_forced(Session *session, char *arguments, Problem *problem);
bool run_export(Session *session, char *arguments, Problem *problem);
void complete_export(const Session *session, Completion *completion);

/* lesson.c */
bool run_lesson(Session *session, char *arguments, Problem *problem);
void complete_lesson(const Session *session, Completion *completion);

#endif
