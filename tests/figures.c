/* The second half of `make paper`: figures RESULTS DNS turns the stored summaries and profiles into
 * RESULTS/tables.md and the SVG figures beside it. A case that is missing is marked as not run. */
#include "io/plot.h"
#include "io/reference.h"
#include "les/grid.h"

enum { RE_COUNT = 4, PROFILE_ROWS = 256, MAX_CASES = 64 };
enum { COLUMN_Y, COLUMN_Y_PLUS, COLUMN_U = 3, COLUMN_PSI, COLUMN_UP, COLUMN_UU, COLUMNS = 9 };

/* Lee and Moser's cases, with the friction velocities that their files state. */
static const struct {
    int re_tau;
    const char *tag;
    double nu, u_tau;
} DNS[RE_COUNT] = {{543, "0550", 1e-4, 0.0543496},
                   {1000, "1000", 5e-5, 0.0500256},
                   {2000, "2000", 2.3e-5, 0.0458794},
                   {5200, "5200", 8e-6, 0.0414872}};
enum { RE_2000 = 2 };

static Reference references[RE_COUNT];
static const char *folder;

typedef struct {
    char name[64], summary[4096];
    int re, rows; /* rows = 0: not run */
    double column[COLUMNS][PROFILE_ROWS], rms[3][PROFILE_ROWS];
    ProfileErrors errors;
} Run;

static double value(const Run *run, const char *key) {
    char quoted[64];
    snprintf(quoted, sizeof quoted, "\"%s\": ", key);
    const char *found = strstr(run->summary, quoted);
    return found ? strtod(found + strlen(quoted), NULL) : (double)NAN;
}

static FILE *open_result(const Run *run, const char *name) {
    return fopen(format("%s/%s/%s", folder, run->name, name).text, "r");
}

static void read_run(Run *run) {
    FILE *file = open_result(run, "summary.json");
    if (!file) return;
    const size_t size = fread(run->summary, 1, sizeof run->summary - 1, file);
    fclose(file);
    file = size ? open_result(run, "profile.dat") : NULL;
    if (!file) return;
    char line[1024];
    while (run->rows < PROFILE_ROWS && fgets(line, sizeof line, file)) {
        if (*line == '#') continue;
        char *next = line;
        for (int c = 0; c < COLUMNS; c++) run->column[c][run->rows] = strtod(next, &next);
        for (int c = X; c <= Z; c++)
            run->rms[c][run->rows] = sqrt(run->column[COLUMN_UU + c][run->rows]);
        run->rows++;
    }
    fclose(file);
    const double *variance[] = {run->column[COLUMN_UU], run->column[COLUMN_UU + Y],
                                run->column[COLUMN_UU + Z]};
    run->errors = reference_errors(&references[run->re], run->rows, run->column[COLUMN_Y],
                                   run->column[COLUMN_U], variance);
}

static const Run *find_box(const char *model, int re, int N, int P, const char *box) {
    static Run runs[2 * MAX_CASES];
    char name[sizeof runs->name];
    snprintf(name, sizeof name, "%s-%d-n%d-p%d-%s", model, DNS[re].re_tau, N, P, box);
    Run *run = runs;
    while (*run->name && strcmp(run->name, name) != 0) run++;
    if (*run->name) return run;
    memcpy(run->name, name, sizeof name);
    run->re = re;
    read_run(run);
    return run;
}

static const Run *find(const char *model, int re, int N, int P) {
    const Run *run = find_box(model, re, N, P, "full");
    return run->rows ? run : find_box(model, re, N, P, "quarter");
}

/* ---- Tables ---- */

static void against_print(FILE *file, double printed, int digits, double ours, double error) {
    fprintf(file, "| %.*f ", digits, printed);
    if (isnan(ours)) fputs("| not run | ", file);
    else
        fprintf(file, "| %.*f ± %.*f | %+.1f%% ", digits, ours, digits + 1, error,
                100 * (ours / printed - 1));
}

static void friction_cell(FILE *file, const Run *run, const char *key) {
    char error_key[32];
    snprintf(error_key, sizeof error_key, "%s_err", key);
    fprintf(file, "| %.5f ± %.5f (%+.1f%%) ", value(run, key), value(run, error_key),
            100 * (value(run, key) / DNS[run->re].u_tau - 1));
}

static const char SCORES[] =
    "| `u_tau_wall` | `u_tau_force` | U | outer U | rms u, v, w | box | time |\n";

static void score_cells(FILE *file, const Run *run) {
    if (!run->rows) {
        fputs("| not run | | | | | | |\n", file);
        return;
    }
    const ProfileErrors *e = &run->errors;
    friction_cell(file, run, "u_tau_wall");
    friction_cell(file, run, "u_tau_force");
    fprintf(file, "| %.1f%% | %.1f%% | %.1f, %.1f, %.1f%% | %s | %.0f%s |\n", 100 * e->mean,
            100 * e->outer, 100 * e->rms[X], 100 * e->rms[Y], 100 * e->rms[Z],
            strrchr(run->name, '-') + 1, value(run, "stats_time"),
            strstr(run->summary, "drifting") ? ", drifting" : "");
}

static void heading(FILE *file, const char *title, const char *columns, int count) {
    fprintf(file, "\n## %s\n\n%s%s", title, columns, SCORES);
    for (int k = 0; k < count + 7; k++) fputs("|---", file);
    fputs("|\n", file);
}

static void table_1(FILE *file) {
    static const double PRINTED[6][3] = {{109.55, 206.89, 417.06}, {109.33, 203.77, 413.46},
                                         {111.32, 202.72, 409.46}, {54.28, 99.80, 203.51},
                                         {54.60, 100.63, 204.09},  {54.72, 102.37, 204.60}};
    heading(file, "Table 1: the height y₁⁺ of the wall element, with `enwm`",
            "| N | P | Re_τ | printed | ours | difference ", 6);
    for (int k = 0; k < 18; k++) {
        const int N = k < 9 ? 10 : 20, P = 5 + k / 3 % 3 * 2, re = k % 3;
        const Run *run = find("enwm", re, N, P);
        const double y1 = value(run, "y1_plus");
        fprintf(file, "| %d | %d | %d ", N, P, DNS[re].re_tau);
        against_print(file, PRINTED[k / 3][re], 1, y1,
                      y1 * value(run, "u_tau_wall_err") / value(run, "u_tau_wall"));
        score_cells(file, run);
    }
}

static const char *const MODELS[] = {"poly", "sswm", "enwm", "balanced"};

static void table_2(FILE *file) {
    static const double PRINTED[3][3] = {
        {0.0429, 0.0466, 0.0491}, {0.0368, 0.0404, 0.0444}, {0.0468, 0.0467, 0.0469}};
    heading(file, "Table 2: `u_tau_gradient` at Re_τ 2000 and N = 20",
            "| model | P | printed | ours | difference ", 5);
    for (int k = 0; k < 10; k++) {
        const Run *run = find(MODELS[k / 3], RE_2000, 20, 5 + k % 3);
        fprintf(file, "| `%s` | %d ", MODELS[k / 3], 5 + k % 3);
        if (k < 9)
            against_print(file, PRINTED[k / 3][k % 3], 4, value(run, "u_tau_gradient"),
                          value(run, "u_tau_gradient_err"));
        else fputs("| | as `u_tau_wall` | ", file);
        score_cells(file, run);
    }
}

static void write_tables(FILE *file) {
    fputs(
        "# The paper's cases, recomputed\n\n"
        "`make paper` writes this page from the summaries and profiles beside it.\n"
        "[Validation](../validation.md) explains the columns and discusses the results.\n\n"
        "Per cents after a friction velocity, and the errors in U and rms, are against the DNS of Lee and Moser.\n"
        "Its u_τ is",
        file);
    for (int re = 0; re < RE_COUNT; re++)
        fprintf(file, " %.5f at Re_τ %d%c", DNS[re].u_tau, DNS[re].re_tau,
                re + 1 < RE_COUNT ? ',' : '.');
    fputc('\n', file);
    table_1(file);
    table_2(file);
    heading(file, "The quarter box against the full one: `enwm` at Re_τ 2000 and P = 5", "| N ", 1);
    for (int k = 0; k < 4; k++) {
        const Run *run = find_box("enwm", RE_2000, k < 2 ? 10 : 20, 5, k % 2 ? "quarter" : "full");
        fprintf(file, "| %d ", k < 2 ? 10 : 20);
        score_cells(file, run);
    }
    heading(file, "The balanced model at N = 10 and P = 5", "| Re_τ ", 1);
    for (int re = 0; re < RE_COUNT; re++) {
        fprintf(file, "| %d ", DNS[re].re_tau);
        score_cells(file, find("balanced", re, 10, 5));
    }
}

/* ---- Figures: each curve is in its own wall units ---- */

static void add(Plot *plot, Series series) {
    int k = 0;
    while (plot->series[k].count) k++;
    plot->series[k] = series;
}

static Plot panel(const char *title, int re, Quantity quantity) {
    const Curve *curve = &references[re].curve[quantity];
    const double re_tau = references[re].re_tau;
    Plot plot = {title, {"y⁺", true, 1, re_tau}, {"U⁺", false, 0, 30}, .legend = TOP_LEFT};
    if (quantity != REF_U)
        plot = (Plot){title, {"y⁺", false, 0, re_tau}, {.label = "rms / u_τ"}, .legend = TOP_RIGHT};
    add(&plot,
        (Series){"DNS", curve->count, curve->y, curve->value, BLACK, BAND, .x_scale = re_tau});
    return plot;
}

static void add_run(Plot *plot, const char *label, const Run *run, const double *y, int colour,
                    Stroke stroke) {
    add(plot, (Series){label, run->rows, run->column[COLUMN_Y_PLUS], y, (Colour)colour, stroke,
                       .y_scale = 1 / value(run, "u_tau_wall")});
}

static const double *quantity_of(const Run *run, int quantity) {
    return quantity == REF_U ? run->column[COLUMN_U] : run->rms[quantity - REF_U_RMS];
}

static bool save(const char *name, const char *title, int count, const Plot *plots) {
    return save_figure(format("%s/%s", folder, name).text, title, count, plots);
}

static const char *const RE_NAMES[] = {"Re_τ 543", "Re_τ 1000", "Re_τ 2000", "Re_τ 5200"};
static const char *const COMPONENTS[] = {"U", "u", "v", "w"};

static Plot resolution_panel(const char *title, int re, int quantity) {
    static const char *const LABELS[] = {"N = 10, P = 5", "N = 10, P = 7", "N = 10, P = 9",
                                         "N = 20, P = 5"};
    Plot plot = panel(title, re, (Quantity)quantity);
    for (int k = 0; k < 4; k++) {
        const Run *run = find("enwm", re, k < 3 ? 10 : 20, 5 + k % 3 * 2);
        add_run(&plot, LABELS[k], run, quantity_of(run, quantity), k, k < 3 ? SOLID : DASHED);
    }
    return plot;
}

static Plot model_panel(const char *title, int P, int quantity) {
    Plot plot = panel(title, RE_2000, (Quantity)quantity);
    for (int m = 0; m < 4; m++) {
        const Run *run = find(MODELS[m], RE_2000, 20, P);
        add_run(&plot, MODELS[m], run, quantity_of(run, quantity), (m + 2) % 4, SOLID);
    }
    return plot;
}

static bool draw_figures(void) {
    Plot plots[3];
    for (int re = 0; re < 3; re++) plots[re] = resolution_panel(RE_NAMES[re], re, REF_U);
    bool saved = save("mean.svg", "enwm: the mean velocity over P and N", 3, plots);
    for (int re = 0; re < 3; re++) {
        char name[32], title[64];
        snprintf(name, sizeof name, "rms-%d.svg", DNS[re].re_tau);
        snprintf(title, sizeof title, "enwm: the fluctuations at %s", RE_NAMES[re]);
        for (int c = X; c <= Z; c++)
            plots[c] = resolution_panel(COMPONENTS[1 + c], re, REF_U_RMS + c);
        saved &= save(name, title, 3, plots);
    }
    for (int k = 0; k < 2; k++) {
        const Run *run = find("enwm", k, 10 + 10 * k, 5);
        plots[k] = panel(k ? "Re_τ 1000, N = 20, P = 5" : "Re_τ 543, N = 10, P = 5", k, REF_U);
        plots[k].y.low = -2;
        add_run(&plots[k], "U = ψ + u_p", run, run->column[COLUMN_U], BLUE, SOLID);
        add_run(&plots[k], "ψ", run, run->column[COLUMN_PSI], ORANGE, DASHED);
        add_run(&plots[k], "u_p", run, run->column[COLUMN_UP], GREEN, DASHED);
    }
    saved &= save("split.svg", "enwm: ψ carries the mean velocity of the wall element", 2, plots);
    for (int k = 0; k < 3; k++) {
        plots[k] = model_panel((const char *[]){"P = 5", "P = 6", "P = 7"}[k], 5 + k, REF_U);
        plots[k].y.high = 35;
    }
    saved &= save("models.svg", "The models at Re_τ 2000 and N = 20: mean velocity", 3, plots);
    for (int c = X; c <= Z; c++) plots[c] = model_panel(COMPONENTS[1 + c], 5, REF_U_RMS + c);
    return save("models-rms.svg", "The models at Re_τ 2000, N = 20 and P = 5: fluctuations", 3,
                plots) &&
           saved;
}

int main(int argc, char **argv) {
    if (argc != 3) return fail("usage: figures RESULTS DNS"), EXIT_USAGE;
    folder = argv[1];
    for (int k = 0; k < 2 * RE_COUNT; k++) {
        const int re = k / 2;
        const Text path = format("%s/LM_Channel_%s_%s_prof.dat", argv[2], DNS[re].tag,
                                 k % 2 ? "vel_fluc" : "mean");
        if (!reference_read(&references[re], path.text, DNS[re].re_tau, DNS[re].nu))
            return EXIT_FAILED;
    }
    const Text path = format("%s/tables.md", folder);
    FILE *file = fopen(path.text, "w");
    if (file) write_tables(file);
    if (!close_file(file, path.text) || !draw_figures()) return EXIT_FAILED;
    printf("wrote %s/tables.md and the figures beside it\n", folder);
    return close_file(stdout, "to standard output") ? EXIT_FINISHED : EXIT_FAILED;
}
