/* All that is made from the record of a run, and from the reference that it is compared with. */
#pragma once

#include "reference/reference.h"
#include "report/record.h"

/* ---- How far the run can be trusted: judge.c ---- */

/* Sets the summary's keys error_… and reference_…. */
void record_add_errors(RunRecord *run, const Reference *reference);

/* Whether the sensor had ψ off, somewhere or at some time of the average. */
bool sensor_has_acted(const RunRecord *run);

/* Sets the record's warnings, and the summary's keys `warnings` and `warning_codes`. */
void record_add_warnings(RunRecord *run, const Reference *reference);

/* ---- In words and pictures: terminal.c, report.c, compare.c ---- */

void print_summary(const RunRecord *run);

/* report.svg, the one picture that says whether to trust a run. */
void write_report(FILE *file, const RunRecord *run, const Reference *reference);

enum { MAX_RUNS = 8 }; /* in one picture, which has a colour for each */

/* Reads the runs in the folders, of which those unused are NULL. Writes compare.svg and compare.dat
 * into the folder `out`, and prints the second. */
void compare_runs(const char *const folders[MAX_RUNS], const Reference *reference, const char *out);
