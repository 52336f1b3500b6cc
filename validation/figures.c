/* figures RESULTS DNS writes RESULTS/tables.md and the SVG figures beside it. */
#include "validation/figures.h"

static const char *folder, *dns_folder;

/* ---- The DNS ---- */

const Dns DNS[RE_COUNT] = {{543, "0550", 1e-4, 0.0543496},
                           {1000, "1000", 5e-5, 0.0500256},
                           {2000, "2000", 2.3e-5, 0.0458794},
                           {5200, "5200", 8e-6, 0.0414872}};
Reference lee_moser[RE_COUNT];

void read_dns(Reference *reference, const char *name, double re_tau, double nu, double wall_speed) {
    const ReferenceTarget target = {re_tau, nu, wall_speed, .lx = 2 * M_PI, .lz = M_PI};
    reference_read(reference, format("%s/%s", dns_folder, name).text, NULL, &target);
}

static void read_lee_moser(int re) {
    static const char *const KINDS[] = {"mean", "vel_fluc", NULL};
    for (const char *const *kind = KINDS; *kind; kind++) {
        const Text name = format("LM_Channel_%s_%s_prof.dat", DNS[re].tag, *kind);
        read_dns(&lee_moser[re], name.text, DNS[re].re_tau, DNS[re].nu, 0);
    }
    reference_finish(&lee_moser[re]);
}

/* ---- A stored run ---- */

const StoredRun *find_run(const char *name) {
    enum { MAX_RUNS = 256 };
    static StoredRun runs[MAX_RUNS];
    const Text path = format("%s/%s", folder, name);
    for (StoredRun *run = runs; run < runs + MAX_RUNS; run++) {
        if (!run->summary)
            *run = stored_run(path.text);
        if (strcmp(run->folder.text, path.text) == 0)
            return run;
    }
    fail("too many cases: raise MAX_RUNS");
}

const StoredRun *find_box(const char *model, int re, int N, int P, const char *box) {
    return find_run(format("%s-%d-n%d-p%d-%s", model, DNS[re].re_tau, N, P, box).text);
}

/* ---- Tables ---- */

void heading(FILE *file, const char *title, const char *columns) {
    fprintf(file, "\n## %s\n\n%s\n|", title, columns);
    for (const char *bar = strchr(columns + 1, '|'); bar; bar = strchr(bar + 1, '|'))
        fputs("---|", file);
    fputc('\n', file);
}

void score_heading(FILE *file, const char *title, const char *first_columns) {
    const char *scores =
        "| `u_tau_wall` | `u_tau_force` | U | outer U | rms u, v, w | box | time |";
    heading(file, title, format("%s %s", first_columns, scores).text);
}

void friction_cell(FILE *file, const StoredRun *run, const char *key, double truth) {
    fprintf(file, "| %.5f ± %.5f (%+.1f%%) ", stored_number(run, key),
            stored_number(run, format("%s_err", key).text),
            100 * (stored_number(run, key) / truth - 1));
}

Text time_text(const StoredRun *run) {
    return format("%.0f%s", stored_number(run, "stats_time"),
                  strstr(run->summary, "drifting") ? ", drifting" : "");
}

Text box_text(const StoredRun *run) {
    const char *size = strstr(strrchr(run->folder.text, '/'), "quarter") ? "quarter" : "full";
    if (!strstr(run->summary, "correlation_x"))
        return format("%s, unchecked", size);
    return format("%s%s", size, strstr(run->summary, "The box is too") ? ", **faulted**" : "");
}

void score_cells(FILE *file, const StoredRun *run, int re) {
    if (!run->profile.rows) {
        fputs("| not run | | | | | | |\n", file);
        return;
    }
    const ProfileErrors e = stored_errors(run, &lee_moser[re]);
    friction_cell(file, run, "u_tau_wall", DNS[re].u_tau);
    friction_cell(file, run, "u_tau_force", DNS[re].u_tau);
    const bool slips = fabs(run->profile.column[COLUMN_U][0]) > 1e-6;
    fprintf(file, "| %s | %.1f%% | %.1f, %.1f, %.1f%% | %s | %s |\n",
            slips ? "slips" : format("%.1f%%", 100 * e.mean).text, 100 * e.outer, 100 * e.rms[X],
            100 * e.rms[Y], 100 * e.rms[Z], box_text(run).text, time_text(run).text);
}

void variants_table(FILE *file, const char *title, int re, const Variant *variants) {
    score_heading(file, title, "| flags");
    for (const Variant *variant = variants; variant->name; variant++) {
        fprintf(file, "| `%s` ", variant->flags);
        score_cells(file, find_run(variant->name), re);
    }
}

/* ---- Figures ---- */

const char *const COMPONENTS[3] = {"u", "v", "w"};

Text re_name(int re) {
    return format("Re_τ %d", DNS[re].re_tau);
}

static Text figure_path; /* of the one that is being drawn */

FILE *begin_figure(const char *name, int panels, const char *title) {
    figure_path = format("%s/%s.svg", folder, name);
    return svg_begin(create_file(figure_path.text), panels, 0, title);
}

void end_figure(FILE *svg) {
    svg_end(svg, figure_path.text);
}

Plot dns_panel(FILE *svg, int k, const char *title, int re, CurveKind quantity) {
    static const double TOP[CURVES] = {28, 5.5, 1.6, 3};
    const Curve *curve = &lee_moser[re].curve[quantity];
    const double re_tau = lee_moser[re].flow.re_tau;
    const bool mean = quantity == REF_U;
    const Scale x = {"y⁺", mean ? LOG : LINEAR, mean, re_tau, 1 / re_tau};
    const Scale y = {mean ? "U⁺" : "rms / u_τ", LINEAR, mean ? -3 : 0, TOP[quantity],
                     lee_moser[re].flow.u_tau};
    Plot plot = plot_axes(svg, k, title, x, y, mean ? TOP_LEFT : TOP_RIGHT);
    plot_line(&plot, "DNS", curve->count, curve->y, curve->value, BLACK, BAND);
    plot.x.unit = plot.y.unit = 1;
    return plot;
}

void add_run(Plot *plot, const char *label, const StoredRun *run, const double *y, Colour colour,
             Stroke stroke) {
    plot->y.unit = stored_number(run, "u_tau_wall");
    plot_line(plot, label, run->profile.rows, run->profile.column[COLUMN_Y_PLUS], y, colour,
              stroke);
}

const double *quantity_of(const StoredRun *run, CurveKind quantity) {
    return quantity == REF_U ? run->profile.column[COLUMN_U] : run->rms[quantity - REF_U_RMS];
}

/* ---- The page ---- */

static void write_preamble(FILE *file) {
    fputs("# Results\n\n"
          "`make paper` writes this page from the summaries and profiles beside it, and\n"
          "[`validation/cases.txt`](../cases.txt) has the flags of each run.\n"
          "[Validation](../../docs/validation.md#how-errors-are-measured) explains the columns.\n\n"
          "Between walls at rest, errors are against the DNS of Lee and Moser. Its u_τ is\n",
          file);
    for (int re = 0; re < RE_COUNT; re++)
        fprintf(file, "%.5f at Re_τ %d%s", DNS[re].u_tau, DNS[re].re_tau,
                re + 1 < RE_COUNT ? ", " : ".\n");
}

int main(int argc, char **argv) {
    if (argc != 3)
        misuse("usage: figures RESULTS DNS");
    folder = argv[1];
    dns_folder = argv[2];
    for (int re = 0; re < RE_COUNT; re++)
        read_lee_moser(re);
    const Text path = format("%s/tables.md", folder);
    FILE *file = create_file(path.text);
    write_preamble(file);
    write_paper(file);
    write_balanced(file);
    write_sliding_wall(file);
    write_unsteady(file);
    close_file(file, path.text, NULL);
    printf("wrote %s and the figures beside it\n", path.text);
    close_file(stdout, "to standard output", NULL);
    return EXIT_FINISHED;
}
