/* make bench: what a step costs, and where.
 *
 *     bench                       the stages of two models, the library's element, and the ratios
 *     bench --against CHANNEL     the same, and ./channel against that program, in turns
 *     bench MODEL N P [THREADS]   the stages of that one case
 *
 * It runs the `channel` that the environment's CHANNEL names, or else ./channel. */
#include "io/compare.h"

#include <sys/resource.h>
#include <sys/wait.h>

enum { MAX_STAGES = 16, REPEATS = 5, TURNS = 9 };

typedef struct {
    const char *model;
    int N, P, threads;
    const char *program; /* NULL for this build's */
} Trial;

/* ---- One core's peak rate, which makes machines roughly comparable ---- */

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

/* ---- The stages of a step, in this process ---- */

static Solver *started_solver(Trial trial) {
    const Text N = format("--elements=%d", trial.N);
    const Text P = format("--order=%d", trial.P);
    const char *argv[] = {"--model",        trial.model,       N.text, P.text,
                          "--wall-start=0", "--stats-start=0", NULL};
    Settings settings = settings_parse(argv);
    settings_complete(&settings);
    Solver *s = solver_create(&settings.setup);
    if (!s)
        fail("out of memory: lower N or P");
    solver_start(s);
    return s;
}

/* The fastest of several blocks of steps. Ten steps hold one sample of the statistics. */
static void print_stages(Trial trial, double peak) {
    enum { STEPS = 20 };
#ifdef _OPENMP
    omp_set_num_threads(trial.threads);
#endif
    Solver *s = started_solver(trial);
    const double nodes = (double)s->grid.nx * s->grid.ny * s->grid.nz;
    double best[MAX_STAGES] = {0};
    for (int repeat = 0; repeat < 2 * REPEATS; repeat++) {
        double seconds[MAX_STAGES] = {0};
        if (!history_reserve(&s->statistics.history, s->clock.step + STEPS))
            fail("out of memory");
        for (int step = 0; step < STEPS; step++)
            for (int k = 0; STAGES[k].name; k++) {
                const double start = wall_clock();
                STAGES[k].run(s);
                seconds[k] += (wall_clock() - start) / STEPS;
            }
        for (int k = 0; STAGES[k].name; k++)
            best[k] = repeat == 0 ? seconds[k] : fmin(best[k], seconds[k]);
    }
    solver_free(s);

    double total = 0;
    for (int k = 0; STAGES[k].name; k++)
        total += best[k];
    printf("\n%s, N = %d, P = %d, %d thread(s)\n", trial.model, trial.N, trial.P, trial.threads);
    for (int k = 0; STAGES[k].name; k++)
        printf("  %-16s %7.3f ms %5.1f%%\n", STAGES[k].name, 1e3 * best[k], 100 * best[k] / total);
    printf("  %-16s %7.3f ms, or %.0f peak flops a node\n", "step", 1e3 * total,
           total * peak / nodes);
}

/* ---- The library's hexahedron: all four terms on a sheared element ---- */

static void print_hexahedron(int P, enwm_rule rule) {
    enum { SIZE = MAX_N * MAX_N * MAX_N * 3, CALLS = 20 };
    static double x[SIZE], friction[SIZE], u_p[SIZE], M[SIZE], V[SIZE], C[SIZE], D[SIZE];
    const int n = P + 1;
    double xi[MAX_N], w[MAX_N];
    enwm_gll(n, xi, w);
    for (int node = 0; node < n * n * n; node++) {
        const double y = 0.1 * (1 + xi[node / n / n]);
        x[3 * node + X] = 0.3 * xi[node % n] + y / 2;
        x[3 * node + Y] = u_p[3 * node + Z] = y;
        x[3 * node + Z] = 0.15 * xi[node / n % n];
        friction[3 * node + X] = 0.05;
    }
    const enwm_hex hex = {.order = P, .nu = 1e-4, .rule = rule, .x = x, .friction = friction};
    double best = HUGE_VAL;
    for (int call = 0; call < CALLS; call++) {
        const double start = wall_clock();
        if (enwm_hex_terms(&hex, u_p, M, V, C, D) != ENWM_OK)
            fail("the library refuses the benchmark's element");
        best = fmin(best, wall_clock() - start);
    }
    printf("  P = %d, %-6s rule: %6.3f ms\n", P, rule_name((int)rule), 1e3 * best);
}

/* ---- Whole programs, in turns: other work on a machine comes and goes ---- */

typedef struct {
    double seconds, bytes; /* of a step, and of the program at its peak, both for one node */
} Cost;

static _Noreturn void become_channel(Trial trial, const char *out) {
    const char *named = getenv("CHANNEL");
    const char *own = named ? named : "./channel";
    const char *program = trial.program ? trial.program : own;
    setenv("OMP_NUM_THREADS", format("%d", trial.threads).text, 1);
    if (freopen("/dev/null", "w", stdout))
        execl(program, program, "--model", trial.model, format("--elements=%d", trial.N).text,
              format("--order=%d", trial.P).text, trial.N > 10 ? "--steps=20" : "--steps=80",
              "--wall-start=0", "--stats-start=0", "--quiet", "--overwrite", "--out", out,
              (char *)NULL);
    fail("cannot run %s: %s. Give the path of a built channel", program, strerror(errno));
}

/* Call it in a process that has had no other child, so that the peak memory is this run's. */
static Cost run_channel(Trial trial, const char *out) {
    const pid_t child = fork();
    if (child == 0)
        become_channel(trial, out);
    int status = 1;
    struct rusage usage;
    if (child < 0 || waitpid(child, &status, 0) != child || status != 0 ||
        getrusage(RUSAGE_CHILDREN, &usage) != 0)
        fail("the run of %s in %s failed", trial.model, out);
    const StoredRun run = stored_run(out);
    const double nodes = stored_number(&run, "points");
    return (Cost){stored_number(&run, "seconds_per_step") / nodes,
                  1024 * (double)usage.ru_maxrss / nodes};
}

/* Runs `copies` of the trial side by side, and returns their mean cost. */
static Cost measure(Trial trial, int copies) {
    int ends[2];
    fflush(stdout);
    if (pipe(ends) != 0)
        fail("cannot make a pipe: %s", strerror(errno));
    for (int copy = 0; copy < copies; copy++)
        if (fork() == 0) {
            const Cost cost = run_channel(trial, format("runs/bench-%d", copy).text);
            _exit(write(ends[1], &cost, sizeof cost) != sizeof cost);
        }
    close(ends[1]);
    Cost mean = {0, 0};
    for (int copy = 0; copy < copies; copy++) {
        Cost cost;
        if (read(ends[0], &cost, sizeof cost) != sizeof cost)
            fail("a run gave no time");
        mean.seconds += cost.seconds / copies;
        mean.bytes += cost.bytes / copies;
        wait(NULL);
    }
    close(ends[0]);
    return mean;
}

static int compare_numbers(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The time of `copies` of the first trial over that of the second, for equal work. */
static void print_ratio(const char *label, Trial first, int copies, Trial second) {
    double ratio[TURNS];
    Cost top, bottom;
    for (int turn = 0; turn < TURNS; turn++) {
        top = measure(first, copies);
        bottom = measure(second, 1);
        ratio[turn] = top.seconds / copies / bottom.seconds;
    }
    qsort(ratio, TURNS, sizeof *ratio, compare_numbers);
    printf("  %-52s %5.2f (%.2f to %.2f); %.0f and %.0f bytes a node\n", label, ratio[TURNS / 2],
           ratio[0], ratio[TURNS - 1], top.bytes, bottom.bytes);
}

static void print_ratios(const char *other) {
    const Trial enwm = {"enwm", 10, 5, 1, NULL};
    const Trial balanced = {"balanced", 10, 5, 1, NULL};
    printf(
        "\nRatios of the time for a node and step, at P = 5: the median of %d turns, and their range\n",
        TURNS);
    if (other) {
        print_ratio("enwm: the other program over this one", (Trial){"enwm", 10, 5, 1, other}, 1,
                    enwm);
        print_ratio("balanced: the other program over this one",
                    (Trial){"balanced", 10, 5, 1, other}, 1, balanced);
    }
    print_ratio("unsteady over balanced", (Trial){"unsteady", 10, 5, 1, NULL}, 1, balanced);
    print_ratio("enwm: N = 20 over N = 10", (Trial){"enwm", 20, 5, 1, NULL}, 1, enwm);
    print_ratio("balanced: N = 20 over N = 10", (Trial){"balanced", 20, 5, 1, NULL}, 1, balanced);
    if (thread_count() == 1)
        return;
    print_ratio("enwm: two separate runs over two threads", enwm, 2,
                (Trial){"enwm", 10, 5, 2, NULL});
    print_ratio("balanced: two separate runs over two threads", balanced, 2,
                (Trial){"balanced", 10, 5, 2, NULL});
}

static int integer(const char *text) {
    return (int)strtol(text, NULL, 10);
}

int main(int argc, char **argv) {
    const bool against = argc == 3 && strcmp(argv[1], "--against") == 0;
    if (argc > 5 || (argc > 1 && argc < 4 && !against) || (argc == 5 && integer(argv[4]) < 1))
        misuse("usage: bench [--against CHANNEL | MODEL N P [THREADS]]");
    const double peak = core_peak();
    printf("One core's peak is %.1f Gflop/s, and a vector has %d doubles.\n", peak / 1e9, LANES);
    if (argc >= 4) {
        print_stages((Trial){argv[1], integer(argv[2]), integer(argv[3]),
                             argc > 4 ? integer(argv[4]) : 1, NULL},
                     peak);
        return EXIT_FINISHED;
    }
    /* These come first, while this process is small: children inherit its peak of memory. */
    print_ratios(against ? argv[2] : NULL);
    print_stages((Trial){"enwm", 10, 5, 1, NULL}, peak);
    print_stages((Trial){"balanced", 10, 5, 1, NULL}, peak);
    puts("\nA call of enwm_hex_terms() for all four terms");
    for (int P = 5; P <= 9; P += 4) {
        print_hexahedron(P, ENWM_RULE_PAPER);
        print_hexahedron(P, ENWM_RULE_GRADED);
    }
    close_file(stdout, "to standard output", NULL);
    return EXIT_FINISHED;
}
