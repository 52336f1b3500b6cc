/* All that is made from the record of a run, and from the reference that it is compared with. */
#pragma once

#include "reference/reference.h"
#include "report/record.h"

/* ---- How far the run can be trusted: judge.c ---- */

/* Sets the summary's keys error_… and reference_…. */
void record_add_errors(RunRecord *run, const Reference *reference);

/* Whether the sensor had ψ off, somewhere or at some time of the average. */
bool sensor_has_acted(const RunRecord *run);

enum { MAX_WARNINGS = 20 };

typedef struct {
    int count;
    const char *code[MAX_WARNINGS]; /* a short name that never changes, for scripts */
    Text message[MAX_WARNINGS];
    bool is_foreseen[MAX_WARNINGS]; /* it follows from the flags, so it is told before the run */
} Warnings;

Warnings warnings_of(const RunRecord *run, const Reference *reference);

/* Sets the summary's keys `warnings` and `warning_codes`. */
void record_add_warnings(RunRecord *run, const Reference *reference);

/* ---- In words and pictures: terminal.c, report.c, compare.c ---- */

void print_summary(const RunRecord *run, const Reference *reference);

/* report.svg, the one picture that says whether to trust a run. */
void write_report(FILE *file, const RunRecord *run, const Reference *reference);

enum { MAX_RUNS = 8 }; /* in one picture, which has a colour for each */

/* Reads the runs in `count` folders, writes compare.svg and compare.dat into the folder `out`, and
 * prints the second. */
void compare_runs(int count, const char *const *folders, const Reference *reference,
                  const char *out);
