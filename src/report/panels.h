/* The charts that the report, --compare and `make paper` share. Each takes a list of runs, and
 * returns its chart, to which the caller may add. */
#pragma once

#include "report/report.h"
#include "util/chart.h"

typedef struct {
    const RunRecord *record;
    const char *label; /* or NULL: not in the legend */
    Colour colour;
    Stroke stroke;
} ShownRun;

typedef struct {
    const Reference *reference;
    const char *reference_label; /* or NULL */
    int count;
    ShownRun run[MAX_RUNS];
} RunList;

/* A `component` is 0, 1 or 2 for u, v or w, or, for a single run, all three in three colours. */
enum { ALL_COMPONENTS = 3 };

/* WALL_UNITS scales each run by its own u_τ and ν. Beside one run the reference takes that run's
 * u_τ and ν, so that their gap is the error in outer units. Beside several it takes its own. */
typedef enum { OUTER_UNITS, WALL_UNITS } Units;

Chart *panel_mean(Page *page, const char *title, const RunList *list, Units units);
Chart *panel_rms(Page *page, const char *title, const RunList *list, int component, Units units);
Chart *panel_history(Page *page, const RunList *list); /* of u_tau_force */

/* Along x or z, at that one of the runs' heights which is nearest to y. */
Chart *panel_spectra(Page *page, const RunList *list, int component, bool spanwise, double y);

/* On axes of that size in pixels. `up` names the map's second axis. */
Chart *panel_map(Page *page, const char *title, const Map *map, const char *up, int width,
                 int height);

/* A growing chart against y: up to the centre, or to the upper wall if any run has that half. The
 * wall elements of a single run are shaded. */
Chart *profile_chart(Page *page, const char *title, const RunList *list, Scale value,
                     Corner legend);

/* A column of the profile against y. */
Line *add_profile(Chart *chart, const char *label, const RunRecord *record, const char *column,
                  Colour colour, Stroke stroke);

/* A column of the history against time. Each point is the mean of equally many steps. */
Line *add_history(Chart *chart, const char *label, const RunRecord *record, const char *column,
                  Colour colour, Stroke stroke);
