/* One file of a reference. quantities.c finds its columns by their names, and their numbers must
 * not contradict these. --columns serves every table that the rules do not, so add no guess. */
#pragma once

#include "reference/reference.h"
#include "util/table.h"

typedef enum {
    Y,
    Y_PLUS,
    MEAN,
    MEAN_PLUS,
    U_FLUCTUATION, /* an rms or a variance */
    V_FLUCTUATION,
    W_FLUCTUATION,
    K_X,
    K_Z,
    E_UU,
    E_VV,
    E_WW,
    UV, /* few tables need this or the next ones, so a field that is no number becomes NaN */
    TKE,
    TAU_VISCOUS,
    QUANTITIES
} Quantity;

typedef struct {
    Quantity quantity; /* QUANTITIES if the name is not known */
    bool plus;         /* it has a mark of wall units */
    bool variance, negated;
} Meaning;

typedef struct {
    TableReader file;
    Text description; /* "uses the columns …" */
    int rows, column[QUANTITIES];
    Meaning meaning[QUANTITIES];
    double *of[QUANTITIES]; /* in the store, or NULL if no column has that quantity */
    double store[QUANTITIES][MAX_ROWS];
} Quantities;

/* Reads the open file. The names come from the list `columns` unless that is NULL. */
void quantities_read(Quantities *table, const char *columns);

/* Fails with the cause, lists the columns and offers --columns. */
#define refuse(table, ...)                                                                         \
    fail("%s: %s. It %s. --columns after the file names them otherwise", (table)->file.title.text, \
         format(__VA_ARGS__).text, (table)->description.text)

/* Adds the file's curves to the reference, and returns what it tells of its flow. */
ChannelFlow take_profiles(Reference *reference, Quantities *table);

double curve_at(const Curve *curve, double y);
