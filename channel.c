/* Large-eddy simulation of turbulent channel flow: set up, step, write.
 *
 * Data takes one road. The flags become a Case (io/settings.c), and that a Solver (les/). At each
 * save_run(), the solver fills a record (io/results.c), from which report/ makes all the results.
 */
#include "io/checkpoint.h"
#include "io/fields.h"

enum { CHECKPOINT_SECONDS = 180 };

/* ---- Set up ---- */

static Solver *new_solver(const Case *setup) {
    Solver *s = solver_create(setup);
    if (!s)
        misuse("out of memory: free some, or lower --elements or --order");
    return s;
}

static void take_references(Run *run) {
    const ChannelFlow flow = flow_of_case(&run->settings.setup);
    drop_unusable_references(&run->settings);
    read_references(&run->reference, &run->settings, &flow);
    make_references_absolute(&run->settings);
}

static void resume(Run *run, const char *const *arguments) {
    static Checkpoint checkpoint; /* the settings point into it */
    Settings *settings = &run->settings;
    if (!is_given(settings, "out") || is_at_home(settings))
        folder_lock(settings->resume);
    checkpoint_open(&checkpoint, settings->resume);
    settings_inherit(settings, &checkpoint.settings, arguments);
    take_references(run);
    run->solver = new_solver(&settings->setup);
    checkpoint_load(&checkpoint, run->solver);
    if (is_at_home(settings))
        run->snapshots = checkpoint_snapshots(&checkpoint);
    checkpoint_close(&checkpoint);

    RunRecord old = record_read_summary(settings->resume); /* in case no step is left to time */
    run->threads = summary_number(&old, "threads");
    run->seconds_per_step = summary_number(&old, "seconds_per_step");
    record_free(&old);
}

static void start_from(Solver *s, const Settings *settings) {
    static Checkpoint checkpoint;
    const char *folder = settings->start_from;
    if (same_file(folder, settings->out))
        misuse("--start-from only reads the run in %s: choose another --out", folder);
    checkpoint_open(&checkpoint, folder);
    const Mesh *box = &checkpoint.settings.setup.mesh;
    const int along_x = repeats_of(box->lx, s->setup.mesh.lx);
    const int along_z = repeats_of(box->lz, s->setup.mesh.lz);
    if (along_x == 0 || along_z == 0)
        misuse("--lx and --lz must be whole multiples of those in %s, which are %.8g and %.8g",
               folder, box->lx, box->lz);
    if (along_x == 1 && along_z == 1 && is_given(settings, "seed"))
        caution("--seed has no effect with --start-from in the same box: drop it");
    Solver *old = new_solver(&checkpoint.settings.setup);
    checkpoint_load(&checkpoint, old);
    checkpoint_close(&checkpoint);
    /* A run that diverged, or was killed, leaves the checkpoint that it wrote some time before. */
    fprintf(stderr, "starting from the field of time %g in %s\n", old->clock.time, folder);
    if (!solver_start_from(s, old))
        misuse("out of memory: free some");
    solver_free(old);
}

static void start(Run *run) {
    Settings *settings = &run->settings;
    settings_complete(settings);
    warn_of_idle_flags(settings);
    take_references(run);
    run->solver = new_solver(&settings->setup);
    if (settings->start_from)
        start_from(run->solver, settings);
    else
        solver_start(run->solver);
    run->threads = thread_count();
    run->seconds_per_step = NAN;
}

/* Everything is read and checked before the output folder is touched. */
static void set_up(Run *run, const char *const *arguments) {
    if (run->settings.resume)
        resume(run, arguments);
    else
        start(run);
    if (run->settings.nek)
        check_nek_hand_over(&run->settings);
    check_snapshot_count(&run->settings, &run->solver->clock);
    claim_folder(run); /* an unwritable folder fails before any step; the run is now resumable */
    snapshot_if_due(run);
    fputs(run->record.foreseen.text, stderr);
}

/* ---- Step ---- */

static int last_step(const Settings *settings) {
    return settings->steps < 0 ? MAX_STEPS : settings->steps;
}

static bool is_finished(const Settings *settings, const Clock *clock) {
    return clock->step >= last_step(settings) || clock_has_reached(clock, settings->end_time);
}

/* A terminal's line is rewritten four times a second, and a log gets a new one every ten. */
static void show_progress(const Run *run, double *shown_at) {
    const bool terminal = isatty(STDERR_FILENO);
    if (run->settings.quiet || wall_clock() < *shown_at + (terminal ? 0.25 : 10))
        return;
    *shown_at = wall_clock();
    const Clock *clock = &run->solver->clock;
    const double *of = run->solver->statistics.history.record[clock->step - 1].of;
    const double steps_left = fmin(fmax(run->settings.end_time - clock->time, 0) / clock->dt[0],
                                   last_step(&run->settings) - clock->step);
    const double seconds = ceil(steps_left * run->seconds_per_step);
    fprintf(stderr, "time %8.2f  step %6d  dt %.5f  CFL %.2f  ", of[TIME], clock->step, of[DT],
            of[CFL]);
    fprintf(stderr, "u_tau wall %.5f force %.5f  ", signed_root(of[TAU_WALL]),
            signed_root(of[TAU_FORCE]));
    fprintf(stderr, "%.0f:%02.0f left %c", floor(seconds / 60), fmod(seconds, 60),
            terminal ? '\r' : '\n');
}

/* Steps until the run is finished, is asked to stop, or fails. */
static StepStatus step_on(Run *run) {
    const Settings *settings = &run->settings;
    Solver *s = run->solver;
    const int first_step = s->clock.step;
    const double started_at = wall_clock();
    const double deadline = started_at + 60 * settings->max_minutes;
    double saved_at = started_at;
    Watch watch = {.checked_at = s->clock.time, .sound_at = s->clock.time};
    double shown_at = -HUGE_VAL;
    StepStatus status = STEP_OK;
    while (status == STEP_OK && !is_finished(settings, &s->clock)) {
        if (stop_requested() || wall_clock() >= deadline || stays_nonsense(&watch, s))
            break;
        if (wall_clock() > saved_at + CHECKPOINT_SECONDS) {
            if (!find_nonsense(s)) /* nonsense must not replace a sound checkpoint */
                save_run(run);
            saved_at = wall_clock();
        }
        status = solver_step(s);
        run->threads = thread_count();
        run->seconds_per_step = (wall_clock() - started_at) / (s->clock.step - first_step);
        if (status == STEP_OK) {
            snapshot_if_due(run);
            show_progress(run, &shown_at);
        }
    }
    if (isatty(STDERR_FILENO) && isfinite(shown_at))
        fputc('\n', stderr);
    return status;
}

static void simulate(Run *run) {
    const Solver *s = run->solver;
    const StepStatus status = step_on(run);
    const char *symptom = status == STEP_DIVERGED ? "its velocity has blown up" : find_nonsense(s);
    run->status = symptom ? DIVERGED : is_finished(&run->settings, &s->clock) ? FINISHED : STOPPED;
    save_run(run);
    if (symptom)
        fail("the run diverged in step %d, at time %.6g: %s. Start again with %sa smaller %s",
             s->clock.step, s->clock.time, symptom,
             s->setup.subgrid.model == 0 ? "a subgrid model (--sgs vreman), or " : "",
             s->setup.dt > 0 ? "--dt" : "--cfl");
    if (status == STEP_NO_MEMORY)
        fail("out of memory for the history. Free some, and --resume");
}

/* ---- The program ---- */

/* The options as the default model has them. Its own defaults come before those of the table. */
static void print_options(void) {
    static Option shown[MAX_OPTIONS];
    static Text both[MAX_OPTIONS];
    for (int k = 0; OPTIONS[k].name; k++) {
        const Text start = format("--%s=", OPTIONS[k].name);
        shown[k] = OPTIONS[k];
        for (const char *const *flag = BALANCED_DEFAULTS; *flag; flag++)
            if (strstr(*flag, start.text)) {
                both[k] = format("%s; %s", *flag + strlen(start.text), OPTIONS[k].fallback);
                shown[k].fallback = both[k].text;
            }
    }
    options_help(shown);
}

static void print_help(void) {
    puts("usage: channel [options]\n\n"
         "Large-eddy simulation of a channel of half-height 1 and bulk velocity 1.\n"
         "Defaults are in brackets. Of two, the first is that of balanced and unsteady.\n"
         "OMP_NUM_THREADS sets the number of threads.");
    print_options();
    puts(
        "\n--model sswm has --filter 0.05. Unless they are given, the model, the times, --frame and\n"
        "--sensor follow the case: see docs/usage.md.\n"
        "Exit status: 0 finished, 1 failed, 2 bad usage, 3 stopped early and resumable.");
}

static void compare(const Settings *settings) {
    static Reference reference;
    settings_check_comparison(settings);
    if (!settings->overwrite &&
        (is_in_folder(settings->out, "compare.svg") || is_in_folder(settings->out, "compare.dat")))
        misuse("%s holds another comparison. Replace it with --overwrite, or choose another --out",
               settings->out);
    read_references(&reference, settings, NULL);
    _Static_assert((int)MAX_TEXTS == (int)MAX_RUNS, "each run needs a colour of its own");
    compare_runs(settings->compare, &reference, settings->out);
}

static void print_closing_words(const Run *run, const char *program) {
    print_summary(&run->record);
    if (run->status == STOPPED)
        printf("continue with: %s --resume %s\n", shell_word(program).text,
               shell_word(run->settings.out).text);
    else
        printf("report: %s/report.svg\n", run->settings.out);
}

int main(int argc, char **argv) {
    static Run run;
    catch_signals();
    const char *const *arguments = (const char *const *)argv + (argc > 0 ? 1 : 0);
    run.settings = settings_parse(arguments);
    if (run.settings.help) {
        print_help();
    } else if (run.settings.version) {
        puts("channel (enwm) " ENWM_VERSION);
    } else if (run.settings.compare[0]) {
        compare(&run.settings);
    } else {
        set_up(&run, arguments);
        simulate(&run);
        print_closing_words(&run, argc > 0 ? argv[0] : "channel");
        record_free(&run.record);
        free(run.snapshots.time);
        solver_free(run.solver);
    }
    if (!stop_requested()) /* a signal may have taken the reader too, as Ctrl-C takes tee */
        close_file(stdout, "to standard output");
    return run.status == STOPPED ? EXIT_STOPPED : EXIT_FINISHED;
}
