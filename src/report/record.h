/* The record of a run: one summary and some tables of named columns. io/results.c fills it from the
 * solver, and record_read() from a folder that any release wrote. */
#pragma once

#include "util/columns.h"

/* One key of summary.json, which is a flat object. */
typedef struct {
    char key[64];
    char *text;    /* a string, or else a number, true or false as JSON has it; empty for null */
    bool quoted;   /* it is a string */
    double number; /* NaN if it is no number */
} SummaryEntry;

typedef struct {
    Text folder;
    int entries;
    SummaryEntry *entry; /* [entries] the summary, in the file's order */
    Columns profile, history;
    Columns spectrum[2]; /* along x and along z */
} RunRecord;

/* ---- The summary. A key that is missing or null reads as NaN, and as an empty text ---- */

double summary_number(const RunRecord *run, const char *key);
const char *summary_text(const RunRecord *run, const char *key);
bool summary_is(const RunRecord *run, const char *key, const char *text);

/* Whether `warning_codes` holds that code. */
bool has_warning(const RunRecord *run, const char *code);

/* These replace a key, or add it at the end. */
void summary_set_number(RunRecord *run, const char *key, double number); /* null unless finite */
void summary_set(RunRecord *run, const char *key, const char *text, bool quoted);
void summary_write(FILE *file, const RunRecord *run);

/* ---- From a folder. What is missing there stays empty, and a damaged table is fatal ---- */

RunRecord record_read_summary(const char *folder);
RunRecord record_read(const char *folder);
void record_free(RunRecord *run);

/* Whether a profile ends at the centre, as the mean of both halves of the channel. */
bool is_folded(const RunRecord *run);

/* The mean stress at the upper wall over that at the lower. */
double stress_ratio(const RunRecord *run);
