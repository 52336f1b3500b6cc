/* Runs that are read back from their folders, as any release wrote them, and their comparison. */
#pragma once

#include "io/run.h"

/* A table of a run. Columns keep their places from release to release, so they go by number. */
enum { MOST_COLUMNS = BASIC_COLUMNS };

typedef struct {
    int rows; /* 0 if the file is missing */
    double *column[MOST_COLUMNS];
} StoredTable;

typedef struct {
    Text folder;
    char *summary; /* the text of summary.json; empty if that is missing */
    StoredTable profile;
    double *rms[3]; /* at the rows of the profile */
} StoredRun;

/* These end the program at a file that is damaged. */
StoredRun stored_run(const char *folder);
StoredTable stored_table(const StoredRun *run, const char *name);
void stored_run_free(StoredRun *run);
void stored_table_free(StoredTable *table);

/* A value of the summary. It is empty, or NaN, if the key is missing or null. */
Text stored_text(const StoredRun *run, const char *key);
double stored_number(const StoredRun *run, const char *key);

/* The summary's "status", without reading the rest of the run. */
Text stored_status(const char *folder);

ProfileErrors stored_errors(const StoredRun *run, const Reference *reference);

/* --compare: writes compare.svg and compare.dat, and prints the second. */
void compare_runs(const Settings *settings);
