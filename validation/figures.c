/* figures RESULTS DNS CASE...   writes RESULTS/tables.md, and the figures of the list below.
 * figures plane RUN OUT         draws the last field of the run in that folder, as OUT/plane.svg.
 */
#include "validation/figures.h"

#include "io/checkpoint.h"
#include "io/fields.h"

typedef struct Panel {
    void (*draw)(Page *page, const struct Panel *panel);
    const char *title;
    const char *runs;  /* for runs_matching() */
    const char *label; /* of a line, for fill_in() */
} Panel;

/* ---- The report's panels ---- */

static RunList list_of(const Panel *panel) {
    static Text label[MAX_RUNS]; /* until the next call */
    const Selection runs = runs_matching(panel->runs);
    if (runs.count > MAX_RUNS || !runs.run[0]->dns)
        fail("a panel takes up to %d runs with a DNS: change the pattern %s", MAX_RUNS,
             panel->runs);
    RunList list = {runs.run[0]->dns, "DNS", .count = runs.count};
    for (int k = 0; k < runs.count; k++) {
        label[k] = fill_in(&runs.run[k]->record, panel->label);
        list.run[k] = (ShownRun){&runs.run[k]->record, label[k].text, (Colour)k, SOLID};
    }
    return list;
}

static void mean(Page *page, const Panel *panel) {
    const RunList list = list_of(panel);
    panel_mean(page, panel->title, &list, WALL_UNITS)->legend = BOTTOM_RIGHT;
}

static void split(Page *page, const Panel *panel) {
    const RunList list = list_of(panel);
    Chart *chart = panel_mean(page, panel->title, &list, WALL_UNITS);
    Line *psi = add_profile(chart, "ψ", list.run[0].record, "psi", ORANGE, DASHED);
    while (psi->count > 0 && psi->y[psi->count - 1] == 0) /* above the wall element */
        psi->count--;
    const int rows = psi->count;
    add_profile(chart, "u_p", list.run[0].record, "up", GREEN, DASHED)->count = rows;
}

static void outer_mean(Page *page, const Panel *panel) {
    const RunList list = list_of(panel);
    Chart *chart = panel_mean(page, panel->title, &list, OUTER_UNITS);
    chart->y = (Scale){"U", LINEAR, 0.6, 1.4, 1};
    chart->grows = false;
}

static void rms(Page *page, const Panel *panel) {
    const RunList list = list_of(panel);
    panel_rms(page, panel->title, &list, ALL_COMPONENTS, WALL_UNITS);
}

static void rms_apart(Page *page, const Panel *panel) {
    const RunList list = list_of(panel);
    for (int c = X; c <= Z; c++) {
        const Text title = format("%c at %s", "uvw"[c], panel -> title);
        panel_rms(page, title.text, &list, c, WALL_UNITS)->legend_room = 0.07 * list.count;
    }
}

static void spectra(Page *page, const Panel *panel) {
    const RunList list = list_of(panel);
    for (Tangent t = 0; t < TANGENTS; t++)
        for (int c = X; c <= Z; c++)
            panel_spectra(page, &list, c, t == SPANWISE, 0.5);
}

/* ---- One key of the summary against another: a line for each pattern, a point for each run ----
 */

static void add_keys(Chart *chart, const Panel *panel, const char *x_key, const char *y_key,
                     Stroke stroke) {
    const char *patterns = panel->runs;
    Text pattern;
    for (int line = 0; take_word(&patterns, &pattern); line++) {
        const Selection runs = runs_matching(pattern.text);
        double x[MAX_CASES], y[MAX_CASES];
        for (int k = 0; k < runs.count; k++) {
            x[k] = summary_number(&runs.run[k]->record, x_key);
            y[k] = summary_number(&runs.run[k]->record, y_key);
        }
        const Text label = fill_in(&runs.run[0]->record, stroke == BAND ? "" : panel->label);
        chart_line(chart, label.text, runs.count, x, y, (Colour)line, stroke);
    }
}

static void moody(Page *page, const Panel *panel) {
    const Scale reynolds = {"Reynolds number 4/ν", LOG, 5e4, 3e8, 1};
    const Scale factor = {"friction factor 8 u_τ²", LINEAR, 0, 0.065, 1};
    Chart *chart = page_chart(page, panel->title, reynolds, factor, TOP_RIGHT);
    add_keys(chart, panel, "re_hydraulic", "law_darcy", BAND);
    add_keys(chart, panel, "re_hydraulic", "darcy", MARKED);
}

static void pulse(Page *page, const Panel *panel, const char *key, Scale value, double stokes) {
    const Scale length = {"Stokes length in wall units", LINEAR, 0, 25, 1};
    Chart *chart = page_chart(page, panel->title, length, value, TOP_LEFT);
    chart_segment(chart, "Stokes", 0, stokes, length.high, stokes, BLACK, BAND);
    add_keys(chart, panel, "stokes_length", key, MARKED);
}

static void amplitude(Page *page, const Panel *panel) {
    pulse(page, panel, "over_stokes", (Scale){"amplitude over Stokes'", LINEAR, 0, 2, 1}, 1);
}

static void lead(Page *page, const Panel *panel) {
    pulse(page, panel, "pulse_tau_lead", (Scale){"lead in degrees", LINEAR, 0, 80, 1}, 45);
}

/* ---- The stress after a spanwise force ---- */

static void spanwise(Page *page, const Panel *panel) {
    enum { TIMES = 60 };
    const Scale time = {"time since the force began, in ν/u_τ²", LINEAR, 0, 600, 1};
    const Scale stress = {"τ_z / u_τ²", LINEAR, 0, 1.5, 1};
    const Selection runs = runs_matching(panel->runs);
    Chart *chart = page_chart(page, panel->title, time, stress, TOP_LEFT);
    double t[TIMES], tau[TIMES];
    for (int point = 0; point < TIMES; point++) {
        t[point] = time.high * pow((point + 1.0) / TIMES, 2);
        tau[point] = stokes_stress(&runs.run[0]->record, t[point]);
    }
    chart_line(chart, "Stokes", TIMES, t, tau, BLACK, BAND);
    for (int k = 0; k < runs.count; k++) {
        const RunRecord *run = &runs.run[k]->record;
        for (int point = 0; point < TIMES; point++)
            tau[point] = spanwise_stress(run, t[point]);
        chart_line(chart, fill_in(run, panel->label).text, TIMES, t, tau, (Colour)k, SOLID);
    }
}

/* ---- The pipe ---- */

/* section.dat has n × n rows for each element. */
static void add_element(Chart *chart, int n, const double *y, const double *z, const double *u) {
    MapPoint *point = chart_patch(chart, n, n);
    for (int a = 0; a < n * n; a++)
        point[a] = (MapPoint){z[a], y[a], u[a]};
    const int corner[5] = {0, n - 1, n * n - 1, n * (n - 1), 0};
    for (int side = 0; side < 4; side++) {
        const int stride = (corner[side + 1] - corner[side]) / (n - 1);
        double edge_y[ENWM_MAX_ORDER + 1], edge_z[ENWM_MAX_ORDER + 1];
        for (int a = 0; a < n; a++) {
            edge_y[a] = y[corner[side] + a * stride];
            edge_z[a] = z[corner[side] + a * stride];
        }
        chart_line(chart, NULL, n, edge_z, edge_y, WHITE, HAIRLINE);
    }
}

static void pipe_section(Page *page, const Panel *panel) {
    const Text path =
        format("%s/section.dat", runs_matching(panel->runs).run[0]->record.folder.text);
    Columns section = columns_read(path.text);
    if (section.rows == 0)
        return;
    const double *element = column_named(&section, "element"), *u = column_named(&section, "u");
    const double *y = column_named(&section, "y"), *z = column_named(&section, "z");
    const double nodes = element ? section.rows / (element[section.rows - 1] + 1) : 0;
    const int n = (int)lround(sqrt(nodes));
    if (!y || !z || !u || n < 2 || n > ENWM_MAX_ORDER + 1 || section.rows % (n * n) != 0)
        fail("%s does not hold whole elements. Run the pipe again", path.text);
    const Scale across = {"", LINEAR, -1, 1, 1};
    Chart *chart = page_chart(page, panel->title, across, across, TOP_LEFT);
    chart->width = HEIGHT;
    chart->colours = (Scale){"u", LINEAR, 0.6, 1.3, 1};
    for (int first = 0; first < section.rows; first += n * n)
        add_element(chart, n, y + first, z + first, u + first);
    columns_free(&section);
}

static void pipe_mean(Page *page, const Panel *panel) {
    const Selection runs = runs_matching(panel->runs);
    Chart *chart = page_chart(page, panel->title, (Scale){"1 − r", LINEAR, 0, 1, 1},
                              (Scale){"U⁺", LINEAR, 10, 30, 1}, BOTTOM_RIGHT);
    for (int k = 0; k < runs.count; k++) {
        const StoredRun *run = runs.run[k];
        const Curve *dns = &run->dns->curve[REF_U];
        chart->y.unit = run->dns->flow.u_tau; /* for both, so that only the error of U shows */
        chart_line(chart, NULL, dns->count, dns->y, dns->value, (Colour)k, BAND);
        add_profile(chart, fill_in(&run->record, panel->label).text, &run->record, "U", (Colour)k,
                    MARKED);
    }
}

/* ---- The list ---- */

static const char MESH[] = "{elements}, P = {order}";
static const char PULSES[] =
    "pulse-395-*[0-9]-unsteady pulse-395-*-resolved pulse-395-*[0-9]-balanced";
static const char ROUGH[] = "rough-0.03-* rough-0.01-* rough-0.002-* rough-0.0003-* rough-0-*";

static const struct {
    const char *file, *title;
    Panel panel[7]; /* up to one that draws nothing */
} FIGURES[] = {
    {"balanced.svg",
     "The balanced model on 10³ elements of order 5. The wall element is shaded",
     {{mean, "Re_τ 543", "balanced-543-n10-*", "{model}"},
      {mean, "Re_τ 2000", "balanced-2000-n10-*", "{model}"},
      {mean, "Re_τ 5200", "balanced-5200-n10-*", "{model}"},
      {rms, "Re_τ 543", "balanced-543-n10-*", ""},
      {rms, "Re_τ 2000", "balanced-2000-n10-*", ""},
      {rms, "Re_τ 5200", "balanced-5200-n10-*", ""}}},
    {"mean.svg",
     "enwm: the mean velocity on the paper's meshes, and its two parts",
     {{mean, "Re_τ 543", "enwm-543-*", MESH},
      {mean, "Re_τ 1000", "enwm-1000-*", MESH},
      {mean, "Re_τ 2000", "enwm-2000-*-p[579]-full", MESH},
      {split, "Re_τ 543, 10³ elements, P = 5", "enwm-543-n10-p5-full", "U = ψ + u_p"},
      {split, "Re_τ 1000, 20³ elements, P = 5", "enwm-1000-n20-p5-full", "U = ψ + u_p"}}},
    {"rms.svg",
     "enwm: the fluctuations on the paper's meshes",
     {{rms_apart, "Re_τ 543", "enwm-543-*", MESH},
      {rms_apart, "Re_τ 1000", "enwm-1000-*", MESH},
      {rms_apart, "Re_τ 2000", "enwm-2000-*-p[579]-full", MESH}}},
    {"models.svg",
     "The models at Re_τ 2000, on 20³ elements",
     {{mean, "P = 5", "*-2000-n20-p5-full", "{model}"},
      {mean, "P = 6", "*-2000-n20-p6-full", "{model}"},
      {mean, "P = 7", "*-2000-n20-p7-full", "{model}"},
      {rms_apart, "P = 5", "*-2000-n20-p5-full", "{model}"}}},
    {"spectra.svg",
     "Spectra at Re_τ 587, on 10³ elements of order 5",
     {{spectra, NULL, "spectra-*", "{model}"}}},
    {"moody.svg",
     "A Moody chart",
     {{moody, "balanced, and the law as bands", ROUGH, "roughness {roughness}"}}},
    {"sliding.svg",
     "A sliding upper wall",
     {{outer_mean, "No friction, at W = 1.160", "sliding-3000-*", "{name}"},
      {outer_mean, "No friction, at W = 1.136", "sliding-6000-*", "{name}"},
      {outer_mean, "Couette flow", "couette-*", "{model}"}}},
    {"unsteady.svg",
     "The wall's stress in unsteady flow at Re_τ 395",
     {{amplitude, "Under a pulsating flow rate", PULSES, "{last_word}"},
      {lead, "Its lead over the flow rate", PULSES, "{last_word}"},
      {spanwise, "After a spanwise force", "span-395-unsteady span-395-resolved span-395-sswm",
       "{last_word}"}}},
    {"pipe.svg",
     "A turbulent pipe on 198 elements of order 4",
     {{pipe_section, "Axial velocity on the uneven mesh", "pipe-37700-uneven", ""},
      {pipe_mean, "Mean velocity, and the DNS as bands", "pipe-19000 pipe-37700 pipe-240000",
       "RE {re}"}}},
};

/* ---- The README's picture: the plane half way up the wall element ---- */

static void draw_plane(const char *run_folder, const char *out) {
    static Checkpoint checkpoint;
    checkpoint_open(&checkpoint, run_folder);
    Solver *s = solver_create(&checkpoint.settings.setup);
    if (!s)
        fail("out of memory. Free some");
    checkpoint_load(&checkpoint, s);
    checkpoint_close(&checkpoint);
    RunRecord run = {.wall_plane = map_of_plane(s, Z, s->grid.axis[Y].size[0] / 2, 160, 80)};
    Page page = {0};
    const int width = WIDTH + PANEL_WIDTH;
    const int height = (int)(width * run.wall_plane.length[1] / run.wall_plane.length[0]);
    const Text title = format("The streamwise velocity at y = %.2g", run.wall_plane.at);
    panel_map(&page, title.text, &run.wall_plane, "z", width, height);
    page_save(format("%s/plane.svg", out).text, &page,
              format("Channel flow at Re_τ %.0f, near the wall", s->setup.re_tau).text);
    record_free(&run);
    solver_free(s);
}

int main(int argc, char **argv) {
    if (argc < 4)
        misuse("usage: figures RESULTS DNS CASE..., or figures plane RUN OUT");
    if (strcmp(argv[1], "plane") == 0) {
        draw_plane(argv[2], argv[3]);
        return EXIT_FINISHED;
    }
    const char *results = argv[1];
    read_runs(results, argv[2], argv + 3);
    write_tables(format("%s/tables.md", results).text);
    for (size_t k = 0; k < sizeof FIGURES / sizeof *FIGURES; k++) {
        Page page = {0};
        for (const Panel *panel = FIGURES[k].panel; panel->draw; panel++)
            panel->draw(&page, panel);
        page_save(format("%s/%s", results, FIGURES[k].file).text, &page, FIGURES[k].title);
    }
    printf("wrote %s/tables.md and the figures beside it\n", results);
    close_file(stdout, "to standard output");
    return EXIT_FINISHED;
}
