/* Reading one reference file.
 *
 * Names can mislead, and other tables have as many columns. So the numbers must behave as a
 * channel's do: y runs from the wall to the centre or to the other wall with no gap, y⁺ is
 * proportional to y, U⁺ = y⁺ at the wall or else U has the bulk velocity 1, and so on. */
#include "io/reference.h"

#include <ctype.h>

/* ---- Which column holds what ---- */

/* Each array has the file's rows, and is NULL if the file lacks it. Where the name leaves the units
 * open, the numbers must tell them. */
typedef struct {
    const double *y, *y_plus;
    const double *U, *U_plus;
    const double *variance[3], *rms[3], *uv;
    const double *k;           /* the kinetic energy: half the sum of the variances */
    const double *tau_viscous; /* ν dU/dy, which marks a profile.dat of this program */
    const double *k_x, *k_z;   /* wavenumbers, which mark a spectrum */
    const double *energy[3];   /* at each wavenumber */
    const double *separation;  /* marks a two-point correlation */
} Columns;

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

/* From the header's last line that has a name for each column, and at least two that are known.
 * Case, brackets and the like do not matter. Returns false if there is no such line. */
static bool columns_by_name(const DataFile *file, Columns *columns) {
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

/* From the layouts that need no names. Returns false if none has that many columns.
 *    3  y, y⁺, U⁺
 *    6  Lee and Moser's mean
 *    9  Lee and Moser's fluctuations
 *   17  the .prof files of del Álamo, Hoyas and Jiménez */
static bool columns_by_count(const DataFile *file, Columns *columns) {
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

/* ---- Profiles ---- */

/* A file under one reading of its columns. A step that finds a misfit says why, and returns false.
 */
typedef struct {
    const DataFile *file;
    Columns columns;
    int rows;
    double y[MAX_ROWS];
    bool unfolded; /* y runs to the upper wall */
    Text misfit;
} Table;

#define misfit(table, ...) ((table)->misfit = format(__VA_ARGS__), false)

double interpolate_linearly(int count, const double *x, const double *value, double at) {
    if (count < 2)
        return (double)NAN;
    int k = 1;
    while (k < count - 1 && x[k] <= at)
        k++;
    return value[k - 1] + (value[k] - value[k - 1]) * (at - x[k - 1]) / (x[k] - x[k - 1]);
}

/* The mean over the channel, by the trapezoidal rule. The last value holds up to the centre. */
static double channel_mean(const Table *table, const double *value) {
    const double *y = table->y;
    const int last = table->rows - 1;
    const double top = table->unfolded ? 2 : 1;
    double integral = (top - y[last]) * value[last];
    for (int r = 1; r <= last; r++)
        integral += (y[r] - y[r - 1]) * (value[r] + value[r - 1]) / 2;
    return integral / top;
}

/* ---- The heights ---- */

/* y⁺/y, or NaN without y⁺. */
static double re_tau_of(const Table *table) {
    const Columns *columns = &table->columns;
    const int last = table->rows - 1;
    return columns->y_plus ? columns->y_plus[last] / columns->y[last] : (double)NAN;
}

/* If y was printed with six decimals or fewer, y⁺ keeps more of its digits near the wall. */
static void restore_digits(Table *table) {
    const double near_wall = 0.005;
    const double *y_plus = table->columns.y_plus;
    for (int r = 0; r < table->rows; r++) {
        const bool rounded = fabs(remainder(table->y[r], 1e-6)) < 1e-13;
        if (!rounded || (r > 0 && !(y_plus[r] > y_plus[r - 1])))
            return;
    }
    for (int r = 0; r < table->rows && table->y[r] < near_wall; r++)
        table->y[r] = y_plus[r] / re_tau_of(table);
}

/* The step in y up to row r; 0 where there is none. */
static double step_to(const Table *table, int r) {
    return r > 0 && r < table->rows ? table->y[r] - table->y[r - 1] : 0;
}

/* Grids coarsen towards the centre, so a step is a gap if it dwarfs the next two on that side. */
static bool is_gap(const Table *table, int r) {
    const double dwarfs = 5, harmless = 1e-3;
    const int inward = table->y[r] + table->y[r - 1] < 2 || !table->unfolded ? 1 : -1;
    const double next = step_to(table, r + inward);
    const double next_but_one = step_to(table, r + 2 * inward);
    const double other = next_but_one > 0 ? next_but_one : step_to(table, r - inward);
    return step_to(table, r) > fmax(dwarfs * fmax(next, other), harmless);
}

static bool read_heights(Table *table) {
    const double *y_plus = table->columns.y_plus;
    const int *line = table->file->line;
    double *y = table->y;
    if (!table->columns.y)
        return misfit(table, "no column is named y or y/h. Add one, in half-heights");
    memcpy(y, table->columns.y, (size_t)table->rows * sizeof *y);

    const double top = y[table->rows - 1];
    const bool starts_at_wall = y[0] >= 0 && (y_plus ? fabs(y_plus[0]) < 1 : y[0] == 0);
    table->unfolded = fabs(top - 2) < 1e-6;
    if (!starts_at_wall || !(table->unfolded || fabs(top - 1) < 0.02))
        return misfit(table,
                      "y runs from %g to %g. Give all rows, from the wall (0) to the centre (1) or "
                      "to the other wall (2)",
                      y[0], top);

    const double re_tau = re_tau_of(table);
    for (int r = 0; y_plus && r < table->rows; r++)
        if (!(fabs(y_plus[r] / re_tau - y[r]) < 0.01 * y[r] + 0.001))
            return misfit(table, "y+ is not proportional to y in line %d. Mend it", line[r]);
    if (y_plus)
        restore_digits(table);

    for (int r = 1; r < table->rows; r++)
        if (!(y[r] > y[r - 1]))
            return misfit(table,
                          "y does not rise in line %d. Give each height once, in order and with "
                          "enough digits",
                          line[r]);
    for (int r = 1; r < table->rows; r++)
        if (is_gap(table, r))
            return misfit(table,
                          "rows are missing before line %d: y jumps from %g to %g. Give the whole "
                          "file",
                          line[r], y[r - 1], y[r]);
    return true;
}

/* ---- The flow, from the mean velocity ---- */

typedef enum { LOWER, UPPER } Side;

/* dU/dy at a wall, from the parabola through it and two rows. Those are the nearest ones whose
 * velocity differs from the wall's by more than a file's rounding. */
static double wall_slope(const Table *table, const double *U, Side side) {
    const double *y = table->y;
    const int wall = side == LOWER ? 0 : table->rows - 1;
    const int inward = side == LOWER ? 1 : -1;
    int near = wall + inward;
    while (fabs(U[near] - U[wall]) < 2e-5 * fabs(U[wall]) && abs(near - wall) < table->rows / 4)
        near += inward;
    const int far = near + inward;
    const double near_secant = (U[near] - U[wall]) / (y[near] - y[wall]);
    const double far_secant = (U[far] - U[wall]) / (y[far] - y[wall]);
    return near_secant - (far_secant - near_secant) * (y[near] - y[wall]) / (y[far] - y[near]);
}

/* The total stress ν dU/dy − uv is linear in y, and viscous at the walls, where the slopes are
 * S₀ and S₂. Its integral over the lower half gives ν (U(1) − (3 S₀ + S₂)/4) = ∫ uv dy. */
static double nu_from_stress(const Table *table, const double *U, const double *uv) {
    const double *y = table->y;
    const double lower = wall_slope(table, U, LOWER);
    const double upper = table->unfolded ? wall_slope(table, U, UPPER) : -lower;
    double integral = 0;
    for (int r = 1; r < table->rows && y[r - 1] < 1; r++)
        integral += (fmin(y[r], 1) - y[r - 1]) * (uv[r] + uv[r - 1]) / 2;
    return integral / (interpolate_linearly(table->rows, y, U, 1) - (3 * lower + upper) / 4);
}

/* The rest of a flow whose u_τ and ν are known. U times `unit` is in outer units. */
static void complete_flow(const Table *table, const double *U, double unit, ReferenceFlow *flow) {
    flow->wall_speed = 0;
    flow->tau_upper = -flow->u_tau * flow->u_tau;
    if (table->unfolded) {
        flow->wall_speed = unit * U[table->rows - 1];
        flow->tau_upper = flow->nu * unit * wall_slope(table, U, UPPER);
    }
}

/* u_τ is 1 over the bulk velocity in wall units. */
static bool flow_in_wall_units(Table *table, const double *U_plus, ReferenceFlow *flow) {
    const double *y_plus = table->columns.y_plus;
    for (int r = 1; r < table->rows && table->y[r] < 1.02; r++) {
        const bool sublayer = y_plus[r] < 2;
        if (sublayer ? fabs(U_plus[r] - y_plus[r]) > 0.1 : U_plus[r] < 1.5)
            return misfit(table,
                          "line %d has no mean velocity in wall units: U+ is %g at y+ = %g. Give "
                          "U+, or U with a bulk velocity of 1",
                          table->file->line[r], U_plus[r], y_plus[r]);
        if (!sublayer && U_plus[r] < 0.9 * U_plus[r - 1])
            return misfit(table, "U+ falls from %g to %g in line %d. Is a number cut short?",
                          U_plus[r - 1], U_plus[r], table->file->line[r]);
    }
    flow->u_tau = 1 / channel_mean(table, U_plus);
    flow->nu = flow->u_tau / flow->re_tau;
    complete_flow(table, U_plus, flow->u_tau, flow);
    return true;
}

/* The slope at the wall is u_τ²/ν. A second relation comes from y⁺, from uv or from the header. */
static bool flow_in_outer_units(Table *table, ReferenceFlow *flow) {
    const Columns *columns = &table->columns;
    const double slope = wall_slope(table, columns->U, LOWER);
    const double stated_nu = datafile_stated(table->file, "nu");
    double nu = stated_nu;
    if (columns->y_plus)
        nu = slope / (flow->re_tau * flow->re_tau);
    else if (columns->uv)
        nu = nu_from_stress(table, columns->U, columns->uv);
    if (!(nu > 0 && slope > 0))
        return misfit(table, "its viscosity is not known. Add a column y+, or a line '# nu = ...' "
                             "and no uv, or uv in the units of U");
    if (fabs(stated_nu / nu - 1) > 0.02)
        return misfit(table, "its header states nu = %g, but its numbers give %.4g. Mend the file",
                      stated_nu, nu);
    flow->nu = isnan(stated_nu) ? nu : stated_nu; /* the header has more digits */
    flow->u_tau = sqrt(flow->nu * slope);
    flow->re_tau = flow->u_tau / flow->nu;
    if (table->y[2] * flow->re_tau > 4)
        return misfit(table, "its rows are too far from the wall to give u_tau. Give y, y+ and U+");
    complete_flow(table, columns->U, 1, flow);
    return true;
}

/* A run's profile.dat tells its friction, and need not resolve the wall or stick to it. */
static bool flow_of_run(Table *table, ReferenceFlow *flow) {
    const Columns *columns = &table->columns;
    const int middle = table->rows / 2, last = table->rows - 1;
    flow->u_tau = columns->U[middle] / columns->U_plus[middle];
    flow->nu = flow->u_tau / flow->re_tau;
    for (int r = 0; r < table->rows; r++)
        if (!(fabs(columns->U[r] - flow->u_tau * columns->U_plus[r]) < 1e-3))
            return misfit(table, "U+ is not proportional to U in line %d. Give the run's own file",
                          table->file->line[r]);
    complete_flow(table, columns->U, 1, flow);
    if (!table->unfolded)
        return true;
    flow->tau_upper = columns->tau_viscous[last];
    const bool slips = fabs(columns->U[0]) > 1e-9;
    if (slips)
        flow->wall_speed = datafile_stated(table->file, "wall_speed");
    if (isnan(flow->wall_speed))
        return misfit(table, "its flow slips, so the last row does not give the wall's speed. Add "
                             "a first line '# wall_speed = ...'");
    return true;
}

static bool agrees_with_header(Table *table, const ReferenceFlow *flow) {
    const struct {
        const char *key;
        double value, tolerance;
    } FACTS[] = {
        {"wall_speed", flow->wall_speed, 1e-3},
        {"u_tau at the lower wall", flow->u_tau, 0.01 * fabs(flow->u_tau)},
        {"upper stress / lower stress", flow->tau_upper / (flow->u_tau * flow->u_tau), 0.01},
    };
    for (size_t k = 0; k < sizeof FACTS / sizeof *FACTS; k++) {
        const double stated = datafile_stated(table->file, FACTS[k].key);
        if (fabs(stated - FACTS[k].value) > FACTS[k].tolerance)
            return misfit(
                table, "its header states %s = %g, but its numbers give %.5g. Is the file whole?",
                FACTS[k].key, stated, FACTS[k].value);
    }
    return true;
}

static void store(Curve *curve, const Table *table, const double *value, double unit) {
    curve->count = table->rows;
    for (int r = 0; r < table->rows; r++) {
        curve->y[r] = table->y[r];
        curve->value[r] = unit * value[r];
    }
}

static bool read_mean(Table *table, ReferenceProfile *profile) {
    const Columns *columns = &table->columns;
    ReferenceFlow *flow = &profile->flow;
    const bool of_run = columns->tau_viscous && columns->U && columns->U_plus && columns->y_plus;
    const bool unit_bulk = columns->U && fabs(channel_mean(table, columns->U) - 1) < 0.02;
    const double *U_plus = columns->U_plus ? columns->U_plus : columns->U;
    profile->in_wall_units = !of_run && !unit_bulk;

    bool found;
    if (of_run)
        found = flow_of_run(table, flow);
    else if (unit_bulk)
        found = flow_in_outer_units(table, flow);
    else if (!(flow->re_tau > 0))
        return misfit(table, "it has neither y+ nor a U whose bulk velocity is 1. Add one of them");
    else if (U_plus)
        found = flow_in_wall_units(table, U_plus, flow);
    else
        return true; /* fluctuations alone */
    if (!found || !agrees_with_header(table, flow))
        return false;
    if (!(flow->nu > 0 && isfinite(flow->nu)))
        return misfit(table, "its mean velocity gives no positive viscosity. Mend the file");
    if (profile->in_wall_units)
        store(&profile->curve[REF_U], table, U_plus, flow->u_tau);
    else
        store(&profile->curve[REF_U], table, columns->U, 1);
    return true;
}

/* ---- The fluctuations ---- */

static bool variances_sum_to_k(Table *table) {
    const double *const *variance = table->columns.variance, *k = table->columns.k;
    if (!k || !variance[0] || !variance[1] || !variance[2])
        return true;
    for (int r = 0; r < table->rows; r++) {
        const double sum = variance[0][r] + variance[1][r] + variance[2][r];
        if (fabs(sum - 2 * k[r]) > 0.02 * fabs(k[r]) + 0.03)
            return misfit(table, "k is not half the sum of the variances in line %d. Mend it",
                          table->file->line[r]);
    }
    return true;
}

/* In wall units a turbulent rms or variance is of order 1 off the wall. In outer ones it is small.
 */
static bool has_units(const Table *table, const double *value, int r, bool wall_units) {
    if (!wall_units)
        return value[r] > -1e-9 && value[r] < 0.5;
    const bool off_wall = table->columns.y_plus[r] > 30 && table->y[r] < 1.02;
    return !off_wall || value[r] > 0.05;
}

static bool read_fluctuations(Table *table, ReferenceProfile *profile) {
    const Columns *columns = &table->columns;
    const bool convert = profile->in_wall_units && profile->curve[REF_U].count > 0;
    for (int c = 0; c < 3; c++) {
        const double *value = columns->variance[c] ? columns->variance[c] : columns->rms[c];
        if (!value)
            continue;
        double rms[MAX_ROWS];
        for (int r = 0; r < table->rows; r++) {
            if (!has_units(table, value, r, profile->in_wall_units))
                return misfit(table,
                              "the fluctuations in line %d are not in %s units. Rescale them",
                              table->file->line[r], profile->in_wall_units ? "wall" : "outer");
            rms[r] = columns->variance[c] ? sqrt(fmax(value[r], 0)) : value[r];
        }
        store(&profile->curve[REF_U_RMS + c], table, rms, convert ? profile->flow.u_tau : 1);
    }
    return variances_sum_to_k(table);
}

/* ---- The whole file ---- */

static bool read_table(Table *table, ReferenceProfile *profile) {
    for (int q = 0; q < CURVES; q++)
        profile->curve[q].count = 0;
    if (!read_heights(table))
        return false;
    profile->flow = (ReferenceFlow){re_tau_of(table), NAN, NAN, NAN, NAN};
    if (!read_mean(table, profile) || !read_fluctuations(table, profile))
        return false;
    for (int q = 0; q < CURVES; q++)
        if (profile->curve[q].count > 0)
            return true;
    return misfit(table,
                  "no column is named as a mean velocity (U, U+), a variance (uu, vv, ww) or "
                  "an rms (urms, vrms, wrms). Name them so");
}

void reference_profile_read(ReferenceProfile *profile, const DataFile *file) {
    Table table = {.file = file, .rows = file->rows};
    const bool named = columns_by_name(file, &table.columns);
    if (named && read_table(&table, profile))
        return;

    /* Names that are unknown or wrong do not shut out a layout that needs none. */
    const Text misfit_of_names = table.misfit;
    const bool counted = columns_by_count(file, &table.columns);
    if (counted && read_table(&table, profile)) {
        if (named)
            fprintf(stderr, "warning: %s is read by its number of columns. By their names, %s\n",
                    reading.text, misfit_of_names.text);
        return;
    }
    if (named)
        fail("%s", misfit_of_names.text);
    if (counted)
        fail("no header names its %d columns, and in the usual layout of that many, %s",
             file->columns, table.misfit.text);
    fail("no header names its %d columns. Put a line with a name for each above them, such as "
         "'# y y+ U+ uu vv ww'",
         file->columns);
}

/* ---- Spectra ---- */

bool is_reference_spectrum(const DataFile *file) {
    Columns columns;
    if (!columns_by_name(file, &columns))
        return false;
    if (columns.separation && !columns.y)
        fail("it holds two-point correlations, which are not compared. Give the spectra at that "
             "height instead");
    const bool heights_repeat = columns.y && !columns.y_plus && columns.y[0] == columns.y[1];
    if (columns.k && heights_repeat)
        fail("it holds a run's spectra, which are not compared. Give that run's profile.dat");
    return columns.k_x || columns.k_z;
}

static void read_wavenumbers(ReferenceSpectrum *spectrum, const DataFile *file, const double *k) {
    if (file->rows > MAX_WAVENUMBERS)
        fail("it has over %d wavenumbers. Leave out the highest", MAX_WAVENUMBERS);
    spectrum->count = file->rows;
    for (int r = 0; r < file->rows; r++) {
        const double expected = r * k[1];
        if (!(k[1] > 0 && fabs(k[r] - expected) <= 1e-3 * expected))
            fail("the wavenumbers do not rise evenly from 0 in line %d. Give the whole file",
                 file->line[r]);
        spectrum->k[r] = k[r];
    }
}

static void read_energies(double *energy, const DataFile *file, const double *column) {
    if (!column)
        fail("a spectrum needs the columns E_uu, E_vv and E_ww. Name them so");
    double variance = 0;
    for (int r = 0; r < file->rows; r++) {
        if (column[r] < 0)
            fail("line %d has a negative energy. Give spectra, not cospectra", file->line[r]);
        energy[r] = column[r];
        variance += column[r];
    }
    if (!(column[file->rows - 1] < 1e-3 * variance))
        fail("the spectrum ends before its energy has fallen off. Give the whole file");
}

void reference_spectrum_read(ReferenceSpectrum *spectrum, const DataFile *file, double lx,
                             double lz) {
    Columns columns;
    columns_by_name(file, &columns);
    spectrum->spanwise = columns.k_z != NULL;
    spectrum->y = datafile_stated(file, "y");
    spectrum->re_tau = datafile_stated(file, "y+") / spectrum->y;
    if (!(spectrum->y > 0 && spectrum->y <= 1 && spectrum->re_tau > 0))
        fail("its header does not state a height up to 1. Add a line '# y = ..., y+ = ...'");
    read_wavenumbers(spectrum, file, spectrum->spanwise ? columns.k_z : columns.k_x);
    for (int c = 0; c < 3; c++)
        read_energies(spectrum->energy[c], file, columns.energy[c]);
    const double period = spectrum->spanwise ? lz : lx;
    spectrum->to_run = 2 * M_PI / period / spectrum->k[1];
}
