/* A text file that holds a table of numbers, as programs write it and as people save it.
 *
 * It may be in UTF-8, UTF-16 or Latin-1, with any line ends. # and % begin comments. Titles,
 * parameters and names may stand above the numbers. Spaces, tabs, commas or semicolons part them,
 * and an exponent may be Fortran's D. This module knows nothing of what the numbers mean. */
#pragma once

#include "util/file.h"

enum { MAX_ROWS = 4096, MAX_COLUMNS = 64, MAX_NAME = 32 };

typedef struct {
    int rows, columns;
    double column[MAX_COLUMNS + 1][MAX_ROWS]; /* the last is spare */
    int line[MAX_ROWS];                       /* each row's line in the file, from 1 */
    const char *header;                       /* the lines above the first row, as ASCII */
} DataFile;

/* Reads at least 8 rows of at least 2 finite numbers, or fails with the line and the cause.
 * The result lasts until the next call. */
DataFile *datafile_read(const char *path);

/* The last number that the header states as "key = number", "key: number" or the like, or NaN. */
double datafile_stated(const DataFile *file, const char *key);

const char *next_line(const char *text); /* or the text's end */
