/* The one Monte Carlo driver. It runs numbered trials on all threads, a round at a time, and has
 * their outcomes tallied in order. Each trial is seeded by its number, so results do not depend on
 * the number of threads. */
#ifndef ISILAB_SRC_SIMULATION_MONTE_CARLO_H
#define ISILAB_SRC_SIMULATION_MONTE_CARLO_H

#include "src/util/worker.h"

#include <stddef.h>
#include <stdint.h>

/* How long work reports back. Any member may be null. */
typedef struct {
    const StopFlag *stop;
    void (*advanced)(void *context); /* before each round, when the result is safe to read */
    void *context;
} Progress;

/* Reports nothing, but lets the job be cancelled and paused. */
Progress progress_of_side_job(Job *job);

typedef struct {
    uint64_t trials;
    size_t threads;
    size_t round;        /* trials for each thread between two reports */
    bool starts_short;   /* the first round has one trial a thread, so that something shows soon */
    size_t outcome_size; /* in bytes */

    /* A thread's workspace, or null if memory is short. Both are null if trials need none. */
    void *(*create)(void *context);
    void (*destroy)(void *workspace);

    /* Called on any thread. */
    Status (*run)(void *context, void *workspace, uint64_t trial, void *outcome);

    /* Takes the outcomes of one round, in order. Returning false ends the simulation early. */
    bool (*tally)(void *context, const void *outcomes, size_t count);
    void *context;
} MonteCarlo;

Status monte_carlo_run(const MonteCarlo *simulation, const Progress *progress);

#endif
