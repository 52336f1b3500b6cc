/* The paper's two tables and its figures, recomputed. */
#include "validation/figures.h"

/* The paper's meshes. A colour stands for an order, and a stroke for a count of elements. */
enum { MESHES = 6 };
static const struct {
    int N, P;
    Colour colour;
    Stroke stroke;
} MESH[MESHES] = {{10, 5, BLUE, SOLID},  {10, 7, ORANGE, SOLID},  {10, 9, GREEN, SOLID},
                  {20, 5, BLUE, DASHED}, {20, 7, ORANGE, DASHED}, {20, 9, GREEN, DASHED}};

enum { PAPER_MODELS = 3, MODELS = 4 };
static const struct {
    const char *name;
    Colour colour;
} MODEL[MODELS] = {{"poly", GREEN}, {"sswm", PURPLE}, {"enwm", BLUE}, {"balanced", ORANGE}};

/* The orders of Table 2. */
enum { ORDERS = 3 };
static const int ORDER[ORDERS] = {5, 6, 7};

static const StoredRun *find(const char *model, int re, int N, int P) {
    const StoredRun *run = find_box(model, re, N, P, "full");
    return run->profile.rows ? run : find_box(model, re, N, P, "quarter");
}

/* ---- Tables ---- */

/* How the recomputed cases of a table compare with the printed ones. */
typedef struct {
    int cases, close;
    double largest; /* difference */
} Tally;

static const double CLOSE = 0.02;

static void against_print(FILE *file, Tally *tally, double printed, int digits, double ours,
                          double error) {
    const double difference = ours / printed - 1;
    tally->cases++;
    fprintf(file, "| %.*f ", digits, printed);
    if (isnan(ours)) {
        fputs("| not run | ", file);
        return;
    }
    tally->close += fabs(difference) <= CLOSE;
    tally->largest = fmax(tally->largest, fabs(difference));
    fprintf(file, "| %.*f ± %.*f | %+.2f%% ", digits, ours, digits + 1, error, 100 * difference);
}

static void write_tally(FILE *file, const Tally *tally) {
    fprintf(file, "\n%d of the %d values are within %g%% of the printed ones.\n", tally->close,
            tally->cases, 100 * CLOSE);
    fprintf(file, "The largest difference is %.1f%%.\n", 100 * tally->largest);
}

static void table_1(FILE *file) {
    static const double PRINTED[MESHES][3] = {{109.55, 206.89, 417.06}, {109.33, 203.77, 413.46},
                                              {111.32, 202.72, 409.46}, {54.28, 99.80, 203.51},
                                              {54.60, 100.63, 204.09},  {54.72, 102.37, 204.60}};
    Tally tally = {0};
    score_heading(file, "Table 1: the height y₁⁺ of the wall element, with `enwm`",
                  "| N | P | Re_τ | printed | ours | difference");
    for (int mesh = 0; mesh < MESHES; mesh++)
        for (int re = 0; re <= RE_2000; re++) {
            const StoredRun *run = find("enwm", re, MESH[mesh].N, MESH[mesh].P);
            const double y1 = stored_number(run, "y1_plus");
            fprintf(file, "| %d | %d | %d ", MESH[mesh].N, MESH[mesh].P, DNS[re].re_tau);
            against_print(file, &tally, PRINTED[mesh][re], 1, y1,
                          y1 * stored_number(run, "u_tau_wall_err") /
                              stored_number(run, "u_tau_wall"));
            score_cells(file, run, re);
        }
    write_tally(file, &tally);
}

static void table_2(FILE *file) {
    static const double PRINTED[PAPER_MODELS][ORDERS] = {
        {0.0429, 0.0466, 0.0491}, {0.0368, 0.0404, 0.0444}, {0.0468, 0.0467, 0.0469}};
    Tally tally = {0};
    score_heading(file, "Table 2: `u_tau_gradient` at Re_τ 2000 and N = 20",
                  "| model | P | printed | ours | difference");
    for (int model = 0; model < PAPER_MODELS; model++)
        for (int order = 0; order < ORDERS; order++) {
            const StoredRun *run = find(MODEL[model].name, RE_2000, 20, ORDER[order]);
            fprintf(file, "| `%s` | %d ", MODEL[model].name, ORDER[order]);
            against_print(file, &tally, PRINTED[model][order], 4,
                          stored_number(run, "u_tau_gradient"),
                          stored_number(run, "u_tau_gradient_err"));
            score_cells(file, run, RE_2000);
        }
    fputs("| `balanced` | 5 | | as `u_tau_wall` | ", file);
    score_cells(file, find("balanced", RE_2000, 20, 5), RE_2000);
    write_tally(file, &tally);
}

static void box_row(FILE *file, const char *label, const StoredRun *run, int re) {
    fputs(label, file);
    if (isnan(stored_number(run, "correlation_x")))
        fputs("| ", file);
    else
        fprintf(file, "| %.2f, %.2f ", stored_number(run, "correlation_x"),
                stored_number(run, "correlation_z"));
    score_cells(file, run, re);
}

/* Two rows, if the case was run in both boxes. */
static void box_pair(FILE *file, const char *model, int re, int N, int P) {
    const StoredRun *full = find_box(model, re, N, P, "full");
    const StoredRun *quarter = find_box(model, re, N, P, "quarter");
    if (!full->profile.rows || !quarter->profile.rows)
        return;
    const Text label = format("| `%s` | %d | %d | %d ", model, N, P, DNS[re].re_tau);
    box_row(file, label.text, full, re);
    box_row(file, label.text, quarter, re);
}

static void compare_boxes(FILE *file) {
    score_heading(file, "The quarter box against the full one",
                  "| model | N | P | Re_τ | correlation in x, z");
    for (int mesh = 0; mesh < MESHES; mesh++)
        for (int re = 0; re <= RE_2000; re++)
            box_pair(file, "enwm", re, MESH[mesh].N, MESH[mesh].P);
    for (int order = 0; order < ORDERS; order++) {
        box_pair(file, "poly", RE_2000, 20, ORDER[order]);
        box_pair(file, "sswm", RE_2000, 20, ORDER[order]);
    }
    box_pair(file, "enwm", RE_2000, 20, 6); /* in Table 2 alone */
    box_pair(file, "balanced", RE_2000, 20, 5);
}

/* ---- Figures ---- */

static void resolution_panel(FILE *svg, int k, const char *title, int re, CurveKind quantity) {
    Plot plot = dns_panel(svg, k, title, re, quantity);
    for (int mesh = 0; mesh < MESHES; mesh++) {
        const int N = MESH[mesh].N;
        const int P = MESH[mesh].P;
        const StoredRun *run = find("enwm", re, N, P);
        add_run(&plot, format("N = %d, P = %d", N, P).text, run, quantity_of(run, quantity),
                MESH[mesh].colour, MESH[mesh].stroke);
    }
}

static void model_panel(FILE *svg, int k, const char *title, int P, CurveKind quantity) {
    Plot plot = dns_panel(svg, k, title, RE_2000, quantity);
    for (int m = 0; m < MODELS; m++) {
        const StoredRun *run = find(MODEL[m].name, RE_2000, 20, P);
        add_run(&plot, MODEL[m].name, run, quantity_of(run, quantity), MODEL[m].colour, SOLID);
    }
}

static void draw_resolutions(void) {
    FILE *svg = begin_figure("mean", 3, "enwm: the mean velocity over P and N");
    for (int re = 0; re <= RE_2000; re++)
        resolution_panel(svg, re, re_name(re).text, re, REF_U);
    end_figure(svg);
    for (int re = 0; re <= RE_2000; re++) {
        const Text title = format("enwm: the fluctuations at %s", re_name(re).text);
        svg = begin_figure(format("rms-%d", DNS[re].re_tau).text, 3, title.text);
        for (int c = X; c <= Z; c++)
            resolution_panel(svg, c, COMPONENTS[c], re, REF_U_RMS + c);
        end_figure(svg);
    }
}

static void draw_split(void) {
    FILE *svg = begin_figure("split", 2, "enwm: ψ carries the mean velocity of the wall element");
    for (int re = 0; re <= RE_1000; re++) {
        const int N = 10 + 10 * re;
        const StoredRun *run = find("enwm", re, N, 5);
        const Text title = format("%s, N = %d, P = 5", re_name(re).text, N);
        Plot plot = dns_panel(svg, re, title.text, re, REF_U);
        add_run(&plot, "U = ψ + u_p", run, run->profile.column[COLUMN_U], BLUE, SOLID);
        add_run(&plot, "ψ", run, run->profile.column[COLUMN_PSI], ORANGE, DASHED);
        add_run(&plot, "u_p", run, run->profile.column[COLUMN_UP], GREEN, DASHED);
    }
    end_figure(svg);
}

static void draw_models(void) {
    FILE *svg = begin_figure("models", 3, "The models at Re_τ 2000 and N = 20: mean velocity");
    for (int k = 0; k < 3; k++)
        model_panel(svg, k, format("P = %d", 5 + k).text, 5 + k, REF_U);
    end_figure(svg);
    svg = begin_figure("models-rms", 3, "The models at Re_τ 2000, N = 20 and P = 5: fluctuations");
    for (int c = X; c <= Z; c++)
        model_panel(svg, c, COMPONENTS[c], 5, REF_U_RMS + c);
    end_figure(svg);
}

static const Variant DEFAULT_CASE[] = {
    {"default", "--model enwm"},
    {"default-cfl-0.3", "--cfl 0.3"},
    {NULL, NULL},
};

static const Variant SHORT_START[] = {
    {"enwm-1000-n10-p5-full", "--end-time 200"},
    {"short-start",
     "--start-from runs/spin-up-1000 --wall-start 10 --stats-start 15 --end-time 65"},
    {NULL, NULL},
};

void write_paper(FILE *file) {
    table_1(file);
    table_2(file);
    compare_boxes(file);
    variants_table(file, "A short start at Re_τ 1000, N = 10 and P = 5, with `--projection l2`",
                   RE_1000, SHORT_START);
    variants_table(file, "The default case, and one flag changed", RE_543, DEFAULT_CASE);
    draw_resolutions();
    draw_split();
    draw_models();
}
