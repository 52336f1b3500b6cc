/* From a file to columns with a meaning. */
#include "reference/quantities.h"

#include "util/table.h"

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
    {SEPARATION, false, " dx dz "},
};

typedef struct {
    Quantity quantity; /* QUANTITIES if the name is not known */
    bool plus, variance, negated;
} Meaning;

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
    if (meaning.plus && meaning.quantity >= K_X && meaning.quantity <= E_WW)
        meaning.quantity = QUANTITIES; /* spectra have one known form */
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
static void name_columns(Quantities *table, const TableReader *file, const char *list,
                         Meaning meaning[MAX_COLUMNS]) {
    Fields names = list ? names_in_list(file, list) : names_in_header(file);
    const bool by_count = names.count == 0;
    if (by_count)
        names = names_by_count(file);
    Text used = {""}, passed = {""};
    for (int c = 0; c < file->columns; c++) {
        meaning[c] = meaning_of(names.text[c]);
        const Quantity q = meaning[c].quantity;
        const bool is_new = q != QUANTITIES && !table->of[q];
        Text *listed = is_new ? &used : &passed;
        *listed = format("%s %d:%s", listed->text, c + 1, *names.text[c] ? names.text[c] : "-");
        if (!is_new) {
            meaning[c].quantity = QUANTITIES;
            continue;
        }
        table->of[q] = resized(NULL, MAX_ROWS, sizeof(double));
        table->plus[q] = meaning[c].plus;
        table->variance[q] = meaning[c].variance;
    }
    table->description =
        format("%suses the columns%s and passes over%s",
               by_count ? "has no line of known names, so by count it " : "",
               *used.text ? used.text : " none", *passed.text ? passed.text : " none");
}

/* ---- The rows ---- */

static void add_row(Quantities *table, const TableReader *file, const Meaning *meaning) {
    const double too_large = 1e30; /* squares and sums of smaller numbers stay finite */
    if (table->rows == MAX_ROWS)
        fail("%s: it has over %d rows. Thin it out", table->title.text, MAX_ROWS);
    for (int c = 0; c < file->columns; c++) {
        const Quantity q = meaning[c].quantity;
        if (q == QUANTITIES)
            continue;
        double value;
        parse_number(file->row.text[c], &value);
        if (q < UV && !(fabs(table_number(file, c)) < too_large))
            fail("%s: line %ld, column %d: '%s' is too large or no number. Mend it, or skip the "
                 "column with --columns",
                 table->title.text, file->line, c + 1, file->row.text[c]);
        table->of[q][table->rows] = q == UV && meaning[c].negated ? -value : value;
    }
    table->line[table->rows++] = file->line;
}

Quantities *quantities_read(const char *path, const char *title, const char *columns) {
    enum { LEAST_ROWS = 8 };
    Quantities *table = memset(resized(NULL, 1, sizeof *table), 0, sizeof *table);
    table->title = format("%s", title);

    /* Only the second row shows that the first was no line of parameters. */
    TableReader file = table_open(path, title), first = file;
    file.may_have_parameters = true;
    while (table_next_row(&file) && file.rows == 1)
        first = file;
    if (file.rows > 1) {
        Meaning meaning[MAX_COLUMNS] = {0};
        name_columns(table, &file, columns, meaning);
        add_row(table, &first, meaning);
        do
            add_row(table, &file, meaning);
        while (table_next_row(&file));
    }
    if (file.rows < LEAST_ROWS)
        fail("%s: it has %ld rows of numbers, and needs %d. Is it the right file, and whole?",
             title, file.rows, LEAST_ROWS);
    table->header = file.header;
    file.header = NULL;
    table_close(&file);
    return table;
}

void quantities_free(Quantities *table) {
    for (int q = 0; q < QUANTITIES; q++)
        free(table->of[q]);
    free(table->header);
    free(table);
}
