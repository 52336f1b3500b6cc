#include "util/table.h"

#include <ctype.h>

/* ---- One number ---- */

bool parse_number(const char *text, double *value) {
    *value = NAN;
    char copy[MAX_FIELD];
    const size_t length = strlen(text);
    if (length == 0 || length >= sizeof copy - 1 || strpbrk(text, "xX")) /* x: hexadecimal */
        return false;
    memcpy(copy, text, length + 1);
    char *fortran_exponent = strpbrk(copy, "dD");
    if (fortran_exponent)
        *fortran_exponent = 'e';
    char *end;
    const double number = strtod(copy, &end);
    if (*end == '\0')
        *value = number;
    return *end == '\0';
}

/* ---- One line ---- */

/* A spreadsheet's errors begin with # too, but they are fields. */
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

/* Each separator ends a field, but a run of blanks counts as one. */
static void split_at(const char *separators, const char *text, Fields *fields) {
    const char *padding = strcmp(separators, "\t") == 0 ? " " : " \t";
    char surplus[MAX_FIELD];
    fields->count = fields->cells = 0;
    do {
        char *field = fields->cells < MAX_COLUMNS ? fields->text[fields->cells] : surplus;
        text = read_field(text + strspn(text, padding), separators, field);
        fields->cells++;
        if (*field)
            fields->count = fields->cells;
    } while (!is_end(text++));
    if (strchr(separators, ' '))
        fields->cells = fields->count;
}

static bool has_columns(const Fields *fields, int columns) {
    return fields->count <= columns && columns <= fields->cells;
}

/* Splits at the first kind of separator that the line has. */
static void split_freely(const char *line, Fields *fields) {
    split_at(";", line, fields);
    if (fields->cells == 1)
        split_at(",", line, fields);
    if (fields->cells == 1)
        split_at(" \t", line, fields);
}

/* Tabs count as blanks, unless a cell between them is empty or has several words. */
bool split_fields(const char *line, int columns, Fields *fields) {
    static const char *const SEPARATORS[] = {";", ",", " \t", "\t"};
    for (size_t k = 0; k < sizeof SEPARATORS / sizeof *SEPARATORS; k++) {
        if (!strpbrk(line, SEPARATORS[k]))
            continue;
        split_at(SEPARATORS[k], line, fields);
        if (fields->cells > 1 && has_columns(fields, columns))
            return true;
    }
    split_freely(line, fields);
    return has_columns(fields, columns);
}

/* Whether a field was meant as a number, as are "0,5" and "1.2.3": its only letters are exponents.
 */
static bool is_numeric(const char *field) {
    double value;
    for (const char *at = field; *at; at++)
        if (isalpha((unsigned char)*at) && !strchr("eEdD", *at))
            return parse_number(field, &value);
    return strpbrk(field, "0123456789");
}

static int count_numeric(const Fields *fields) {
    int numeric = 0;
    for (int c = 0; c < fields->count && c < MAX_COLUMNS; c++)
        numeric += is_numeric(fields->text[c]);
    return numeric;
}

/* A title may hold numbers too, and a row may be damaged or have a label. */
static bool is_row(const Fields *fields) {
    return is_numeric(fields->text[0]) || 2 * count_numeric(fields) > fields->count;
}

/* "0,5 1,5" and "0,5;1,5" have only digits and no point, and yet do not split into numbers. */
static bool has_decimal_commas(const char *line, const Fields *fields) {
    if (!strchr(line, ',') || !is_end(line + strspn(line, "0123456789+-eEdD,; \t\"")))
        return false;
    for (int c = 0; c < fields->count && c < MAX_COLUMNS; c++)
        if (strpbrk(fields->text[c], ", \t"))
            return true;
    return false;
}

/* ---- The file ---- */

TableReader table_open(const char *path, const char *title) {
    TableReader table = {.title = format("%s", title), .header = resized(NULL, 1, 1)};
    *table.header = '\0';
    table.file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!table.file)
        fail("cannot read %s: %s. Check the path", path, strerror(errno));
    return table;
}

/* The next line without its end, or NULL. */
static const char *read_line(TableReader *table) {
    const ssize_t size = getline(&table->buffer, &table->buffer_size, table->file);
    if (size < 0 && !feof(table->file))
        fail("%s: cannot read it: %s. Check the path", table->title.text, strerror(errno));
    if (size < 0)
        return NULL;
    char *line = table->buffer;
    size_t length = 0;
    for (ssize_t k = 0; k < size; k++)
        if (line[k] != '\0')
            line[length++] = line[k];
    table->has_line_end = length > 0 && line[length - 1] == '\n';
    while (length > 0 && strchr("\r\n", line[length - 1]))
        length--;
    line[length] = '\0';
    table->line++;
    if (strchr(line, '\r'))
        fail("%s: line %ld has a CR without an LF. Save it as plain text with LF or CRLF line ends",
             table->title.text, table->line);
    return table->line == 1 ? line + strspn(line, "\xEF\xBB\xBF\xFE\xFF") : line;
}

static void add_to_header(TableReader *table, const char *line) {
    const size_t room = strlen(line) + sizeof "\n";
    table->header = resized(table->header, table->header_length + room, 1);
    snprintf(table->header + table->header_length, room, "%s\n", line);
    table->header_length += room - 1;
    if (line[strspn(line, "#% \t,;")])
        split_freely(line + strspn(line, "#% "), &table->names);
}

static void check_row(const TableReader *table, const char *line) {
    const char *title = table->title.text;
    if (has_decimal_commas(line, &table->row))
        fail("%s: line %ld has decimal commas. Save it with decimal points", title, table->line);
    if (table->columns > MAX_COLUMNS)
        fail("%s: line %ld has over %d columns. Leave some out", title, table->line, MAX_COLUMNS);
    if (!has_columns(&table->row, table->columns))
        fail("%s: line %ld has %d fields, where the rows above have %d. Mend it, or put # before a "
             "line that is no row",
             title, table->line, table->row.count, table->columns);
}

bool table_next_row(TableReader *table) {
    Fields *row = &table->row;
    for (const char *line; (line = read_line(table));) {
        if (table->rows == 0)
            split_freely(line, row);
        else
            split_fields(line, table->columns, row);
        if (table->may_have_parameters && table->rows == 1 && row->count > 1 && !count_numeric(row))
            table->rows = 0;
        if (table->rows == 0 && !is_row(row)) {
            add_to_header(table, line);
            continue;
        }
        if (row->count == 0)
            continue;
        if (table->rows == 0) /* empty cells at the row's end count if they have names */
            table->columns = has_columns(row, table->names.count) ? table->names.count : row->count;
        check_row(table, line);
        table->rows++;
        return true;
    }
    return false;
}

Text table_flaw(const TableReader *table, int column) {
    const char *field = column < table->columns ? table->row.text[column] : "";
    const Text place = format("line %ld, column %d", table->line, column + 1);
    if (!*field)
        return format("%s is empty. Fill it in", place.text);
    for (const char *at = field; *at; at++)
        if (!isprint((unsigned char)*at) && *at != '\t')
            return format("%s has a character outside ASCII, such as a typographic minus or blank. "
                          "Type the number plainly",
                          place.text);
    return format("%s: '%s' is no number. Mend it, or put # before a line that is no row",
                  place.text, field);
}

double table_number(const TableReader *table, int column) {
    double value;
    if (column >= table->columns || !parse_number(table->row.text[column], &value))
        fail("%s: %s", table->title.text, table_flaw(table, column).text);
    return value;
}

void table_close(TableReader *table) {
    if (table->file != stdin)
        fclose(table->file);
    free(table->buffer);
    free(table->header);
    *table = (TableReader){0};
}
