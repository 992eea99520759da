/* How a model reports failure, and how its caller stops it early. */
#ifndef ISILAB_MODELS_DSP_STATUS_H
#define ISILAB_MODELS_DSP_STATUS_H

#include <stdbool.h>

typedef enum {
    STATUS_OK,
    STATUS_INVALID,   /* an argument is outside what the function promises to handle */
    STATUS_NO_MEMORY, /* an allocation failed; nothing was leaked */
    STATUS_NUMERIC,   /* a numerical method broke down */
    STATUS_CANCELLED
} Status;

/* Long computations poll this every few milliseconds. A null pointer never cancels. */
typedef struct {
    bool (*requested)(void *context);
    void *context;
} StopFlag;

bool stop_requested(const StopFlag *stop);

/* A static phrase for an error message. */
const char *status_text(Status status);

#endif
