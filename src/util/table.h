/* The one parser of tables. Semicolons, commas, tabs or blanks part the fields, which may be
 * quoted. # and % begin comments. The header is all that stands above the first row of numbers,
 * with or without a comment sign. */
#pragma once

#include "util/file.h"

/* A whole file, or the standard input for "-", with "\n" for each LF, CRLF or CR. Text is never
 * decoded, but zero bytes are skipped. The caller frees the result. */
char *read_text(const char *path);

/* Whether the whole text is one decimal number, such as 0.92 or Fortran's 9.2D-01. NaN and
 * infinity are numbers too. If it is none, *value is NaN. */
bool parse_number(const char *text, double *value);

enum { MAX_COLUMNS = 64, MAX_FIELD = 128 };

/* The fields of one line, less the quotes and the blanks around them. */
typedef struct {
    int count; /* up to the last field that is not empty */
    char text[MAX_COLUMNS][MAX_FIELD];
} Fields;

/* Splits a line, up to its end or its comment. Returns whether it has that many columns. */
bool split_fields(const char *line, int columns, Fields *fields);

typedef struct {
    Text title;               /* begins every message */
    char *text, *unread;      /* what has been read, and the part after the latest row */
    FILE *stream;             /* that has the rest, or NULL */
    bool may_have_parameters; /* if the caller sets this, numbers above the names are header too */

    /* Known from the first row on. */
    const char *header; /* each of its lines ends in "\n" */
    Fields names;       /* the header's last line, less its comment sign */
    int columns;        /* every row has that many */

    long rows, line; /* the latest row's number among the rows and among the lines, from 1 */
    Fields row;
} TableReader;

TableReader table_open(const char *path, const char *title);

/* The same in constant memory, for any length. It does not keep the header. */
TableReader table_open_stream(const char *path, const char *title);

void table_close(TableReader *table);

/* Returns false at the end. A line with another number of fields is fatal. */
bool table_next_row(TableReader *table);

/* The latest row's value in a column, counted from 0. A field that is no number is fatal, so a
 * column that is never asked for may hold anything. */
double table_number(const TableReader *table, int column);
