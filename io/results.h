/* What a run has found so far, and the files that say it. NaN stands for "not known". */
#pragma once

#include "io/reference.h"
#include "io/settings.h"

/* The columns of profile.dat. */
typedef enum {
    COLUMN_Y,
    COLUMN_Y_PLUS,
    COLUMN_U_PLUS,
    COLUMN_U,
    COLUMN_PSI,
    COLUMN_UP,
    COLUMN_UU,
    COLUMN_VV,
    COLUMN_WW,
    COLUMN_UV,
    COLUMN_VISCOUS,
    COLUMN_RESOLVED,
    COLUMN_SUBGRID,
    COLUMN_TOTAL,
    COLUMNS
} ProfileColumn;

enum { MAX_WARNINGS = 6 };

typedef struct {
    const Settings *settings;
    const Solver *solver;
    const char *status;
    double seconds_per_step;
    Reference reference;

    /* results_update derives the rest. */
    int steps; /* sound rows of history */
    double stats_time, y1_plus;
    Average wall, force, gradient; /* the three friction velocities */
    bool turbulent;
    int rows; /* 0 without statistics */
    double profile[COLUMNS][MAX_ROWS];
    ProfileErrors errors;
    int warnings;
    char warning[MAX_WARNINGS][200];
} Results;

/* After a divergence only the history before the last step counts. */
void results_update(Results *results, bool diverged);

/* A friction velocity from its stress, with the stress's sign. */
static inline double friction_velocity(double stress) {
    return copysign(sqrt(fabs(stress)), stress);
}

/* Writers of a Results. tables.c: */
Writer write_profile, write_history, write_summary, write_closing_words;
/* report.c: */
Writer write_report;
/* fields.c: */
Writer write_vtk, write_nek_field, write_nek_index, write_nek_box;
