/* What a run remembers of the flow, and the averages and error bars made from it. */
#pragma once

#include "les/grid.h"

/* One row of the history. Stresses are kinematic (u_τ²), streamwise, and the mean of both walls. */
typedef enum {
    TIME,
    DT,
    TAU_WALL,  /* ν ∂U/∂y at the wall, ψ included; on a slipping wall, the applied stress */
    TAU_FORCE, /* driving force less d(bulk)/dt: the friction that the flow feels */
    BULK,
    TAU_GRADIENT, /* ν ∂U/∂y at the wall, for every model */
    CFL,
    CROSS_FLOW, /* volume mean of v² + w² */
    RECORD_SIZE
} Recorded;
typedef double Record[RECORD_SIZE];

/* One row of the profile: plane means, the last two of shear stresses; the upper half mirrored. */
typedef enum { MEAN_U, MEAN_V, MEAN_W, UU, VV, WW, UV, MEAN_PSI, VISCOUS, SUBGRID, MOMENTS } Moment;
typedef double Moments[MOMENTS];

enum { WALL_ROWS = 33 }; /* of the profile, inside the wall element, both ends included */

typedef struct {
    Record *history;           /* [step] */
    Moments *sum;              /* [rows] ∫ dt of the raw moments */
    double time, pending_time; /* covered by `sum`, and passed since its last sample */
} Statistics;

typedef struct {
    double mean, error, time; /* NaN where unknown; the time that it covers */
    bool drifting;            /* the two halves of the record differ by more than their noise */
} Average;

/* Whether a step ends after `start`, by more than round-off. */
static inline bool counts_after(const Record record, double start) {
    return record[TIME] > start + 1e-6 * record[DT];
}

/* Resizes the history to hold that many rows; false if memory runs out. */
bool history_reserve(Statistics *stats, int rows);

/* The time mean of a column over the steps that end after `start`; its error is by batch means. */
Average history_average(Record *history, int steps, Recorded column, double start);
