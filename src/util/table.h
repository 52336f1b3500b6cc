/* The one parser of tables. It reads row by row, so a table may have any length, or be a pipe.
 *
 * Lines end in LF or CRLF. Semicolons, commas, tabs or blanks part the fields, which may be quoted.
 * # and % begin comments. The header is all that stands above the first row of numbers, with or
 * without a comment sign. Text is never decoded: zero bytes and a leading byte-order mark are
 * skipped, and any other byte outside ASCII is no part of a number.
 *
 *     TableReader table = table_open(path, path);
 *     while (table_next_row(&table))
 *         sum += table_number(&table, 0);
 *     table_close(&table);
 */
#pragma once

#include "util/file.h"

/* Whether the whole text is one decimal number, such as 0.92 or Fortran's 9.2D-01. NaN and
 * infinity are numbers too. If it is none, *value is NaN. */
bool parse_number(const char *text, double *value);

enum { MAX_COLUMNS = 64, MAX_FIELD = 128 };

/* The fields of one line, less the quotes and the blanks around them. */
typedef struct {
    int count; /* up to the last field that is not empty */
    int cells; /* with the empty fields after that one */
    char text[MAX_COLUMNS][MAX_FIELD];
} Fields;

/* Splits a line, up to its end or its comment. Returns whether it has that many columns. */
bool split_fields(const char *line, int columns, Fields *fields);

typedef struct {
    /* Known from the first row on. */
    char *header; /* each of its lines ends in "\n" */
    Fields names; /* the header's last line, less its comment sign */
    int columns;  /* every row has that many */

    /* The latest row. */
    long rows, line; /* its number among the rows and among the lines, from 1 */
    Fields row;
    bool has_line_end;

    /* If the caller sets this, a lone row above a line of names counts as the header's parameters,
     * and `rows` starts again. */
    bool may_have_parameters;

    Text title;
    FILE *file;
    char *buffer;
    size_t buffer_size, header_length;
} TableReader;

/* The path "-" is the standard input. Every message on the table's content begins with the title.
 */
TableReader table_open(const char *path, const char *title);

/* Returns false at the end. A line with another number of fields is fatal. */
bool table_next_row(TableReader *table);

/* The latest row's value in a column, counted from 0. A field that is no number is fatal, so a
 * column that is never asked for may hold anything. */
double table_number(const TableReader *table, int column);

/* Why table_number() would fail, without the title. */
Text table_flaw(const TableReader *table, int column);

void table_close(TableReader *table);
