/* The second half of `make paper`: what the manual's tables and figures have in common. They are
 * made from the stored summaries and profiles. A case that is missing is marked as not run. */
#pragma once

#include "report/panels.h"
#include "io/results.h"

/* ---- The DNS ---- */

enum { RE_543, RE_1000, RE_2000, RE_5200, RE_COUNT };

/* Lee and Moser's cases, with the friction velocities that their files state. */
typedef struct {
    int re_tau;
    const char *tag;
    double nu, u_tau;
} Dns;

extern const Dns DNS[RE_COUNT];
extern Reference lee_moser[RE_COUNT];

/* Adds the file of that name in the DNS folder to a reference, which must be of that flow. */
void read_dns(Reference *reference, const char *name, double re_tau, double nu, double wall_speed);

/* ---- A stored run ---- */

/* Each run is read once. A run that is missing has an empty record. */
RunRecord *find_record(const char *name, RunRecord (*reader)(const char *folder));
RunRecord *find_run(const char *name); /* of a channel */
RunRecord *find_box(const char *model, int re, int N, int P, const char *box);

/* ---- Tables ---- */

/* Begins a table whose columns are named as in "| a | b |". */
void heading(FILE *file, const char *title, const char *columns);

/* score_heading() begins a table whose last columns are errors against Lee and Moser. score_cells()
 * ends a row with those errors. */
void score_heading(FILE *file, const char *title, const char *first_columns);
void score_cells(FILE *file, RunRecord *run, int re);

/* A table of runs, each with the flags that set it apart. The list ends with a NULL name. */
typedef struct {
    const char *name, *flags;
} Variant;

void variants_table(FILE *file, const char *title, int re, const Variant *variants);

/* A friction velocity with its error bar, and its difference from the true one. */
void friction_cell(FILE *file, const RunRecord *run, const char *key, double truth);

/* "full" or "quarter", marked if the run warned of a small box or measured no correlation. */
Text box_text(const RunRecord *run);

/* The time of the statistics, marked if the run warned of a drift. */
Text time_text(const RunRecord *run);

/* ---- Figures ---- */

extern const char *const COMPONENTS[3];
Text re_name(int re);

/* A list with no runs yet, and with Lee and Moser's DNS as its reference. */
RunList beside_dns(int re);

/* Writes NAME.svg into the results folder, and empties the page. */
void write_figure(Page *page, const char *name, const char *title);

/* ---- The parts of the page. Each also draws its figures ---- */

void write_paper(FILE *file);
void write_balanced(FILE *file);
void write_sliding_wall(FILE *file);
void write_unsteady(FILE *file);
void write_pipe(FILE *file, const char *dns_folder);
