/* The pipe of lessons/sempipe.c, against three DNS and the friction law. */
#include "validation/figures.h"

#include "util/table.h"

/* ---- The DNS ---- */

enum { PIPES = 3 };

/* The columns, counted from 0, that hold y = 1 − r and U⁺, and the u_τ that each file states. */
static const struct {
    double re, u_tau;
    const char *name;
    int y, U_plus;
    Colour colour;
} PIPE[PIPES] = {{19000, 0.0579013, "550_Re_1.dat", 0, 2, BLUE},
                 {37700, 0.0529991, "1000_Re_1.dat", 0, 2, ORANGE},
                 {240000, 0.0432794, "PIPE_Re5K_MEAN.dat", 1, 5, GREEN}};

/* In units of the radius and the bulk velocity, from the wall up. A missing file has no rows. */
typedef struct {
    int rows;
    double u_tau, y[MAX_ROWS], U[MAX_ROWS];
} PipeDns;

static PipeDns dns[PIPES];

static void read_pipe(const char *dns_folder, int p) {
    PipeDns *pipe = &dns[p];
    pipe->u_tau = PIPE[p].u_tau;
    const Text path = format("%s/pipe/%s", dns_folder, PIPE[p].name);
    if (access(path.text, F_OK) != 0)
        return;
    TableReader table = table_open(path.text, path.text);
    while (pipe->rows < MAX_ROWS && table_next_row(&table)) {
        pipe->y[pipe->rows] = table_number(&table, PIPE[p].y);
        pipe->U[pipe->rows++] = table_number(&table, PIPE[p].U_plus) * pipe->u_tau;
    }
    table_close(&table);
    if (pipe->y[0] > 0.5) { /* the rows begin at the centre */
        const PipeDns given = *pipe;
        for (int r = 0; r < given.rows; r++) {
            pipe->y[r] = given.y[given.rows - 1 - r];
            pipe->U[r] = given.U[given.rows - 1 - r];
        }
    }
}

static const PipeDns *dns_at(double re) {
    for (int p = 0; p < PIPES; p++)
        if (PIPE[p].re == re && dns[p].rows)
            return &dns[p];
    return NULL;
}

/* Prandtl's law for a smooth pipe is 1/√λ = 2 log₁₀(RE √λ) − 0.8, and u_τ = √(λ/8). */
static double prandtl_u_tau(double re) {
    double root = 0.1; /* √λ */
    for (int iteration = 0; iteration < 50; iteration++)
        root = 1 / (2 * log10(re * root) - 0.8);
    return root / sqrt(8);
}

/* ---- The table ---- */

/* A pipe's profile lacks columns that record_read() requires of a channel's. */
static RunRecord read_pipe_run(const char *folder) {
    RunRecord run = record_read_summary(folder);
    run.profile = columns_read(format("%s/profile.dat", folder).text);
    return run;
}

/* The largest relative error of U outside the wall ring, which ends at y = 0.25. */
static double outer_error(const RunRecord *run, const PipeDns *truth) {
    const double *y = column_named(&run->profile, "y"), *U = column_named(&run->profile, "U");
    double error = 0;
    for (int r = 0; r < run->profile.rows; r++) {
        const double U_dns = interpolate_linearly(truth->rows, truth->y, truth->U, y[r]);
        if (y[r] > 0.24)
            error = fmax(error, fabs(U[r] / U_dns - 1));
    }
    return error;
}

static void pipe_row(FILE *file, const char *name) {
    const RunRecord *run = find_record(format("pipe-%s", name).text, read_pipe_run);
    if (!run->profile.rows) {
        fprintf(file, "| %s | not run | | | | | |\n", name);
        return;
    }
    const double re = summary_number(run, "re");
    const PipeDns *truth = dns_at(re);
    const double u_tau = truth ? truth->u_tau : prandtl_u_tau(re);
    const double wall = summary_number(run, "u_tau_wall");
    const double force = summary_number(run, "u_tau_force");
    fprintf(file, "| %.0f | %s | %.5f, %s | %.5f (%+.1f%%) | %.5f (%+.1f%%) | %s | %.0f |\n", re,
            summary_text(run, "edit"), u_tau, truth ? "DNS" : "Prandtl's law", wall,
            100 * (wall / u_tau - 1), force, 100 * (force / u_tau - 1),
            truth ? format("%.1f%%", 100 * outer_error(run, truth)).text : "",
            summary_number(run, "stats_time"));
}

/* ---- The figure ---- */

/* section.dat has n × n rows for each element. */
static void draw_element(Chart *chart, int n, const double *y, const double *z, const double *u) {
    if (n < 2 || n > ENWM_MAX_ORDER + 1)
        fail("section.dat has %d nodes along an element. Run the pipe again", n);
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

static void draw_section(Page *page) {
    const RunRecord *run = find_record("pipe-37700-uneven", read_pipe_run);
    Columns section = columns_read(format("%s/section.dat", run->folder.text).text);
    if (!section.rows)
        return;
    const double *y = column_named(&section, "y"), *z = column_named(&section, "z");
    const double *u = column_named(&section, "u");
    const int elements = (int)column_named(&section, "element")[section.rows - 1] + 1;
    const int nodes = section.rows / elements;
    Chart *chart =
        page_chart(page, "Axial velocity on the uneven mesh", (Scale){"", LINEAR, -1, 1, 1},
                   (Scale){"", LINEAR, -1, 1, 1}, TOP_LEFT);
    chart->width = chart->height = HEIGHT;
    chart->colours = (Scale){"u", LINEAR, 0.6, 1.3, 1};
    for (int first = 0; first < section.rows; first += nodes)
        draw_element(chart, (int)lround(sqrt(nodes)), y + first, z + first, u + first);
    columns_free(&section);
}

static void draw_profiles(Page *page) {
    Chart *chart =
        page_chart(page, "Mean velocity (dots) over the DNS", (Scale){"1 − r", LINEAR, 0, 1, 1},
                   (Scale){"U⁺", LINEAR, 10, 30, 1}, BOTTOM_RIGHT);
    for (int p = 0; p < PIPES; p++) {
        const RunRecord *run = find_record(format("pipe-%.0f", PIPE[p].re).text, read_pipe_run);
        if (!run->profile.rows || !dns[p].rows)
            continue;
        chart->y.unit = dns[p].u_tau; /* for both, so that only the error of U shows */
        chart_line(chart, format("RE %.0f", PIPE[p].re).text, dns[p].rows, dns[p].y, dns[p].U,
                   PIPE[p].colour, SOLID);
        chart_line(chart, NULL, run->profile.rows, column_named(&run->profile, "y"),
                   column_named(&run->profile, "U"), PIPE[p].colour, DOTS);
    }
    chart->y.unit = 1;
}

void write_pipe(FILE *file, const char *dns_folder) {
    static const char *const RUNS[] = {"19000",    "37700",        "240000",      "1000000",
                                       "10000000", "37700-uneven", "37700-tight", NULL};
    for (int p = 0; p < PIPES; p++)
        read_pipe(dns_folder, p);
    heading(file, "The pipe lesson",
            "| RE | changed constant | true u_τ | `u_tau_wall` | `u_tau_force` | outer U | time |");
    for (const char *const *name = RUNS; *name; name++)
        pipe_row(file, *name);

    Page page = {0};
    draw_section(&page);
    draw_profiles(&page);
    write_figure(&page, "pipe", "A turbulent pipe on 198 elements of order 4");
}
