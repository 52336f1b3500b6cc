/* make bench: the cost of a step in peak flops, that is seconds times one core's peak rate.
 * With arguments MODEL N P [THREADS] it shows the stages of that one case. */
#include "io/settings.h"
#include "les/solver.h"

#include <sys/resource.h>
#include <sys/wait.h>

enum { MAX_STAGES = 16, REPEATS = 5 };
enum { FIELDS = 4 }; /* that a step solves for: the velocity and the pressure */

/* The yardstick uses the CPU's own width, whatever LANES the solver is built with. */
#if defined(__AVX512F__)
typedef double native __attribute__((vector_size(64)));
#elif defined(__AVX__)
typedef double native __attribute__((vector_size(32)));
#else
typedef double native __attribute__((vector_size(16)));
#endif

/* Flop/s of independent chains of multiply-adds, enough of them to hide the latency. */
static double core_peak(void) {
    enum { CHAINS = 12, ROUNDS = 10000000 };
    static volatile double opaque = 1e-9;
    const int lanes = sizeof(native) / sizeof(double);
    double best = 0;
    for (int repeat = 0; repeat < 2 * REPEATS; repeat++) {
        const native offset = (native){0} + opaque;
        const native factor = 1 - offset;
        native chain[CHAINS];
        for (int c = 0; c < CHAINS; c++)
            chain[c] = offset * (double)c;
        const double start = wall_clock();
        for (int k = 0; k < ROUNDS; k++) {
            UNROLL
            for (int c = 0; c < CHAINS; c++)
                chain[c] = chain[c] * factor + offset;
        }
        for (int c = 1; c < CHAINS; c++)
            chain[0] += chain[c];
        for (int l = 0; l < lanes; l++)
            opaque += 1e-30 * chain[0][l];
        best = fmax(best, 2.0 * lanes * CHAINS * ROUNDS / (wall_clock() - start));
    }
    return best;
}

typedef struct {
    const char *model;
    int N, P, threads;
    const char *re_tau;
} Trial;

static const Trial DEFAULT_CASE = {"enwm", 10, 5, 1, "543"};
static const Trial BALANCED_CASE = {"balanced", 10, 5, 1, "2000"};
static const double SETTLING = 40; /* the time after which the turbulence is developed */

typedef struct {
    double stage[MAX_STAGES], step, transforms; /* seconds a step */
    double points, dt, bytes;
    double convection_flops, transform_flops;
} Timing;

/* Multiplications and additions of one folded contraction from n points to m. */
static double contraction_flops(int m, int n) {
    return m * n + n - n % 2;
}

/* Of one element in les/convection.c, which has m Gauss points in y, and r in x and in z. */
static double convection_flops(int P) {
    const int n = P + 1;
    const int m = enwm_dealiased_points(P);
    const int r = exact_points(P);
    const double along_y = n * n * (2 * contraction_flops(m, n) + contraction_flops(n, m));
    const double along_z = m * n * (3 * contraction_flops(r, n) + contraction_flops(n, r));
    const double along_x = m * r * (4 * contraction_flops(r, n) + contraction_flops(n, r));
    const double at_a_point = 3 + 6 + 3 * 7 + 3; /* the carrier, ∇·u, the products, uv */
    return 3 * (along_y + along_z + along_x) + m * r * r * at_a_point;
}

static void count_flops(const Solver *s, Timing *t) {
    const Grid *g = &s->grid;
    const int N = g->axis[X].elements;
    t->convection_flops = pow(N, 3) * convection_flops(g->P);
    /* Four fields, two directions, there and back, and two flops for each entry. */
    const double passes = FIELDS * 2 * 2 * 2;
    const Transform *x = &s->direct.basis.along_x;
    for (int row = 0; row < g->nx; row++)
        t->transform_flops += passes * g->ny * g->nz * (N + x->to_modes.count[row]);
}

static double time_transforms(Solver *s) {
    const Grid *g = &s->grid;
    const double start = wall_clock();
    for (int field = 0; field < FIELDS; field++) {
        PARALLEL
        for (int j = 0; j < g->ny; j++)
            plane_to_modes(&s->direct.basis, plane_of(g, s->pressure, j));
        direct_to_nodes(&s->direct, s->pressure);
    }
    return wall_clock() - start;
}

/* The fastest of several blocks of steps; ten steps hold one sample of the profile. */
static void time_steps(Solver *s, Timing *best) {
    const int steps = best->points < 3e5 ? 40 : 10;
    best->step = best->transforms = HUGE_VAL;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        double stage[MAX_STAGES] = {0}, total = 0;
        if (!history_reserve(&s->statistics.history, s->clock.step + steps))
            exit(1);
        for (int step = 0; step < steps; step++)
            for (int k = 0; STAGES[k].name; k++) {
                const double start = wall_clock();
                STAGES[k].run(s);
                stage[k] += (wall_clock() - start) / steps;
            }
        for (int k = 0; k < MAX_STAGES; k++)
            total += stage[k];
        if (total < best->step)
            memcpy(best->stage, stage, sizeof stage);
        best->step = fmin(best->step, total);
        best->transforms = fmin(best->transforms, time_transforms(s));
    }
}

/* `settle` time units come first, so that Δt is that of turbulence. */
static Timing measure(Trial trial, double settle) {
#ifdef _OPENMP
    omp_set_num_threads(trial.threads);
#endif
    const Text N = format("--elements=%d", trial.N);
    const Text P = format("--order=%d", trial.P);
    const char *argv[] = {"--model",        trial.model,       N.text,
                          P.text,           "--re-tau",        trial.re_tau,
                          "--wall-start=0", "--stats-start=0", NULL};
    Settings settings = settings_parse(argv);
    settings_complete(&settings);
    Solver *s = solver_create(&settings.setup);
    if (!s)
        exit(1);
    solver_start(s);
    do {
        if (solver_step(s) != STEP_OK)
            exit(1);
    } while (s->clock.time < settle);
    Timing t = {.points = (double)s->grid.nx * s->grid.ny * s->grid.nz};
    time_steps(s, &t);
    count_flops(s, &t);
    t.dt = history_average(s->statistics.history.record, s->clock.step, DT, settle / 2).mean;
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    t.bytes = 1024.0 * (double)usage.ru_maxrss;
    solver_free(s);
    return t;
}

/* In a process of its own, so that the peak memory is this case's. */
static Timing measure_apart(Trial trial, double settle) {
    int channel[2];
    Timing t;
    fflush(stdout);
    if (pipe(channel) != 0)
        exit(1);
    const pid_t child = fork();
    if (child == 0) {
        t = measure(trial, settle);
        _exit(write(channel[1], &t, sizeof t) != sizeof t);
    }
    close(channel[1]);
    if (child < 0 || read(channel[0], &t, sizeof t) != sizeof t) {
        fprintf(stderr, "bench: %s at N = %d, P = %d failed\n", trial.model, trial.N, trial.P);
        exit(1);
    }
    close(channel[0]);
    waitpid(child, NULL, 0);
    return t;
}

static void print_stages(const Timing *t, double peak) {
    printf("\n%-16s %8s %10s %6s\n", "stage", "ms", "flops/pt", "share");
    for (int k = 0; STAGES[k].name; k++)
        printf("%-16s %8.3f %10.0f %5.1f%%\n", STAGES[k].name, 1e3 * t->stage[k],
               t->stage[k] * peak / t->points, 100 * t->stage[k] / t->step);
    printf("\n%-9s %3s %3s %7s %8s %8s %9s %7s %10s %6s %6s %8s\n", "model", "N", "P", "threads",
           "points", "ms/step", "flops/pt", "dt", "flops/pt/t", "conv.", "trans.", "bytes/pt");
}

static double stage_seconds(const Timing *t, const char *name) {
    for (int k = 0; STAGES[k].name; k++)
        if (strcmp(STAGES[k].name, name) == 0)
            return t->stage[k];
    return NAN;
}

static void print_row(Trial trial, const Timing *t, double peak) {
    const double cost = t->step * peak / t->points;
    const double rate = peak * trial.threads / 100;
    printf("%-9s %3d %3d %7d %8.0f %8.2f %9.0f %7.4f %10.0f %5.0f%% %5.0f%% %8.0f\n", trial.model,
           trial.N, trial.P, trial.threads, t->points, 1e3 * t->step, cost, t->dt, cost / t->dt,
           t->convection_flops / stage_seconds(t, "convection") / rate,
           t->transform_flops / t->transforms / rate, t->bytes / t->points);
}

static void print_cost(const char *name, double flops, double dt) {
    printf("%s: %.0f peak flops per point and step, %.0f per point and time unit\n", name, flops,
           flops / dt);
}

/* Other work on a machine comes and goes, so the cases of a ratio take turns. */
static void print_ratios(double peak, double default_dt, double balanced_dt) {
    enum { DEFAULT, BALANCED, LARGE, THREADED, TRIALS };
    const Trial trials[TRIALS] = {
        DEFAULT_CASE, BALANCED_CASE, {"enwm", 22, 5, 1, "543"}, {"enwm", 10, 5, 2, "543"}};
    const int count = thread_count() > 1 ? TRIALS : THREADED;
    Timing best[TRIALS];
    double cost[TRIALS] = {0};
    for (int round = 0; round < 3; round++)
        for (int k = 0; k < count; k++) {
            const Timing t = measure_apart(trials[k], 0);
            if (round == 0 || t.step < best[k].step)
                best[k] = t;
            cost[k] = best[k].step / best[k].points;
        }
    for (int k = 0; k < count; k++)
        print_row(trials[k], &best[k], peak);
    putchar('\n');
    print_cost("default case", cost[DEFAULT] * peak, default_dt);
    print_cost("balanced at Re_tau 2000", cost[BALANCED] * peak, balanced_dt);
    const double ratio = cost[BALANCED] / cost[DEFAULT];
    printf("balanced against enwm: %.2f per step, %.2f per time unit\n", ratio,
           ratio * default_dt / balanced_dt);
    printf("N = 22 against N = 10, per point: %.2f\n", cost[LARGE] / cost[DEFAULT]);
    if (count > THREADED)
        printf("two threads against one: %.2f\n", cost[DEFAULT] / cost[THREADED]);
}

static void run_row(Trial trial, double peak) {
    const Timing t = measure_apart(trial, 0);
    print_row(trial, &t, peak);
}

static int integer(const char *text) {
    return (int)strtol(text, NULL, 10);
}

int main(int argc, char **argv) {
    const double peak = core_peak();
    printf("one core's peak: %.1f Gflop/s; vectors of %d doubles\n", peak / 1e9, LANES);
    printf("conv., trans.: the share of that peak in convection and in the x and z transforms\n");
    printf("(the time of convection includes the subgrid term, whose flops are not counted)\n");
    Trial first = DEFAULT_CASE;
    if (argc > 3)
        first = (Trial){argv[1], integer(argv[2]), integer(argv[3]),
                        argc > 4 ? integer(argv[4]) : 1, "543"};
    const Timing t = measure_apart(first, argc > 3 ? 0 : SETTLING);
    print_stages(&t, peak);
    print_row(first, &t, peak);
    if (argc > 3)
        return 0;

    const Timing balanced = measure_apart(BALANCED_CASE, SETTLING);
    print_row(BALANCED_CASE, &balanced, peak);
    printf(
        "-- those dt are of developed turbulence; the rest are of the rougher initial field --\n");
    const struct {
        int N, P;
    } others[] = {{10, 2}, {10, 3}, {10, 7}, {10, 9}, {7, 12}, {7, 5}, {11, 5}, {13, 5}, {16, 5}};
    for (size_t k = 0; k < sizeof others / sizeof *others; k++)
        run_row((Trial){"enwm", others[k].N, others[k].P, 1, "543"}, peak);
    run_row((Trial){"sswm", 10, 5, 1, "543"}, peak);
    for (int threads = 2; threads <= thread_count(); threads *= 2) {
        if (threads > 2)
            run_row((Trial){"enwm", 10, 5, threads, "543"}, peak);
        run_row((Trial){"enwm", 22, 5, threads, "543"}, peak);
    }
    print_ratios(peak, t.dt, balanced.dt);
    return 0;
}
