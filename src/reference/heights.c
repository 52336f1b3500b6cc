/* The heights of a file of profiles: y must rise from the wall, without a gap. */
#include "reference/quantities.h"

/* The first row in which a column is largest in size. */
static int peak_of(const Quantities *table, const double *column) {
    int peak = 0;
    for (int r = 1; r < table->rows; r++)
        if (fabs(column[r]) > fabs(column[peak]))
            peak = r;
    return peak;
}

/* Whether the column exists, and is below half its peak in that row. */
static bool is_low(const Quantities *table, const double *column, int r) {
    return column && fabs(column[r]) < fabs(column[peak_of(table, column)]) / 2;
}

static double stated_re_tau(const char *header) {
    static const char *const KEYS[] = {"Re_tau", "Retau", "ReTau", "re_tau", "Re_t", "Re_{\\tau}"};
    double re_tau = NAN;
    for (size_t k = 0; k < sizeof KEYS / sizeof *KEYS && isnan(re_tau); k++)
        re_tau = stated_in(header, KEYS[k]);
    return re_tau;
}

/* y = y⁺/Re_τ. If U falls again, the table has both walls and Re_τ is half their distance in y⁺.
 * Else Re_τ is the larger of the stated value and the largest y⁺. */
static void add_y(Quantities *table, const double *mean) {
    const double *y_plus = table->of[Y_PLUS];
    if (!y_plus)
        refuse(table, "no column is named y or y+");
    const int peak = peak_of(table, y_plus);
    const double re_tau = is_low(table, mean, peak)
                              ? (y_plus[0] + y_plus[table->rows - 1]) / 2
                              : fmax(stated_re_tau(table->header), y_plus[peak]);
    if (!(re_tau > 0))
        refuse(table, "its y+ is not a distance from the wall");
    table->of[Y] = resized(NULL, MAX_ROWS, sizeof(double));
    for (int r = 0; r < table->rows; r++)
        table->of[Y][r] = y_plus[r] / re_tau;
}

static void reverse_rows(Quantities *table) {
    for (int a = 0, b = table->rows - 1; a < b; a++, b--) {
        const long line = table->line[a];
        table->line[a] = table->line[b];
        table->line[b] = line;
        for (int q = 0; q < QUANTITIES; q++)
            if (table->of[q]) {
                const double value = table->of[q][a];
                table->of[q][a] = table->of[q][b];
                table->of[q][b] = value;
            }
    }
}

/* Makes y the rising distance from the lower wall. It must begin in the viscous sublayer, and end
 * at the centre or at the other wall. */
static void start_at_wall(Quantities *table, double re_tau) {
    double *y = table->of[Y];
    const int last = table->rows - 1;
    if (y[0] > y[last])
        reverse_rows(table);
    const double wall = y[0] < -0.5 ? -1 : 0;
    const double bottom = y[0] - wall, top = y[last] - wall;
    const double bottom_plus = table->of[Y_PLUS] ? table->of[Y_PLUS][0] : bottom * re_tau;
    if (bottom < -1e-9 || bottom > 0.1 || !(fabs(top - 1) < 0.02 || (top > 1.98 && top < 2 + 1e-6)))
        refuse(table,
               "y runs from %g to %g. Give all rows, in half-heights from the wall, to the "
               "centre or the other wall",
               y[0], y[last]);
    if (bottom_plus > 4)
        refuse(table, "it begins at y+ = %g. Give all rows, with y counted from the wall",
               bottom_plus);
    for (int r = 0; r <= last; r++)
        y[r] -= wall;
}

/* Returns Re_τ from y⁺ = Re_τ y, or y⁺ = Re_τ min(y, 2 − y). Near a wall, a y with six decimals or
 * fewer has lost its digits, so y⁺/Re_τ replaces it. */
static double match_y_plus(Quantities *table) {
    double *y = table->of[Y];
    const double *y_plus = table->of[Y_PLUS], near_wall = 0.005;
    const int peak = peak_of(table, y_plus);
    const bool from_nearer_wall =
        y[table->rows - 1] > 1.5 && is_low(table, y_plus, table->rows - 1);
    const double re_tau = y_plus[peak] / (from_nearer_wall ? fmin(y[peak], 2 - y[peak]) : y[peak]);
    bool y_plus_is_finer = true;
    for (int r = 1; r < table->rows; r++) {
        const bool rounded = fabs(remainder(y[r], 1e-6)) < 1e-13;
        y_plus_is_finer &= rounded && (y[r] > near_wall || y_plus[r] != y_plus[r - 1]);
    }
    for (int r = 0; r < table->rows; r++) {
        const bool upper = from_nearer_wall && y[r] > 1;
        const double by_y = upper ? 2 - y[r] : y[r], by_y_plus = y_plus[r] / re_tau;
        if (!(fabs(by_y_plus - by_y) < 0.01 * by_y + 0.001))
            refuse(table, "y+ is not proportional to y in line %ld", table->line[r]);
        if (y_plus_is_finer && by_y < near_wall)
            y[r] = upper ? 2 - by_y_plus : by_y_plus;
    }
    return re_tau;
}

/* The step in y up to row r; 0 where there is none. */
static double step_to(const Quantities *table, int r) {
    return r > 0 && r < table->rows ? table->of[Y][r] - table->of[Y][r - 1] : 0;
}

/* Grids coarsen towards the centre. So rows are missing where a step in y is over five times each
 * of the next two steps towards the centre. */
static void check_steps(const Profile *profile) {
    const Quantities *table = profile->table;
    const double *y = profile->y, ratio = 5, harmless = 1e-3;
    for (int r = 1; r < table->rows; r++)
        if (!(y[r] > y[r - 1]))
            refuse(table,
                   "y is out of order in line %ld. Give each height once, with enough digits",
                   table->line[r]);
    for (int r = 1; r < table->rows; r++) {
        const int inward = profile->both_walls && y[r] + y[r - 1] >= 2 ? -1 : 1;
        const double next_but_one = step_to(table, r + 2 * inward);
        const double other = next_but_one > 0 ? next_but_one : step_to(table, r - inward);
        if (step_to(table, r) > fmax(ratio * fmax(step_to(table, r + inward), other), harmless))
            refuse(table, "rows are missing between y = %g and %g. Give all", y[r - 1], y[r]);
    }
    const int last = table->rows - 1;
    const bool lacks_wall = profile->both_walls && y[last] < 2 - 1e-6;
    if (lacks_wall && profile->mean && !(fabs(profile->mean[last]) < 2 * profile->mean[0]))
        refuse(table, "it ends before the upper wall. Give all rows, up to y = 2");
}

Profile find_heights(Quantities *table) {
    double *const *of = table->of;
    Profile profile = {
        .table = table,
        .mean = of[MEAN_PLUS] ? of[MEAN_PLUS] : of[MEAN],
        .is_run = of[TAU_VISCOUS] && of[Y_PLUS] && of[MEAN] && of[MEAN_PLUS],
        .re_tau = stated_re_tau(table->header),
    };
    if (!of[Y])
        add_y(table, profile.mean);
    start_at_wall(table, profile.re_tau);
    if (of[Y_PLUS])
        profile.re_tau = match_y_plus(table);
    profile.y = of[Y];
    profile.both_walls = of[Y][table->rows - 1] > 1.5;
    check_steps(&profile);
    return profile;
}
