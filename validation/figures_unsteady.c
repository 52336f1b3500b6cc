/* The unsteady model: in steady flow, under a pulsating flow rate, and after a spanwise force. */
#include "validation/figures.h"

static void steady_table(FILE *file) {
    score_heading(file, "The unsteady model in steady flow, at N = 10 and P = 5",
                  "| Re_τ | u_τ against `balanced`");
    for (int re = 0; re < RE_COUNT; re++) {
        const StoredRun *run = find_run(format("unsteady-%d", DNS[re].re_tau).text);
        const double balanced =
            stored_number(find_box("balanced", re, 10, 5, "full"), "u_tau_force");
        fprintf(file, "| %d | %+.2f%% ", DNS[re].re_tau,
                100 * (stored_number(run, "u_tau_force") / balanced - 1));
        score_cells(file, run, re);
    }
}

/* ---- A pulsating flow rate ---- */

enum { MODELS = 3 };
static const struct {
    const char *name, *label;
    Colour colour;
} MODEL[MODELS] = {{"resolved", "wall-resolved", BLACK},
                   {"unsteady", "unsteady", BLUE},
                   {"balanced", "balanced", ORANGE}};

/* The first four lie on the figure's lines. */
enum { PULSES = 6, ON_THE_LINE = 4, OTHER_RE = 5 };
static const char *const PULSE[PULSES] = {"395-2",  "395-7",           "395-28",
                                          "395-70", "395-7-reversing", "590-30"};

typedef struct {
    double length;    /* Stokes' √(2ν/ω), in wall units */
    double amplitude; /* of the stress, over Stokes' */
    double lead;
} Response;

static const StoredRun *pulse_run(int pulse, int model) {
    return find_run(format("pulse-%s-%s", PULSE[pulse], MODEL[model].name).text);
}

static Response response_of(const StoredRun *run) {
    const double omega = 2 * M_PI / stored_number(run, "pulse_period");
    const double nu = stored_number(run, "nu");
    return (Response){
        .length = sqrt(2 / (nu * omega)) * stored_number(run, "u_tau_force"),
        .amplitude = stored_number(run, "pulse_tau_amplitude") /
                     (stored_number(run, "pulse") * sqrt(omega * nu)),
        .lead = stored_number(run, "pulse_tau_lead"),
    };
}

static void pulse_table(FILE *file) {
    heading(
        file, "A pulsating flow rate: the amplitude of the stress over Stokes', and its lead",
        "| Re_τ | `--pulse` | period | Stokes length in wall units | wall-resolved | `unsteady` | `balanced` | periods |");
    for (int pulse = 0; pulse < PULSES; pulse++) {
        const StoredRun *run = pulse_run(pulse, 1);
        const double period = stored_number(run, "pulse_period");
        fprintf(file, "| %.3s | %g | %g | %.1f ", PULSE[pulse], stored_number(run, "pulse"), period,
                response_of(run).length);
        for (int model = 0; model < MODELS; model++) {
            const Response response = response_of(pulse_run(pulse, model));
            if (isnan(response.lead))
                fputs("| ", file);
            else
                fprintf(file, "| %.2f, %.1f° ", response.amplitude, response.lead);
        }
        fprintf(file, "| %.0f |\n", floor(stored_number(run, "stats_time") / period + 0.01));
    }
    fputs(
        "\nThe models have N = 10 and P = 5 in the full box. The wall-resolved runs have a quarter box.\n",
        file);
}

static void pulse_panels(FILE *svg) {
    const Scale length = {"Stokes length in wall units", LINEAR, 0, 25, 1};
    for (int panel = 0; panel < 2; panel++) {
        const bool of_lead = panel == 1;
        const double stokes = of_lead ? 45 : 1;
        const Scale up = {of_lead ? "lead in degrees" : "amplitude over Stokes'", LINEAR, 0,
                          of_lead ? 80 : 2, 1};
        Plot plot = plot_axes(svg, panel,
                              of_lead ? "Its lead. Lone squares: Re_τ 590"
                                      : "The pulsating stress at Re_τ 395",
                              length, up, of_lead ? TOP_RIGHT : TOP_LEFT);
        plot_line(&plot, "Stokes", 2, (double[]){0, length.high}, (double[]){stokes, stokes}, GREY,
                  DASHED);
        for (int model = 0; model < MODELS; model++) {
            double x[PULSES], y[PULSES];
            for (int pulse = 0; pulse < PULSES; pulse++) {
                const Response response = response_of(pulse_run(pulse, model));
                x[pulse] = response.length;
                y[pulse] = of_lead ? response.lead : response.amplitude;
            }
            plot_line(&plot, MODEL[model].label, ON_THE_LINE, x, y, MODEL[model].colour, MARKED);
            plot_line(&plot, NULL, 1, &x[OTHER_RE], &y[OTHER_RE], MODEL[model].colour, MARKED);
        }
    }
}

/* ---- A spanwise force G. The unit of stress is the streamwise force, which is u_τ² ---- */

enum { ENSEMBLE = 8, TIMES = 60 };

/* τ_z at that many ν/u_τ² after the start, or NaN if the run is missing. */
static double spanwise_stress(const char *name, double t_plus) {
    const StoredRun *run = find_run(name);
    const double unit = stored_number(run, "force");
    StoredTable table = stored_table(run, "stress.dat");
    const double tau = interpolate_linearly(table.rows, table.column[0], table.column[1],
                                            t_plus * stored_number(run, "nu") / unit);
    stored_table_free(&table);
    return tau / unit;
}

/* 2G √(νt/π) in the same units. */
static double laminar_stress(const char *name, double t_plus) {
    const StoredRun *run = find_run(name);
    const double force = stored_number(run, "force");
    const double re_tau = sqrt(force) / stored_number(run, "nu");
    return 2 * stored_number(run, "span_force") / force / re_tau * sqrt(t_plus / M_PI);
}

/* The mean of the runs at Re_τ 1000. Stores its standard error. */
static double ensemble_stress(double t_plus, double *error) {
    double mean = 0, mean_square = 0;
    for (int k = 1; k <= ENSEMBLE; k++) {
        const double tau = spanwise_stress(format("span-1000-%d", k).text, t_plus);
        mean += tau / ENSEMBLE;
        mean_square += tau * tau / ENSEMBLE;
    }
    *error = sqrt(fmax(mean_square - mean * mean, 0) / (ENSEMBLE - 1));
    return mean;
}

static void spanwise_tables(FILE *file) {
    static const int EARLY[] = {10, 20, 30, 40, 50, 100, 0},
                     LATER[] = {20, 50, 100, 200, 400, 600, 0};
    heading(file,
            "A spanwise force at Re_τ 1000: `unsteady` against 2G √(νt/π), as the mean of 8 runs",
            "| t in ν/u_τ² | τ_z / u_τ² | difference |");
    for (const int *t = EARLY; *t; t++) {
        double error;
        const double tau = ensemble_stress(*t, &error);
        const double laminar = laminar_stress("span-1000-1", *t);
        fprintf(file, "| %d | %.4f | %+.1f ± %.1f%% |\n", *t, tau, 100 * (tau / laminar - 1),
                100 * error / laminar);
    }
    heading(file, "A spanwise force at Re_τ 395: τ_z / u_τ² in single runs",
            "| t in ν/u_τ² | 2G √(νt/π) | wall-resolved | `unsteady` | `sswm` |");
    for (const int *t = LATER; *t; t++)
        fprintf(file, "| %d | %.2f | %.2f | %.2f | %.2f |\n", *t,
                laminar_stress("span-395-resolved", *t), spanwise_stress("span-395-resolved", *t),
                spanwise_stress("span-395-unsteady", *t), spanwise_stress("span-395-sswm", *t));
}

static void add_curve(Plot *plot, const char *label, double (*stress)(const char *, double),
                      const char *name, Colour colour, Stroke stroke) {
    double t[TIMES], tau[TIMES];
    for (int k = 0; k < TIMES; k++) {
        t[k] = plot->x.high * pow((k + 1.0) / TIMES, 2);
        tau[k] = stress(name, t[k]);
    }
    plot_line(plot, label, TIMES, t, tau, colour, stroke);
}

static double mean_of_ensemble(const char *name, double t_plus) {
    (void)name;
    double error;
    return ensemble_stress(t_plus, &error);
}

static void spanwise_panels(FILE *svg) {
    Scale time = {"time since the force began, in ν/u_τ²", LINEAR, 0, 100, 1};
    Scale tau = {"τ_z / u_τ²", LINEAR, 0, 0.14, 1};
    Plot plot = plot_axes(svg, 3, "A spanwise force at Re_τ 1000", time, tau, TOP_LEFT);
    add_curve(&plot, "Stokes", laminar_stress, "span-1000-1", GREY, DASHED);
    add_curve(&plot, "unsteady, mean of 8 runs", mean_of_ensemble, NULL, BLUE, SOLID);
    time.high = 650;
    tau.high = 2;
    plot = plot_axes(svg, 4, "Its later course, at Re_τ 395", time, tau, TOP_LEFT);
    add_curve(&plot, "Stokes", laminar_stress, "span-395-resolved", GREY, DASHED);
    add_curve(&plot, "wall-resolved", spanwise_stress, "span-395-resolved", BLACK, SOLID);
    add_curve(&plot, "unsteady", spanwise_stress, "span-395-unsteady", BLUE, SOLID);
    add_curve(&plot, "sswm", spanwise_stress, "span-395-sswm", PURPLE, SOLID);
}

void write_unsteady(FILE *file) {
    steady_table(file);
    pulse_table(file);
    spanwise_tables(file);

    FILE *svg = begin_figure("unsteady", 5, "The unsteady model, on 10³ elements of order 5");
    pulse_panels(svg);
    const StoredRun *steady = find_run("unsteady-2000");
    const StoredRun *balanced = find_box("balanced", RE_2000, 10, 5, "full");
    Plot plot = dns_panel(svg, 2, "Steady flow at Re_τ 2000", RE_2000, REF_U);
    add_run(&plot, "unsteady", steady, quantity_of(steady, REF_U), BLUE, SOLID);
    add_run(&plot, "balanced", balanced, quantity_of(balanced, REF_U), ORANGE, DASHED);
    spanwise_panels(svg);
    end_figure(svg);
}
