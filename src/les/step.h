/* One time step of the enriched Navier–Stokes equations, eqs. (35) and (36). */
#pragma once

#include "les/solver.h"

typedef enum { STEP_OK, STEP_DIVERGED, STEP_NO_MEMORY } StepStatus;

StepStatus solver_step(Solver *s);

/* The stages that it runs in turn, for a benchmark to time. */
typedef struct {
    const char *name;
    void (*run)(Solver *s);
} Stage;

extern const Stage STAGES[]; /* ends with a NULL name */
