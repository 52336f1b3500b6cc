#include "io/reference_columns.h"

#include <ctype.h>

enum { MAX_HEADER_LINES = 200 }; /* that are searched for names */

/* Lower case, without the signs that only decorate: "R_uu" is "ruu", and "<U>^{+}" is "u+". */
static Text plain_name(const char *name) {
    Text plain = {""};
    size_t length = 0;
    for (; *name; name++)
        if (!strchr(" _^\\${}<>()[]-", *name))
            plain.text[length++] = (char)tolower((unsigned char)*name);
    return plain;
}

static bool is_among(const char *word, const char *list) {
    return strstr(format(" %s ", list).text, format(" %s ", word).text) != NULL;
}

/* The member of `columns` that has this plain name, or NULL. */
static const double **member_named(Columns *columns, const char *name) {
    const struct {
        const double **member;
        const char *spellings;
        bool may_end_in_plus;
    } MEMBERS[] = {
        {&columns->y, "y y/h y/d y/delta yh eta", false},
        {&columns->y_plus, "y+ yplus yp", false},
        {&columns->U, "u umean meanu uavg ubar um u/ub u/ubulk", false},
        {&columns->U_plus, "u+ uplus umean+ meanu+ uavg+ ubar+ um+ u/utau", false},
        {&columns->variance[0], "uu u'u' ruu u'2 u2 uvar varu", true},
        {&columns->variance[1], "vv v'v' rvv v'2 v2 vvar varv", true},
        {&columns->variance[2], "ww w'w' rww w'2 w2 wvar varw", true},
        {&columns->rms[0], "u' urms u'rms rmsu", true},
        {&columns->rms[1], "v' vrms v'rms rmsv", true},
        {&columns->rms[2], "w' wrms w'rms rmsw", true},
        {&columns->uv, "uv u'v' uv' ruv", true},
        {&columns->k, "k tke", true},
        {&columns->tau_viscous, "tauviscous", false},
        {&columns->k_x, "kx", false},
        {&columns->k_z, "kz", false},
        {&columns->energy[0], "euu", false},
        {&columns->energy[1], "evv", false},
        {&columns->energy[2], "eww", false},
        {&columns->separation, "dx dz", false},
    };
    Text stem = format("%s", name);
    const size_t length = strlen(name);
    if (length > 1 && name[length - 1] == '+')
        stem.text[length - 1] = '\0';
    else if (length > strlen("plus") && strcmp(name + length - strlen("plus"), "plus") == 0)
        stem.text[length - strlen("plus")] = '\0';
    for (size_t m = 0; m < sizeof MEMBERS / sizeof *MEMBERS; m++)
        if (is_among(MEMBERS[m].may_end_in_plus ? stem.text : name, MEMBERS[m].spellings))
            return MEMBERS[m].member;
    return NULL;
}

/* Returns how many of the names are known. */
static int assign(const DataFile *file, char name[MAX_COLUMNS][MAX_NAME], Columns *columns) {
    *columns = (Columns){0};
    int known = 0;
    for (int c = 0; c < file->columns; c++) {
        const double **member = member_named(columns, plain_name(name[c]).text);
        if (member && !*member) { /* of two columns for one quantity, the first counts */
            *member = file->column[c];
            known++;
        }
    }
    return known;
}

bool columns_by_name(const DataFile *file, Columns *columns) {
    char name[MAX_COLUMNS][MAX_NAME];
    for (int from_end = 0; from_end < MAX_HEADER_LINES; from_end++) {
        const int count = datafile_names(file, from_end, name);
        if (count < 0)
            break;
        if (count > 0 && assign(file, name, columns) >= 2)
            return true;
    }
    return false;
}

bool columns_by_count(const DataFile *file, Columns *columns) {
    const double(*column)[MAX_ROWS] = file->column;
    *columns = (Columns){.y = column[0], .y_plus = column[1]};
    switch (file->columns) {
    case 3:
    case 6:
        columns->U_plus = column[2];
        return true;
    case 9:
        for (int c = 0; c < 3; c++)
            columns->variance[c] = column[2 + c];
        columns->k = column[8];
        return true;
    case 17:
        columns->U_plus = column[2];
        for (int c = 0; c < 3; c++)
            columns->rms[c] = column[3 + c];
        return true;
    default:
        return false;
    }
}
