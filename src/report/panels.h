/* The charts that the report, --compare and `make paper` share. Each takes a list of runs, and
 * returns its chart, to which the caller may add. */
#pragma once

#include "les/solver.h"
#include "reference/reference.h"
#include "util/chart.h"
#include "util/options.h"
#include "report/record.h"

#define WARNING_INK "#b03000" /* for page_note() */

typedef struct {
    const RunRecord *record;
    char label[64]; /* empty: not in the legend */
    Colour colour;
    Stroke stroke;
} ShownRun;

typedef struct {
    const Reference *reference;
    const char *reference_label; /* or NULL */
    int count;
    ShownRun run[MAX_TEXTS];
} RunList;

void list_run(RunList *list, const RunRecord *record, const char *label, Colour colour,
              Stroke stroke);

/* A `component` is X, Y, Z or, for a single run, ALL_COMPONENTS: u, v and w in three colours. */
enum { ALL_COMPONENTS = 3 };

/* WALL_UNITS scales each run by its own u_τ and ν. Beside one run the reference takes that run's
 * u_τ and ν, so that their gap is the error in outer units. Beside several it takes its own. */
typedef enum { OUTER_UNITS, WALL_UNITS } Units;

Chart *panel_mean(Page *page, const char *title, const RunList *list, Units units);
Chart *panel_rms(Page *page, const char *title, const RunList *list, int component, Units units);
Chart *panel_history(Page *page, const RunList *list); /* of u_tau_force */

/* Along x or z, at the run's height y. */
Chart *panel_spectra(Page *page, const RunList *list, int component, bool spanwise, double y);

/* Whether y is, of all the heights of a run's spectra, the nearest to the reference's height. */
bool is_drawn_at(const ReferenceSpectrum *spectrum, double y);

/* From the lower wall to the centre, or to the upper wall if any run has that half. */
Scale height_scale(const RunList *list);

/* A column of the profile against y, with dots on the edges of the elements. */
void add_profile(Chart *chart, const char *label, const RunRecord *record, const char *column,
                 Colour colour, Stroke stroke);
void add_key_to_edges(Page *page);

/* A column of the history against time. Each point is the mean of equally many steps. */
Line *add_history(Chart *chart, const char *label, const RunRecord *record, const char *column,
                  Colour colour, Stroke stroke);

/* ---- Maps of the streamwise velocity, as the lower wall sees it: planes.c ---- */

/* From wall to wall at z = 0. It takes two places on the page. */
void panel_section(Page *page, const Solver *s);

/* Along the lower wall, half way up the wall element, on axes of that size in pixels. */
void panel_wall_plane(Page *page, const Solver *s, int width, int most_height);
