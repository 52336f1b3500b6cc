/* A text file that holds a table of numbers, as programs write it and as people save it.
 *
 * It may be in UTF-8, UTF-16 or Latin-1, with any line ends. # and % begin comments. Titles and a
 * row of names may stand above the numbers. Spaces, tabs, commas or semicolons part them, and an
 * exponent may be Fortran's D. This module knows nothing of what the numbers mean. */
#pragma once

#include "util/file.h"

enum { MAX_ROWS = 4096, MAX_COLUMNS = 64, MAX_NAME = 32 };

typedef struct {
    int rows, columns;
    double column[MAX_COLUMNS][MAX_ROWS];
    int line[MAX_ROWS]; /* each row's line in the file, from 1 */
    const char *header; /* the lines above the first row, as ASCII */
} DataFile;

/* Reads at least 8 rows of at least 3 finite numbers, or fails with the line and the cause.
 * The result lasts until the next call. */
const DataFile *datafile_read(const char *path);

/* The number that the header states as "key = number", or NaN. */
double datafile_stated(const DataFile *file, const char *key);

/* Splits the header's line `from_end` (0 is its last) into names. Returns their number, which is 0
 * unless there is one for each column, and −1 if the header has no such line. */
int datafile_names(const DataFile *file, int from_end, char name[MAX_COLUMNS][MAX_NAME]);
