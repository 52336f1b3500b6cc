/* figures RESULTS DNS      writes RESULTS/tables.md and the SVG figures beside it.
 * figures plane RUN OUT    draws the last field of the run in that folder, as OUT/plane.svg. */
#include "validation/figures.h"

#include "io/checkpoint.h"

static const char *folder, *dns_folder;

/* ---- The DNS ---- */

const Dns DNS[RE_COUNT] = {{543, "0550", 1e-4, 0.0543496},
                           {1000, "1000", 5e-5, 0.0500256},
                           {2000, "2000", 2.3e-5, 0.0458794},
                           {5200, "5200", 8e-6, 0.0414872}};
Reference lee_moser[RE_COUNT];

void read_dns(Reference *reference, const char *name, double re_tau, double nu, double wall_speed) {
    const ChannelFlow target = {.nu = nu, .wall_speed = wall_speed, .re_tau = re_tau};
    reference_add(reference, format("%s/%s", dns_folder, name).text, NULL, &target);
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

RunRecord *find_record(const char *name, RunRecord (*reader)(const char *folder)) {
    enum { MAX_RUNS = 256 };
    static RunRecord runs[MAX_RUNS];
    const Text path = format("%s/%s", folder, name);
    for (RunRecord *run = runs; run < runs + MAX_RUNS; run++) {
        if (!*run->folder.text)
            *run = reader(path.text);
        if (strcmp(run->folder.text, path.text) == 0)
            return run;
    }
    fail("too many cases: raise MAX_RUNS");
}

RunRecord *find_run(const char *name) {
    return find_record(name, record_read);
}

RunRecord *find_box(const char *model, int re, int N, int P, const char *box) {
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

void friction_cell(FILE *file, const RunRecord *run, const char *key, double truth) {
    fprintf(file, "| %.5f ± %.5f (%+.1f%%) ", summary_number(run, key),
            summary_number(run, format("%s_err", key).text),
            100 * (summary_number(run, key) / truth - 1));
}

Text time_text(const RunRecord *run) {
    return format("%.0f%s", summary_number(run, "stats_time"),
                  has_warning(run, "drifting") ? ", drifting" : "");
}

Text box_text(const RunRecord *run) {
    const char *size = strstr(strrchr(run->folder.text, '/'), "quarter") ? "quarter" : "full";
    if (isnan(summary_number(run, "correlation_x")))
        return format("%s, unchecked", size);
    return format("%s%s", size, has_warning(run, "small-box") ? ", **faulted**" : "");
}

void score_cells(FILE *file, RunRecord *run, int re) {
    if (!run->profile.rows) {
        fputs("| not run | | | | | | |\n", file);
        return;
    }
    score_record(run, &lee_moser[re]);
    friction_cell(file, run, "u_tau_wall", DNS[re].u_tau);
    friction_cell(file, run, "u_tau_force", DNS[re].u_tau);
    const bool slips = fabs(column_named(&run->profile, "U")[0]) > 1e-6;
    fprintf(file, "| %s | %.1f%% | %.1f, %.1f, %.1f%% | %s | %s |\n",
            slips ? "slips" : format("%.1f%%", 100 * summary_number(run, "error_mean")).text,
            100 * summary_number(run, "error_outer"), 100 * summary_number(run, "error_urms"),
            100 * summary_number(run, "error_vrms"), 100 * summary_number(run, "error_wrms"),
            box_text(run).text, time_text(run).text);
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

RunList beside_dns(int re) {
    return (RunList){&lee_moser[re], "DNS", .count = 0};
}

void write_figure(Page *page, const char *name, const char *title) {
    page_save(format("%s/%s.svg", folder, name).text, page, title);
}

/* The report's plane along the wall, large and alone. */
static void draw_plane(const char *run_folder) {
    static Checkpoint checkpoint;
    checkpoint_open(&checkpoint, run_folder);
    Solver *s = solver_create(&checkpoint.settings.setup);
    if (!s)
        fail("out of memory. Free some");
    checkpoint_load(&checkpoint, s);
    checkpoint_close(&checkpoint);
    Page page = {0};
    panel_wall_plane(&page, s, WIDTH + PANEL_WIDTH, 2 * HEIGHT);
    const Text title = format("Channel flow at Re_τ %.0f, near the wall", s->setup.re_tau);
    write_figure(&page, "plane", title.text);
    solver_free(s);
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
    if (argc == 4 && strcmp(argv[1], "plane") == 0) {
        folder = argv[3];
        draw_plane(argv[2]);
        return EXIT_FINISHED;
    }
    if (argc != 3)
        misuse("usage: figures RESULTS DNS, or figures plane RUN OUT");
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
    write_pipe(file, dns_folder);
    close_file(file, path.text);
    printf("wrote %s and the figures beside it\n", path.text);
    close_file(stdout, "to standard output");
    return EXIT_FINISHED;
}
