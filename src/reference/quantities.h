/* One file of a reference. quantities.c finds its columns by their names. Then heights.c and
 * profile.c, or spectrum.c, take their numbers, unless these contradict the names. The flag
 * --columns serves every table that their rules do not, so add no guess. */
#pragma once

#include "reference/reference.h"

typedef enum {
    /* In a profile. A fluctuation is an rms or a variance. */
    Y,
    Y_PLUS,
    MEAN,
    MEAN_PLUS,
    U_FLUCTUATION,
    V_FLUCTUATION,
    W_FLUCTUATION,

    /* In a spectrum. */
    K_X,
    K_Z,
    E_UU,
    E_VV,
    E_WW,

    /* Most tables do not need these, so a field that is no number becomes NaN. */
    UV,
    TKE,
    TAU_VISCOUS,
    SEPARATION,
    QUANTITIES
} Quantity;

typedef struct {
    int rows;
    long line[MAX_ROWS];       /* of each row in the file */
    double *of[QUANTITIES];    /* [MAX_ROWS], or NULL if no column has that quantity */
    bool plus[QUANTITIES];     /* its name has a mark of wall units */
    bool variance[QUANTITIES]; /* it is a fluctuation's square */
    char *header;
    Text title, description; /* "the reference FILE", "uses the columns …" */
} Quantities;

/* The names come from the list `columns` unless that is NULL. */
Quantities *quantities_read(const char *path, const char *title, const char *columns);
void quantities_free(Quantities *table);

/* Fails with the cause, lists the columns and offers --columns. */
#define refuse(table, ...)                                                                         \
    fail("%s: %s. It %s. --columns after the file names them otherwise", (table)->title.text,      \
         format(__VA_ARGS__).text, (table)->description.text)

/* How the rows of a file of profiles lie in the channel. */
typedef struct {
    const Quantities *table;
    const double *y;
    const double *mean; /* U⁺, or else U, or NULL */
    bool is_run;        /* a run's profile.dat, which need not resolve the wall, and may slip */
    double re_tau;      /* y⁺/y, or else what the header states, or NaN */
    bool both_walls;    /* y runs to 2, and not to 1 */
    bool half_couette;
} Profile;

/* Puts the rows in order, and makes y the distance from the lower wall. Leaves half_couette false.
 */
Profile find_heights(Quantities *table);

/* Each adds the file's curves or its spectrum to the reference, and returns what it tells of its
 * flow. */
Source take_profiles(Reference *reference, Quantities *table);
Source take_spectrum(Reference *reference, const Quantities *table);
