#include "src/import/values.h"

#include "src/util/memory.h"
#include "src/util/number.h"

#include <stdlib.h>

static void destroy_list(void *object) {
    NumberList *list = object;
    free(list->real);
    free(list->imaginary);
    free(list->axis);
}

void list_note(NumberList *list, const char *remark) {
    list->origin = label("%s, %s", list->origin.text, remark);
}

void list_warn(NumberList *list, const char *warning) {
    list->warning = join_remarks(list->warning.text, warning);
}

void list_set_interval(NumberList *list, double seconds) {
    list->form = FORM_TIMED;
    list->axis = allocate(list->count, sizeof(double));
    for (size_t i = 0; i < list->count; i++)
        list->axis[i] = (double)i * seconds;
    list_note(list, label("sampled at %s", number_with_unit(1.0 / seconds, 7, "Hz").text).text);
}

NumberList *list_new(size_t count, bool is_complex) {
    NumberList *list = shared_new(sizeof *list, destroy_list);
    list->count = count;
    list->real = allocate(count, sizeof(double));
    list->imaginary = is_complex ? allocate(count, sizeof(double)) : NULL;
    return list;
}

bool list_is_complex(const NumberList *list) {
    for (size_t i = 0; list->imaginary != NULL && i < list->count; i++)
        if (list->imaginary[i] != 0.0)
            return true;
    return false;
}

bool list_has_negative(const NumberList *list) {
    for (size_t i = 0; i < list->count; i++)
        if (list->real[i] < 0.0)
            return true;
    return false;
}

void list_simplify(NumberList *list) {
    if (list_is_complex(list))
        return;
    free(list->imaginary);
    list->imaginary = NULL;
}

Label list_value_exact(const NumberList *list, size_t index) {
    const Label real = number_exact(list->real[index]);
    if (list->imaginary == NULL)
        return real;
    const Label imaginary = number_exact(list->imaginary[index]);
    return label("%s%s%sj", real.text, imaginary.text[0] == '-' ? "" : "+", imaginary.text);
}

bool list_equal(const NumberList *a, const NumberList *b) {
    if (a == b || a == NULL || b == NULL)
        return a == b;
    bool same = a->count == b->count && (a->imaginary == NULL) == (b->imaginary == NULL);
    for (size_t i = 0; same && i < a->count; i++)
        same = a->real[i] == b->real[i] &&
               (a->imaginary == NULL || a->imaginary[i] == b->imaginary[i]);
    return same;
}
