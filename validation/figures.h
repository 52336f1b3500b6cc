/* The second half of `make paper`. runs.c reads the stored runs and their DNS. tables.c and
 * figures.c each hold a list of what is made from them. */
#pragma once

#include "report/panels.h"

typedef struct {
    const char *name;     /* as in cases.txt */
    RunRecord record;     /* a case that was not run has only its name */
    const Reference *dns; /* or NULL */
} StoredRun;

enum { MAX_CASES = 256 };

typedef struct {
    int count;
    const StoredRun *run[MAX_CASES];
} Selection;

/* Reads the runs of these names, up to a NULL. To each summary it adds the errors against the DNS,
 * and whatever else a table or a figure asks for by key. */
void read_runs(const char *results, const char *dns_folder, char *const *names);

/* The runs that match a list of shell patterns, such as "default* *-543-n*": those of the first
 * pattern in the order of cases.txt, then those of the next. */
Selection runs_matching(const char *patterns);

/* Takes the first word off a list of words. Returns false if there is none. */
bool take_word(const char **list, Text *word);

/* After a spanwise force G: the stress τ_z/u_τ² of the run, and Stokes' 2G √(νt/π) in the same
 * unit, at the time t⁺ = t u_τ²/ν. */
double spanwise_stress(const RunRecord *run, double t_plus);
double stokes_stress(const RunRecord *run, double t_plus);

void write_tables(const char *path);
