/* tables.md. A table is a list of runs and a list of columns. */
#include "validation/figures.h"

/* A cell is a sentence for fill_in(), so it is blank if one of its keys is unknown. */
typedef struct {
    const char *heading, *cell;
} Cell;

/* ---- Groups of columns. Each ends with a NULL heading ---- */

static const Cell NAME[] = {{"run", "{name}"}, {0}};
static const Cell TABLE_1[] = {{"printed", "{printed_y1_plus:.1f}"},
                               {"ours", "{y1_plus:.1f}"},
                               {"difference", "{difference_y1_plus:+.2f%}"},
                               {0}};
static const Cell TABLE_2[] = {{"printed", "{printed_u_tau_gradient:.4f}"},
                               {"ours", "{u_tau_gradient:.4f}"},
                               {"difference", "{difference_u_tau_gradient:+.2f%}"},
                               {0}};
static const Cell FRICTION[] = {
    {"`u_tau_wall`", "{u_tau_wall:.5f} ± {u_tau_wall_err:.5f} ({error_u_tau_wall:+.1f%})"},
    {"`u_tau_force`", "{u_tau_force:.5f} ± {u_tau_force_err:.5f} ({error_u_tau_force:+.1f%})"},
    {"correlation", "{correlation_x:.2f}, {correlation_z:.2f}"},
    {0}};
static const Cell PROFILE[] = {
    {"U", "{error_mean:.1f%}"},
    {"outer U", "{error_outer:.1f%}"},
    {"rms u, v, w", "{error_urms:.1f%}, {error_vrms:.1f%}, {error_wrms:.1f%}"},
    {0}};
static const Cell UPPER_WALL[] = {
    {"error of the upper stress, over u_τ²", "{error_tau_upper:+.4f}"},
    {"largest U − U_DNS", "{error_absolute:.3f}"},
    {"ψ on, upper wall", "{enriched_upper:.0f%}"},
    {0}};
static const Cell LAW[] = {{"friction law", "{law_u_tau:.5f}"},
                           {"`u_tau_force`, against it", "{u_tau_force:.5f} ({error_law:+.1f%})"},
                           {0}};
static const Cell PULSE[] = {{"Stokes length in wall units", "{stokes_length:.1f}"},
                             {"amplitude over Stokes'", "{over_stokes:.2f}"},
                             {"lead", "{pulse_tau_lead:.1f}°"},
                             {0}};
static const Cell PIPE[] = {{"u_τ of the DNS", "{reference_u_tau:.5f}"},
                            {"`u_tau_wall`, against it", "{error_u_tau_wall:+.1f%}"},
                            {"`u_tau_force`, likewise", "{error_u_tau_force:+.1f%}"},
                            {"outer U", "{error_outer:.1f%}"},
                            {0}};
static const Cell ORIGIN[] = {
    {"time", "{stats_time:.0f}"}, {"version", "{version}"}, {"remark", "{remark}"}, {0}};

/* ---- The list ---- */

typedef struct {
    const char *title, *runs;
    const Cell *columns[6]; /* groups, up to a NULL */
    const char *difference; /* the key of the difference from the paper, or NULL */
} Table;

static const Table TABLES[] = {
    {"The balanced model", "balanced-*-n10-* balanced-*-n20-*",
     .columns = {NAME, FRICTION, PROFILE, ORIGIN}},
    {"Table 1: the height y₁⁺ of the wall element", "enwm-*-p[579]-full",
     .columns = {NAME, TABLE_1, FRICTION, PROFILE, ORIGIN}, "difference_y1_plus"},
    {"Table 2: `u_tau_gradient`", "poly-* sswm-* enwm-2000-n20-p[56]-* enwm-2000-n20-p7-full",
     .columns = {NAME, TABLE_2, FRICTION, PROFILE, ORIGIN}, "difference_u_tau_gradient"},
    {"The paper's model with two lengths of step", "default*",
     .columns = {NAME, FRICTION, PROFILE, ORIGIN}},
    {"A short start, and a quarter box", "enwm-1000-n10-p5-full short-start enwm-2000-n20-p7-*",
     .columns = {NAME, FRICTION, PROFILE, ORIGIN}},
    {"Rough walls", "rough-*", .columns = {NAME, LAW, ORIGIN}},
    {"A sliding wall", "sliding-* couette-*", .columns = {NAME, FRICTION, UPPER_WALL, ORIGIN}},
    {"The unsteady model in steady flow", "unsteady-1000 balanced-1000-*",
     .columns = {NAME, FRICTION, PROFILE, ORIGIN}},
    {"The stress under a pulsating flow rate", "pulse-*", .columns = {NAME, PULSE, ORIGIN}},
    {"The pipe lesson", "pipe-*", .columns = {NAME, PIPE, LAW, ORIGIN}},
};

/* ---- Writing ---- */

/* The row of a run, or with NULL the headings. Returns the number of columns. */
static int write_row(FILE *file, const Table *table, const RunRecord *run) {
    int count = 0;
    for (const Cell *const *group = table->columns; *group; group++)
        for (const Cell *column = *group; column->heading; column++, count++)
            fprintf(file, "| %s ", run ? fill_in(run, column->cell).text : column->heading);
    fputs("|\n", file);
    return count;
}

static void write_table(FILE *file, const Table *table) {
    const Selection runs = runs_matching(table->runs);
    fprintf(file, "\n## %s\n\n", table->title);
    for (int columns = write_row(file, table, NULL); columns > 0; columns--)
        fputs("|---", file);
    fputs("|\n", file);
    for (int k = 0; k < runs.count; k++)
        write_row(file, table, &runs.run[k]->record);
    if (!table->difference)
        return;
    int close = 0;
    for (int k = 0; k < runs.count; k++)
        close += fabs(summary_number(&runs.run[k]->record, table->difference)) <= 0.02;
    fprintf(file, "\n%d of the %d values are within 2%% of the printed ones.\n", close, runs.count);
}

/* The mean of runs that differ only in when the force begins, and its standard error. */
static void write_spanwise_table(FILE *file) {
    const Selection runs = runs_matching("span-1000-*");
    fprintf(
        file,
        "\n## A spanwise force at Re_τ 1000: `unsteady`, as the mean of %d runs of version %s\n\n",
        runs.count, summary_text(&runs.run[0]->record, "version"));
    fputs("| t in ν/u_τ² | τ_z against Stokes' 2G √(νt/π) |\n|---|---|\n", file);
    for (int t_plus = 10; t_plus <= 50; t_plus += 10) {
        double mean = 0;
        double mean_square = 0;
        for (int k = 0; k < runs.count; k++) {
            const RunRecord *run = &runs.run[k]->record;
            const double error = spanwise_stress(run, t_plus) / stokes_stress(run, t_plus) - 1;
            mean += error / runs.count;
            mean_square += error * error / runs.count;
        }
        const double bar = sqrt((mean_square - mean * mean) / (runs.count - 1));
        fprintf(file, "| %d | %+.1f ± %.1f%% |\n", t_plus, 100 * mean, 100 * bar);
    }
}

void write_tables(const char *path) {
    FILE *file = create_file(path);
    fputs(
        "# Results\n\n"
        "`make paper` writes this page from the summaries and profiles beside it, and\n"
        "[`validation/cases.txt`](../cases.txt) has the flags of each run. A name such as\n"
        "enwm-543-n10-p5-full gives the model, Re_τ, the elements along each axis, their order\n"
        "and the box. [Validation](../../docs/validation.md#how-errors-are-measured) explains the\n"
        "columns. A blank cell is not known, or does not apply.\n",
        file);
    for (size_t k = 0; k < sizeof TABLES / sizeof *TABLES; k++)
        write_table(file, &TABLES[k]);
    write_spanwise_table(file);
    close_file(file, path);
}
