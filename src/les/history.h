/* One record of the flow for every step, and the time means and error bars made from them. */
#pragma once

#include <stdbool.h>

/* Stresses are kinematic (u_τ²) and streamwise. The first three are the mean of both walls, or the
 * lower wall's if the upper one moves. */
typedef enum {
    TIME, /* at the end of the step */
    DT,
    TAU_WALL,  /* ν ∂U/∂y at the wall, ψ included; on a slipping wall, the applied stress */
    TAU_FORCE, /* from the driving force less d(bulk)/dt: the friction that the flow feels */
    BULK,
    TAU_GRADIENT, /* ν ∂U/∂y at the wall, for every model */
    CFL,
    CROSS_FLOW, /* the volume mean of v² + w² */
    TAU_LOWER,  /* as TAU_WALL, at each wall and with the sign of dU/dy */
    TAU_UPPER,
    ENRICHED_LOWER, /* the share of each wall that has a ψ */
    ENRICHED_UPPER,
    RECORDED
} Recorded;

/* Checkpoints store each column under its name. */
const char *recorded_name(Recorded column);

typedef struct {
    double of[RECORDED]; /* NaN where a checkpoint had no such column */
} Record;

typedef struct {
    Record *record; /* [steps] */
    int steps;
    int capacity;
} History;

/* Makes room for that many records in all; false if memory runs out. */
bool history_reserve(History *history, int steps);
void history_free(History *history);

typedef struct {
    double mean;   /* NaN where unknown */
    double error;  /* its standard error, from the means of 8 equal batches */
    double time;   /* that it covers */
    bool drifting; /* the two halves differ by more than their noise */
} Average;

/* The time mean of a column over those of `count` records that end after `start`. */
Average history_average(const Record *record, int count, Recorded column, double start);
