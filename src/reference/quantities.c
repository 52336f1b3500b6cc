/* From a file to columns with a meaning. */
#include "reference/quantities.h"

#include <ctype.h>

/* ---- What a name means ---- */

/* In lower case, and without brackets, "_", "^" or a mark of wall units. */
static const struct {
    Quantity quantity;
    bool variance;
    const char *names;
} SPELLINGS[] = {
    {Y, false, " y y/h y/d y/delta yh eta "},
    {Y_PLUS, false, " yp ypl "},
    {MEAN, false, " u umean meanu uavg ubar baru um u/ub u/ubulk "},
    {U_FLUCTUATION, true, " uu u'u' ruu r11 u'2 u2 uvar varu "},
    {V_FLUCTUATION, true, " vv v'v' rvv r22 v'2 v2 vvar varv "},
    {W_FLUCTUATION, true, " ww w'w' rww r33 w'2 w2 wvar varw "},
    {U_FLUCTUATION, false, " u' urms u'rms rmsu "},
    {V_FLUCTUATION, false, " v' vrms v'rms rmsv "},
    {W_FLUCTUATION, false, " w' wrms w'rms rmsw "},
    {K_X, false, " kx "},
    {K_Z, false, " kz "},
    {E_UU, false, " euu "},
    {E_VV, false, " evv "},
    {E_WW, false, " eww "},
    {UV, false, " uv u'v' uv' ruv r12 "},
    {TKE, false, " k tke "},
    {TAU_VISCOUS, false, " tauviscous "},
};

/* "R_uu" is "ruu", and "<U>^{+}" and "U/u_tau" are "u" in wall units. */
static Meaning meaning_of(const char *name) {
    Meaning meaning = {.quantity = QUANTITIES, .plus = strchr(name, '+')};
    char plain[MAX_FIELD] = "";
    for (size_t length = 0; *name; name++) {
        meaning.negated |= *name == '-' && length == 0;
        if (!strchr(" _^\\${}<>()[]+-", *name))
            plain[length++] = (char)tolower((unsigned char)*name);
    }
    for (char *ending = plain; *ending; ending++)
        if (strstr(" plus /utau /utau2 /ut /ut2 ", format(" %s ", ending).text)) {
            meaning.plus = true;
            *ending = '\0';
            break;
        }
    for (size_t k = 0; k < sizeof SPELLINGS / sizeof *SPELLINGS; k++)
        if (strstr(SPELLINGS[k].names, format(" %s ", plain).text)) {
            meaning.quantity = SPELLINGS[k].quantity;
            meaning.variance = SPELLINGS[k].variance;
        }
    if (meaning.plus && meaning.quantity == Y)
        meaning.quantity = Y_PLUS;
    if (meaning.plus && meaning.quantity == MEAN)
        meaning.quantity = MEAN_PLUS;
    return meaning;
}

static int count_known(const Fields *names) {
    int known = 0;
    for (int c = 0; c < names->count && c < MAX_COLUMNS; c++)
        known += meaning_of(names->text[c]).quantity != QUANTITIES;
    return known;
}

/* ---- Where the names come from ---- */

static Fields names_in_list(const TableReader *file, const char *list) {
    Fields names;
    if (!split_fields(list, file->columns, &names))
        fail("%s: it has %d columns, and --columns names %d. Give a name or - for each",
             file->title.text, file->columns, names.count);
    for (int c = 0; c < file->columns; c++)
        if (strcmp(names.text[c], "-") != 0 && meaning_of(names.text[c]).quantity == QUANTITIES)
            fail("%s: --columns does not know '%s'. Use y, U, uu, vv, ww, urms, vrms, wrms or uv, "
                 "with + for wall units, and - to skip a column",
                 file->title.text, names.text[c]);
    return names;
}

/* The last line with a name for each column, of which at least one is known. Or a legend, with a
 * line such as "Column 2: U" for each. */
static Fields names_in_header(const TableReader *file) {
    Fields names = {0}, legend = {0}, words;
    for (const char *at = file->header; *at; at = strchr(at, '\n') + 1) {
        const Text line = format("%.*s", (int)strcspn(at, "\n"), at);
        const char *start = line.text + strspn(line.text, "#% ");
        const char *colon = strstr(start, ": "); /* as in "columns: y U" */
        const char *list = colon ? colon + 1 : start;
        const bool fits =
            split_fields(list, file->columns, &words) ||
            split_fields(list + strspn(list, ",;"), file->columns, &words); /* "#,y,U" */
        if (fits && count_known(&words) > 0)
            names = words;
        const Text entry = format("Column %d: ", legend.count + 1);
        if (legend.count < file->columns && colon && strstr(start, entry.text) == start)
            legend.count += sscanf(colon + 1, "%63s", legend.text[legend.count]) == 1;
    }
    return legend.count == file->columns ? legend : names;
}

static Fields names_by_count(const TableReader *file) {
    static const char *const USUAL[MAX_COLUMNS + 1] = {
        [2] = "y+,U+",
        [3] = "y,y+,U+",
        [6] = "y,y+,U+,-,-,-",                                    /* Lee and Moser's mean */
        [9] = "y,y+,uu+,vv+,ww+,uv+,-,-,k+",                      /* and their fluctuations */
        [17] = "y,y+,U+,urms+,vrms+,wrms+,-,-,-,-,-,-,-,-,-,-,-", /* Jiménez's .prof files */
    };
    if (2 * count_known(&file->names) > file->names.count)
        fail("%s: its header names %d columns, and its rows have %d. Mend the header, or give "
             "--columns after the file",
             file->title.text, file->names.count, file->columns);
    if (!USUAL[file->columns])
        fail("%s: no header line has known names for its %d columns. Name them after the file, as "
             "in --columns y,y+,U+,-",
             file->title.text, file->columns);
    return names_in_list(file, USUAL[file->columns]);
}

/* Gives each column its meaning. Of two columns for one quantity, the first counts. */
static void name_columns(Quantities *table, const char *list) {
    Fields names = list ? names_in_list(&table->file, list) : names_in_header(&table->file);
    const bool by_count = names.count == 0;
    if (by_count)
        names = names_by_count(&table->file);
    Text used = {""}, passed = {""};
    for (int c = 0; c < table->file.columns; c++) {
        const Meaning meaning = meaning_of(names.text[c]);
        const Quantity q = meaning.quantity;
        const bool is_new = q != QUANTITIES && !table->of[q];
        Text *listed = is_new ? &used : &passed;
        *listed = format("%s %d:%s", listed->text, c + 1, *names.text[c] ? names.text[c] : "-");
        if (is_new) {
            table->of[q] = table->store[q];
            table->column[q] = c;
            table->meaning[q] = meaning;
        }
    }
    table->description =
        format("%suses the columns%s and passes over%s",
               by_count ? "has no line of known names, so by count it " : "",
               *used.text ? used.text : " none", *passed.text ? passed.text : " none");
}

/* ---- The rows ---- */

static double number_of(const Quantities *table, int q) {
    const double too_large = 1e30; /* squares and sums of smaller numbers stay finite */
    const int c = table->column[q];
    double value;
    parse_number(table->file.row.text[c], &value);
    if (q < UV && !(fabs(table_number(&table->file, c)) < too_large))
        refuse(table, "line %ld, column %d: '%s' is too large or no number. Mend it",
               table->file.line, c + 1, table->file.row.text[c]);
    return q == UV && table->meaning[q].negated ? -value : value;
}

void quantities_read(Quantities *table, const char *columns) {
    enum { LEAST_ROWS = 8 };
    TableReader *file = &table->file;
    file->may_have_parameters = true;
    table_next_row(file);

    /* A copy reads ahead, since a damaged first row would make the names seem wrong. */
    TableReader ahead = *file;
    while (table_next_row(&ahead))
        continue;
    if (ahead.rows < LEAST_ROWS || ahead.rows > MAX_ROWS)
        fail("%s: it has %ld rows of numbers. Give a whole table of %d to %d rows",
             file->title.text, ahead.rows, LEAST_ROWS, MAX_ROWS);
    name_columns(table, columns);
    do {
        for (int q = 0; q < QUANTITIES; q++)
            if (table->of[q])
                table->of[q][table->rows] = number_of(table, q);
        table->rows++;
    } while (table_next_row(file));
}
