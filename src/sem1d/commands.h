/* The commands of sem1d. Each prints a table, in which lines that are not data start with #, adds
 * its charts to the page, and returns whether its check passed. */
#pragma once

#include "sem1d/mesh.h"
#include "util/chart.h"

typedef struct {
    bool in_tour;    /* the tour prints shorter tables, and the exact values beside them */
    bool is_default; /* only of the default case do the experiments know what to expect */
    bool lobatto, iterations, values;
    int points, law_number, order, elements, quadrature, projection;
    double u, y, nu, h_plus, re_tau, kappa, constant, tolerance;
    const char *table, *svg;
    const enwm_law *law;
    Page *page;
} Settings;

/* ---- law.c ---- */

/* Law `number` of the library, with the user's constants where they are not NaN. A program has one
 * such law at a time. */
const enwm_law *choose_law(int number, double kappa, double constant);

/* Prints that law and its constants in a comment line, and then the names of the columns. */
void print_heading(const char *columns);

/* ---- check.c: the numbers that a solver needs, and the checks of a user's own ---- */

bool print_rule(const Settings *s);
bool print_u_tau(const Settings *s);
bool print_integrals(const Settings *s);
bool run_quadrature(const Settings *s);
bool check_rule(const Settings *s);
bool check_u_tau(const Settings *s);
bool check_integrals(const Settings *s);

/* ---- element.c: one wall element ---- */

bool run_bubble(const Settings *s);
bool run_hex(const Settings *s);

/* ---- flows.c: whole flows, against exact solutions ---- */

bool run_convergence(const Settings *s);
bool run_layer(const Settings *s);
bool run_channel(const Settings *s);

/* Cess's flow solves −((ν + ν_t) U′)′ = u_τ². Its profile is close to the laws of the wall, but
 * equals none of them. These give U/u_τ at y, and the mean of that over the channel. */
double cess_u_plus(double y, double re_tau);
double cess_bulk_plus(double re_tau);

/* ---- What they share ---- */

enum { ROWS_1D = 161 };     /* of a profile */
enum { FINEST_PANEL = 25 }; /* with so many points a panel, the graded rule is exact to round-off */

/* The larger of two errors. Unlike fmax() it keeps a NaN, which then fails the check. */
static inline double worse_error(double a, double b) {
    return isnan(a) || a > b ? a : b;
}

/* The largest |a[i] − b[i]|, i < n. */
static inline double largest_difference(int n, const double *a, const double *b) {
    double largest = 0;
    for (int i = 0; i < n; i++)
        largest = worse_error(largest, fabs(a[i] - b[i]));
    return largest;
}

static inline double largest_size(int n, const double *a) {
    double largest = 0;
    for (int i = 0; i < n; i++)
        largest = worse_error(largest, fabs(a[i]));
    return largest;
}

static inline Scale scale_of(const char *label, Spacing spacing, double low, double high) {
    return (Scale){.label = label, .spacing = spacing, .low = low, .high = high, .unit = 1};
}

/* A chart whose y axis starts from zero, and grows to hold its lines. */
static inline Chart *growing_chart(Page *page, const char *title, Scale x, const char *y,
                                   Corner legend) {
    Chart *chart = page_chart(page, title, x, scale_of(y, LINEAR, 0, 0), legend);
    chart->grows = true;
    return chart;
}
