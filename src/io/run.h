/* A run of `channel`: all that its files are written from. */
#pragma once

#include "io/results.h"
#include "io/settings.h"
#include "io/warnings.h"

typedef enum { RUNNING, FINISHED, STOPPED, DIVERGED } Status;

static inline const char *status_name(Status status) {
    static const char *const NAMES[] = {"running", "finished", "stopped", "diverged"};
    return NAMES[status];
}

/* The series in the output folder: see io/snapshots.h. */
typedef struct {
    double *time; /* [count] */
    int count;
} Snapshots;

typedef struct {
    Settings settings;
    Reference reference;
    Solver *solver;
    Status status;
    double seconds_per_step; /* NaN before the first */
    Results results;
    Warnings warnings;
    Snapshots snapshots;
} Run;
