/* A run of `channel`: its settings, its solver, and what is derived from them. */
#pragma once

#include "io/settings.h"
#include "les/solver.h"
#include "reference/reference.h"
#include "report/record.h"

typedef struct {
    const char *code; /* a short name that never changes, for scripts */
    Text message;
    Text command; /* that resumes the run, if that is the remedy; else empty */
} Warning;

typedef enum { RUNNING, FINISHED, STOPPED, DIVERGED } Status;

static inline const char *status_name(Status status) {
    static const char *const NAMES[] = {"running", "finished", "stopped", "diverged"};
    return NAMES[status];
}

/* The series of fields in the output folder. */
typedef struct {
    double *time; /* [count] */
    int count;
    int indexed; /* how many of them the indices list */
} Snapshots;

typedef struct {
    Settings settings;
    Reference reference;
    Solver *solver;
    Status status;
    double seconds_per_step; /* NaN before the first */
    Snapshots snapshots;

    /* As of the latest save. */
    RunRecord record;
    int warnings;
    Warning *warning; /* [warnings] */
} Run;
