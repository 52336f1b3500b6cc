#include "util/table.h"

#include <ctype.h>
#include <stdint.h>

enum { BLOCK = 1 << 16 };

static FILE *open_text(const char *path) {
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!file)
        fail("cannot read %s: %s. Check the path", path, strerror(errno));
    return file;
}

/* Reads to the end of the file, or to the first LF after `enough` bytes. */
static char *read_lines(FILE *file, const char *name, size_t enough) {
    char *text = resized(NULL, BLOCK, 1);
    size_t length = 0;
    for (int byte, before = 0; (before != '\n' || length < enough) && (byte = getc(file)) != EOF;) {
        if (byte == '\0')
            continue;
        if (byte != '\n' || before != '\r')
            text[length++] = (char)(byte == '\r' ? '\n' : byte);
        if (length % BLOCK == 0)
            text = resized(text, length + BLOCK, 1);
        before = byte;
    }
    if (ferror(file))
        fail("cannot read %s: %s. Check the path", name, strerror(errno));
    text[length] = '\0';
    return text;
}

char *read_text(const char *path) {
    FILE *file = open_text(path);
    char *text = read_lines(file, path, SIZE_MAX);
    fclose(file);
    return text;
}

bool parse_number(const char *text, double *value) {
    char copy[MAX_FIELD], *end;
    const bool fits = snprintf(copy, sizeof copy, "%s", text) < MAX_FIELD - 1;
    char *fortran_exponent = strpbrk(copy, "dD");
    if (fortran_exponent)
        *fortran_exponent = 'e';
    const double number = strtod(copy, &end);
    const bool is_number = fits && end > copy && !*end && !strpbrk(copy, "xX"); /* x: hexadecimal */
    *value = is_number ? number : (double)NAN;
    return is_number;
}

/* ---- One line ---- */

/* A spreadsheet's errors, such as #N/A, begin with # too, but they are fields. */
static bool is_comment(const char *text) {
    static const char *const ERRORS[] = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"};
    for (size_t k = 0; *text == '#' && k < sizeof ERRORS / sizeof *ERRORS; k++)
        if (strncmp(text, ERRORS[k], strlen(ERRORS[k])) == 0)
            return false;
    return *text == '#' || *text == '%';
}

static bool is_end(const char *text) {
    return *text == '\0' || *text == '\n' || is_comment(text);
}

/* Copies the field at `text`, and returns where it ends: at a separator, or at the line's end. */
static const char *read_field(const char *text, const char *separators, char field[MAX_FIELD]) {
    const bool has_quotes = *text == '"';
    bool quoted = false;
    int length = 0;
    for (bool after_blank = true; *text && *text != '\n'; text++) {
        if (!quoted && (strchr(separators, *text) || (after_blank && is_comment(text))))
            break;
        after_blank = isblank((unsigned char)*text);
        if (has_quotes && *text == '"')
            quoted = !quoted;
        else if (length < MAX_FIELD - 1)
            field[length++] = *text;
    }
    while (length > 0 && isblank((unsigned char)field[length - 1]))
        length--;
    field[length] = '\0';
    return text;
}

/* Each separator ends a field, but a run of blanks counts as one. Returns the number of cells: the
 * fields, and the empty ones after them. */
static int split_at(const char *separators, const char *text, Fields *fields) {
    const char *padding = strcmp(separators, "\t") == 0 ? " " : " \t";
    char surplus[MAX_FIELD];
    int cells = 0;
    fields->count = 0;
    do {
        char *field = cells < MAX_COLUMNS ? fields->text[cells] : surplus;
        text = read_field(text + strspn(text, padding), separators, field);
        cells++;
        if (*field)
            fields->count = cells;
    } while (!is_end(text++));
    return strchr(separators, ' ') ? fields->count : cells;
}

/* Takes the first separator that gives those columns, or else the first that the line has. So tabs
 * count as blanks, unless a cell between them is empty or has several words. */
bool split_fields(const char *line, int columns, Fields *fields) {
    static const char *const SEPARATORS[] = {";", ",", " \t", "\t"};
    for (size_t k = 0; k < sizeof SEPARATORS / sizeof *SEPARATORS; k++) {
        const int cells = split_at(SEPARATORS[k], line, fields);
        if (cells > 1 && fields->count <= columns && columns <= cells)
            return true;
    }
    if (split_at(";", line, fields) == 1 && split_at(",", line, fields) == 1)
        split_at(" \t", line, fields);
    return fields->count == columns;
}

/* Whether a field was meant as a number, like "0,5" or "1.2.3": its only letters are exponents. */
static bool is_numeric(const char *field) {
    double value;
    for (const char *at = field; *at; at++)
        if (isalpha((unsigned char)*at) && !strchr("eEdD", *at))
            return parse_number(field, &value);
    return strpbrk(field, "0123456789");
}

/* A title may hold numbers too, and a row may be damaged or have a label. */
static bool is_row(const Fields *fields) {
    int numeric = 0;
    for (int c = 0; c < fields->count && c < MAX_COLUMNS; c++)
        numeric += is_numeric(fields->text[c]);
    return is_numeric(fields->text[0]) || 2 * numeric > fields->count;
}

/* "0,5 1,5" and "0,5;1,5" have only digits and no point, and yet do not split into numbers. */
static bool has_decimal_commas(const char *line, const Fields *fields) {
    const size_t length = strspn(line, "0123456789+-eEdD,; \t\"");
    for (int c = 0; c < fields->count && c < MAX_COLUMNS; c++)
        if (strpbrk(fields->text[c], ", \t"))
            return is_end(line + length) && memchr(line, ',', length);
    return false;
}

/* ---- The rows ---- */

static TableReader table_of(char *text, FILE *stream, const char *title) {
    char *start = text + strspn(text, "\xEF\xBB\xBF\xFE\xFF"); /* after a byte-order mark */
    return (TableReader){format("%s", title), text, start, stream, .header = start};
}

TableReader table_open(const char *path, const char *title) {
    return table_of(read_text(path), NULL, title);
}

TableReader table_open_stream(const char *path, const char *title) {
    FILE *stream = open_text(path);
    return table_of(read_lines(stream, path, BLOCK), stream, title);
}

void table_close(TableReader *table) {
    free(table->text);
    if (table->stream)
        fclose(table->stream);
}

/* A stream's next lines take the place of those that have been read. */
static bool has_more(TableReader *table) {
    if (!*table->unread && table->stream) {
        free(table->text);
        table->text = table->unread = read_lines(table->stream, table->title.text, BLOCK);
        table->header = "";
    }
    return *table->unread;
}

static char *line_after(char *line) {
    line += strcspn(line, "\n");
    return *line ? line + 1 : line;
}

static bool words_follow(const TableReader *table) {
    Fields next = {0};
    for (char *line = table->unread; *line && next.count == 0; line = line_after(line))
        split_fields(line, 0, &next);
    return next.count > 0 && !is_row(&next);
}

bool table_next_row(TableReader *table) {
    const char *title = table->title.text;
    Fields *row = &table->row;
    while (has_more(table)) {
        char *line = table->unread;
        table->unread = line_after(line);
        table->line++;
        if (is_end(line + strspn(line, "#% \t,;")))
            continue;
        const bool fits = split_fields(line, table->columns, row);
        if (table->rows == 0 &&
            (!is_row(row) || (table->may_have_parameters && words_follow(table)))) {
            split_fields(line + strspn(line, "#% "), 0, &table->names);
            table->columns = table->names.count; /* tells how to split a row with empty cells */
            continue;
        }
        if (row->count == 0)
            continue;
        if (has_decimal_commas(line, row))
            fail("%s: line %ld has decimal commas. Save it with points", title, table->line);
        if (table->rows > 0 && !fits)
            fail("%s: line %ld has %d fields, where the first row has %d. Mend one of them, or "
                 "put # before a line that is no row",
                 title, table->line, row->count, table->columns);
        table->columns = fits ? table->columns : row->count;
        if (table->columns > MAX_COLUMNS)
            fail("%s: it has over %d columns. Leave some out", title, MAX_COLUMNS);
        if (++table->rows == 1)
            *line = '\0'; /* ends the header */
        return true;
    }
    return false;
}

double table_number(const TableReader *table, int column) {
    const char *field = column < table->columns ? table->row.text[column] : "";
    double value;
    if (!parse_number(field, &value))
        fail("%s: line %ld, column %d: '%s' is no number. Type one in plain ASCII, or put # "
             "before a line that is no row",
             table->title.text, table->line, column + 1, field);
    return value;
}
