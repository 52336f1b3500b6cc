/* The record of a run: one summary and some tables of named columns. io/results.c fills it from the
 * solver, and record_read() from a folder that any release wrote. A missing key is unknown. */
#pragma once

#include "reference/flow.h"
#include "util/columns.h"

/* One key of summary.json, which is a flat object. */
typedef struct {
    char key[64];
    char *text;    /* NULL unless the value is a text */
    double number; /* NaN unless it is a number, or a truth: 1 or 0 */
    bool is_truth;
} SummaryEntry;

/* The last streamwise velocity on a plane, whose axis 0 is x and whose axis 1 is y or z. */
typedef struct {
    double at; /* the third coordinate */
    double length[2];
    int points[2]; /* evenly spaced, with both ends */
    double *value; /* [points[1]][points[0]] */
    int elements[2];
    double *edge[2]; /* [elements] where each element begins */
} Map;

typedef struct {
    Text folder;
    int entries;
    SummaryEntry *entry; /* [entries] the summary, in the file's order */
    Columns profile, history;
    Columns spectrum[2]; /* along x and along z */
    /* These are empty in a record from a folder. */
    Map section, wall_plane;
    Text warnings; /* one on each line */
    Text foreseen; /* those of them that follow from the flags, and so are told before the run */
} RunRecord;

static const double AT_REST = 1e-12; /* a smaller velocity or stress is round-off */

/* The square root with the sign kept, such as a friction velocity from its stress. */
static inline double signed_root(double square) {
    return copysign(sqrt(fabs(square)), square);
}

/* ---- The summary. What is unknown reads as NaN, and as an empty text ---- */

double summary_number(const RunRecord *run, const char *key);
const char *summary_text(const RunRecord *run, const char *key);
bool summary_is(const RunRecord *run, const char *key, const char *text);

/* These replace a key, or add it at the end. An empty text is a text; NULL is unknown. */
void summary_set_number(RunRecord *run, const char *key, double number);
void summary_set_truth(RunRecord *run, const char *key, bool truth);
void summary_set_text(RunRecord *run, const char *key, const char *text);
void summary_write(FILE *file, const RunRecord *run);

/* The sentence with the summary's values in it, or nothing if one of them is unknown. {model} is a
 * text, {time:.4g} a number in that format of printf, and {error_outer:.1f%} a percentage. */
Text fill_in(const RunRecord *run, const char *sentence);

/* Whether the profile ends at the centre, as the mean of both halves of the channel. */
bool is_folded(const RunRecord *run);

/* The flow that the run is set to compute, with its friction once that is known. */
ChannelFlow flow_of_record(const RunRecord *run);

/* ---- From a folder. What is missing there stays empty, and a damaged table is fatal ---- */

RunRecord record_read_summary(const char *folder);
RunRecord record_read(const char *folder);
void record_free(RunRecord *run);
