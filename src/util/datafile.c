#include "util/datafile.h"

#include <ctype.h>
#include <strings.h>

enum { MAX_BYTES = 4 << 20, LEAST_ROWS = 8, LEAST_COLUMNS = 3 };
static const char DIGITS[] = "0123456789";
static const char SEPARATORS[] = " \t,;\"";

/* ---- From bytes to ASCII ---- */

typedef enum { NARROW, UTF16_LITTLE, UTF16_BIG } Encoding;

/* UTF-16 shows by its byte-order mark, or by the zero byte in a first character that is ASCII. */
static Encoding encoding_of(const unsigned char *bytes, size_t size) {
    if (size < 2)
        return NARROW;
    if (bytes[0] == 0xFE || bytes[0] == 0)
        return UTF16_BIG;
    return bytes[0] == 0xFF || bytes[1] == 0 ? UTF16_LITTLE : NARROW;
}

/* Sets *code to the character at `bytes` and returns its length. What is not UTF-8 is Latin-1. */
static int decode(Encoding encoding, const unsigned char *bytes, unsigned *code) {
    if (encoding != NARROW) {
        *code = encoding == UTF16_BIG ? 256U * bytes[0] + bytes[1] : 256U * bytes[1] + bytes[0];
        return 2;
    }
    const int length = utf8_decode(bytes, code);
    if (length == 0)
        *code = bytes[0];
    return length ? length : 1;
}

/* The signs that occur in numbers and names become their ASCII likes, and all others "?". */
static char to_ascii(unsigned code) {
    static const struct {
        unsigned code;
        char ascii;
    } LIKES[] = {
        {'\r', '\n'},   {0x00A0, ' '},  /* no-break space */
        {0x202F, ' '},                  /* narrow no-break space */
        {0x2212, '-'},  {0x207A, '+'},  /* − and ⁺ */
        {0x2032, '\''}, {0x2019, '\''}, /* ′ and ’ */
        {0x00B2, '2'},  {0x03B4, 'd'},  /* ² and δ */
    };
    for (size_t k = 0; k < sizeof LIKES / sizeof *LIKES; k++)
        if (code == LIKES[k].code)
            return LIKES[k].ascii;
    return (char)(code > 0 && code < 0x7F ? code : '?');
}

/* The whole file as ASCII, with "\n" for every line end. */
static char *read_text(const char *path) {
    enum { BYTE_ORDER_MARK = 0xFEFF, DOS_END_OF_FILE = 0x1A };
    static unsigned char bytes[MAX_BYTES + 1];
    FILE *stream = fopen(path, "rb");
    const size_t size = stream ? fread(bytes, 1, sizeof bytes, stream) : 0;
    if (!stream || ferror(stream))
        fail("%s. Check the path", strerror(errno));
    fclose(stream);
    if (size > MAX_BYTES)
        fail("it is over 4 MB. Is it a profile?");
    bytes[size] = 0;

    const Encoding encoding = encoding_of(bytes, size);
    const size_t end = encoding == NARROW ? size : size - size % 2;
    char *text = (char *)bytes; /* it never overtakes the bytes that it is made from */
    size_t length = 0;
    unsigned code = 0;
    for (size_t at = 0; at < end;) {
        const unsigned previous = code;
        at += (size_t)decode(encoding, bytes + at, &code);
        const bool same_line_end = previous == '\r' && code == '\n';
        if (code != BYTE_ORDER_MARK && code != DOS_END_OF_FILE && !same_line_end)
            text[length++] = to_ascii(code);
    }
    text[length] = '\0';
    return text;
}

/* ---- One line ---- */

typedef struct {
    int number;                /* in the file */
    int fields, numeric;       /* how many it has, and how many of them were meant as numbers */
    double value[MAX_COLUMNS]; /* NaN for a field that is no number */
    int bad_column;            /* the first such field, from 1; 0 if there is none */
    char bad_field[MAX_NAME];
    bool decimal_comma;
} Line;

static const char *next_line(const char *text) {
    text += strcspn(text, "\n");
    return *text ? text + 1 : text;
}

/* NaN unless the whole field is a decimal number of a sensible size. */
static double parse_number(const char *field, size_t length) {
    char copy[128] = "";
    if (length == 0 || length >= sizeof copy || strspn(field, "+-.0123456789eEdD") < length)
        return (double)NAN;
    memcpy(copy, field, length);
    char *fortran_exponent = strpbrk(copy, "dD");
    if (fortran_exponent)
        *fortran_exponent = 'e';
    char *end;
    const double value = strtod(copy, &end);
    return *end == '\0' && fabs(value) < 1e30 ? value : (double)NAN;
}

/* A number, a damaged one, or what a program prints in place of one. */
static bool is_numeric(const char *field) {
    field += strspn(field, "+-.");
    return isdigit((unsigned char)*field) || strspn(field, "*#") > 0 ||
           strncasecmp(field, "nan", 3) == 0 || strncasecmp(field, "inf", 3) == 0;
}

static bool is_spreadsheet_error(const char *text) {
    static const char *const ERRORS[] = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"};
    for (size_t k = 0; k < sizeof ERRORS / sizeof *ERRORS; k++)
        if (strncmp(text, ERRORS[k], strlen(ERRORS[k])) == 0)
            return true;
    return false;
}

/* The line's end, or the start of its comment. */
static const char *end_of_fields(const char *text) {
    while (!strchr("#%\n", *text) || is_spreadsheet_error(text))
        text++;
    return text;
}

/* Without points, "0,5 1,5" may be two numbers or four. */
static bool has_decimal_comma(const char *text, const char *end) {
    const size_t length = (size_t)(end - text);
    const char *comma = memchr(text, ',', length);
    if (!comma || memchr(text, '.', length) || !isdigit((unsigned char)comma[1]))
        return false;
    const char *gap = comma + strcspn(comma, " \t;\"\n");
    return gap < end && gap + strcspn(gap, DIGITS) < end;
}

static Line parse_line(const char *text, int number) {
    const char *end = end_of_fields(text);
    Line line = {.number = number, .decimal_comma = has_decimal_comma(text, end)};
    for (const char *field = text + strspn(text, SEPARATORS); field < end; line.fields++) {
        size_t length = 0;
        while (field + length < end && !strchr(SEPARATORS, field[length]))
            length++;
        const double value = parse_number(field, length);
        if (line.fields < MAX_COLUMNS)
            line.value[line.fields] = value;
        line.numeric += is_numeric(field);
        if (isnan(value) && !line.bad_column) {
            line.bad_column = line.fields + 1;
            snprintf(line.bad_field, sizeof line.bad_field, "%.*s", (int)length, field);
        }
        field += length;
        field += strspn(field, SEPARATORS);
    }
    return line;
}

static void check_row(const Line *line, int columns) {
    if (line->bad_column)
        fail("line %d, column %d: '%s' is no number. Mend it, remove a column of text, or put # "
             "before a line that is no row",
             line->number, line->bad_column, line->bad_field);
    if (line->decimal_comma)
        fail("line %d may have decimal commas. Use decimal points", line->number);
    if (line->fields > MAX_COLUMNS)
        fail("line %d has over %d columns. Remove some", line->number, MAX_COLUMNS);
    if (columns == 0)
        fail("line %d has fewer than %d numbers. Give y, y+ and U+ at least", line->number,
             LEAST_COLUMNS);
    if (line->fields != columns)
        fail("line %d has %d numbers, where others have %d. Is the file whole?", line->number,
             line->fields, columns);
}

/* ---- The table ---- */

/* Where the first line of numbers alone begins, or the text's end. *columns is their count, or 0.
 */
static const char *find_first_row(const char *text, int *columns) {
    *columns = 0;
    for (; *text; text = next_line(text)) {
        const Line line = parse_line(text, 0);
        if (line.fields >= LEAST_COLUMNS && !line.bad_column) {
            *columns = line.fields;
            break;
        }
    }
    return text;
}

/* A title may hold numbers. But a line is a damaged row if it begins as a first row does, with a
 * number below 1, or if it is as long as a row and mostly numbers. */
static bool is_damaged_row(const Line *line, int columns) {
    if (line->fields > 0 && fabs(line->value[0]) < 1)
        return true;
    const bool long_enough = line->fields >= LEAST_COLUMNS && line->fields >= columns;
    return long_enough && 2 * line->numeric > line->fields;
}

const DataFile *datafile_read(const char *path) {
    static DataFile file;
    char *text = read_text(path);
    const char *first_row = find_first_row(text, &file.columns);
    file.rows = 0;
    int number = 1;
    for (const char *at = text; *at; at = next_line(at), number++) {
        const Line line = parse_line(at, number);
        const bool title = at < first_row && !is_damaged_row(&line, file.columns);
        if (title || line.fields == 0)
            continue;
        check_row(&line, file.columns);
        if (file.rows == MAX_ROWS)
            fail("it has over %d rows. Thin it out", MAX_ROWS);
        for (int c = 0; c < file.columns; c++)
            file.column[c][file.rows] = line.value[c];
        file.line[file.rows++] = number;
    }
    if (file.rows < LEAST_ROWS)
        fail("it has %d rows of numbers, and needs %d. Is it the right file, and whole?", file.rows,
             LEAST_ROWS);
    text[first_row - text] = '\0';
    file.header = text;
    return &file;
}

/* ---- The header ---- */

double datafile_stated(const DataFile *file, const char *key) {
    for (const char *at = file->header; (at = strstr(at, key)); at++) {
        if (at > file->header && (isalnum((unsigned char)at[-1]) || strchr("_/", at[-1])))
            continue; /* the end of another word */
        const char *sign = at + strlen(key);
        sign += strspn(sign, " \t");
        if (*sign != '=')
            continue;
        const char *number = sign + 1 + strspn(sign + 1, " \t");
        const size_t length = strcspn(number, " \t,;\"\n");
        const bool decimal_comma =
            number[length] == ',' && isdigit((unsigned char)number[length + 1]);
        return decimal_comma ? (double)NAN : parse_number(number, length);
    }
    return (double)NAN;
}

/* Returns the number of names in the line, and stores as many as fit. */
static int split_names(const char *line, const char *separators, char name[MAX_COLUMNS][MAX_NAME]) {
    Text copy = format("%.*s", (int)strcspn(line, "\n"), line);
    char *names = copy.text + strspn(copy.text, "#% \t\"");
    char *end_of_label = strpbrk(names, ":="); /* as in "columns: y y+ U+" */
    if (end_of_label)
        names = end_of_label + 1;
    int count = 0;
    for (const char *word = strtok(names, separators); word; word = strtok(NULL, separators)) {
        if (word[strspn(word, " ")] == '\0')
            continue;
        if (count < MAX_COLUMNS)
            snprintf(name[count], MAX_NAME, "%s", word);
        count++;
    }
    return count;
}

int datafile_names(const DataFile *file, int from_end, char name[MAX_COLUMNS][MAX_NAME]) {
    const char *line = file->header + strlen(file->header);
    for (int k = 0; k <= from_end; k++) {
        if (line == file->header)
            return -1;
        line--; /* onto the end of the line above */
        while (line > file->header && line[-1] != '\n')
            line--;
    }
    /* A name may hold spaces where something else parts the names. */
    if (split_names(line, "\t,;\"", name) == file->columns)
        return file->columns;
    return split_names(line, SEPARATORS, name) == file->columns ? file->columns : 0;
}
