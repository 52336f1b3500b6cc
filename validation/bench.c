/* make bench: what a step costs, and where.
 *
 *     bench                       the stages of two models, and the ratios
 *     bench --against CHANNEL     the same, and ./channel against that program, in turns
 *
 * It runs the `channel` that the environment's CHANNEL names, or else ./channel. */
#include "io/run.h"

#include <sys/resource.h>
#include <sys/wait.h>

enum { MAX_STAGES = 16, BLOCKS = 10, TURNS = 9 };

typedef struct {
    const char *model;
    int N, threads;      /* N³ elements of order 5 */
    const char *program; /* NULL for this build's */
} Trial;

/* ---- The stages of a step, in this process ----
 *
 * step.c is compiled here once more, as timed_step(). The macros below start a stage at some of its
 * calls, and a stage lasts until the next one starts. */

typedef struct {
    const char *name;
    double seconds, best; /* in the present block of steps, and in the fastest one */
} Stage;

static Stage stages[MAX_STAGES]; /* ends with a NULL name */

/* Ends the running stage, and starts the one of that name unless that is NULL. */
static void start_stage(const char *name) {
    static Stage *running;
    static double since;
    const double now = wall_clock();
    if (running)
        running->seconds += now - since;
    since = now;
    running = name ? stages : NULL;
    while (running && running->name && strcmp(running->name, name) != 0)
        running++;
    if (running)
        running->name = name;
}

#define walls_prepare(...) (start_stage("wall model"), walls_prepare(__VA_ARGS__))
#define elements_integrate(...) (start_stage("convection"), elements_integrate(__VA_ARGS__))
#define extrapolate_shear(...) (start_stage("wall shear"), extrapolate_shear(__VA_ARGS__))
#define sum_the_past(...) (start_stage("explicit terms"), sum_the_past(__VA_ARGS__))
#define solve_pressure(...) (start_stage("pressure"), solve_pressure(__VA_ARGS__))
#define right_side_in_modes(...) (start_stage("velocity"), right_side_in_modes(__VA_ARGS__))
#define direct_to_nodes(...) (start_stage("back to nodes"), direct_to_nodes(__VA_ARGS__))
#define filter_apply(...) (start_stage("filter"), filter_apply(__VA_ARGS__))
#define mean_flow_measure(...) (start_stage("statistics"), mean_flow_measure(__VA_ARGS__))
#define solver_step timed_step
static StepStatus timed_step(Solver *s);
#include "les/step.c" /* NOLINT(bugprone-suspicious-include) */
#undef solver_step

static Solver *started_solver(const char *model) {
    const char *argv[] = {"--model", model, "--wall-start=0", "--stats-start=0", NULL};
    Settings settings = settings_parse(argv);
    settings_complete(&settings);
    Solver *s = solver_create(&settings.setup);
    if (!s)
        fail("out of memory. Free some");
    solver_start(s);
    solver_step(s); /* the wall model's start is not timed */
    return s;
}

/* The fastest of several blocks of steps. Ten steps hold one sample of the statistics. */
static void print_stages(const char *model) {
    enum { STEPS = 20 };
#ifdef _OPENMP
    omp_set_num_threads(1);
#endif
    memset(stages, 0, sizeof stages);
    Solver *s = started_solver(model);
    for (int block = 0; block < BLOCKS; block++) {
        for (int step = 0; step < STEPS; step++)
            if (timed_step(s) != STEP_OK)
                fail("the run of %s has failed", model);
        start_stage(NULL);
        for (Stage *stage = stages; stage->name; stage++) {
            const double seconds = stage->seconds / STEPS;
            stage->best = block == 0 ? seconds : fmin(stage->best, seconds);
            stage->seconds = 0;
        }
    }
    solver_free(s);

    double total = 0;
    for (const Stage *stage = stages; stage->name; stage++)
        total += stage->best;
    printf("\n%s, on the default mesh with one thread\n", model);
    for (const Stage *stage = stages; stage->name; stage++)
        printf("  %-16s %7.3f ms %5.1f%%\n", stage->name, 1e3 * stage->best,
               100 * stage->best / total);
    printf("  %-16s %7.3f ms\n", "step", 1e3 * total);
}

/* ---- Whole programs, in turns: other work on a machine comes and goes ---- */

typedef struct {
    double seconds, bytes; /* of a step, and of the program at its peak, both for one node */
} Cost;

/* The flags name the model and both starts, whose defaults differ between releases. */
static _Noreturn void become_channel(Trial trial, const char *out) {
    const char *named = getenv("CHANNEL");
    const char *own = named ? named : "./channel";
    const char *program = trial.program ? trial.program : own;
    setenv("OMP_NUM_THREADS", format("%d", trial.threads).text, 1);
    if (freopen("/dev/null", "w", stdout))
        execl(program, program, "--model", trial.model, format("--elements=%d", trial.N).text,
              "--order=5", trial.N > 10 ? "--steps=20" : "--steps=80", "--wall-start=0",
              "--stats-start=0", "--quiet", "--overwrite", "--out", out, (char *)NULL);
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
    const RunRecord run = record_read_summary(out);
    const double nodes = summary_number(&run, "points");
    return (Cost){summary_number(&run, "seconds_per_step") / nodes,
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
    const Trial enwm = {"enwm", 10, 1, NULL};
    const Trial balanced = {"balanced", 10, 1, NULL};
    printf(
        "\nRatios of the time for a node and step, at P = 5: the median of %d turns, and their range\n",
        TURNS);
    if (other) {
        print_ratio("enwm: the other program over this one", (Trial){"enwm", 10, 1, other}, 1,
                    enwm);
        print_ratio("balanced: the other program over this one", (Trial){"balanced", 10, 1, other},
                    1, balanced);
    }
    print_ratio("unsteady over balanced", (Trial){"unsteady", 10, 1, NULL}, 1, balanced);
    print_ratio("enwm: N = 20 over N = 10", (Trial){"enwm", 20, 1, NULL}, 1, enwm);
    print_ratio("balanced: N = 20 over N = 10", (Trial){"balanced", 20, 1, NULL}, 1, balanced);
    if (thread_count() == 1)
        return;
    print_ratio("enwm: two separate runs over two threads", enwm, 2, (Trial){"enwm", 10, 2, NULL});
    print_ratio("balanced: two separate runs over two threads", balanced, 2,
                (Trial){"balanced", 10, 2, NULL});
}

int main(int argc, char **argv) {
    const bool against = argc == 3 && strcmp(argv[1], "--against") == 0;
    if (argc > 1 && !against)
        misuse("usage: bench [--against CHANNEL]");
    /* These come first, while this process is small: children inherit its peak of memory. */
    print_ratios(against ? argv[2] : NULL);
    print_stages("enwm");
    print_stages("balanced");
    close_file(stdout, "to standard output");
    return EXIT_FINISHED;
}
