/* Large-eddy simulation of turbulent channel flow: set up, step, write. */
#include "io/checkpoint.h"
#include "io/fields.h"
#include "util/signals.h"

#include <limits.h>

enum { CHECKPOINT_SECONDS = 180 };

/* ---- Set up ---- */

static Solver *new_solver(const Case *setup) {
    Solver *s = solver_create(setup);
    if (!s)
        misuse("out of memory: free some, or lower --elements or --order");
    return s;
}

/* A checkpoint keeps the references' full paths, so that --resume finds them from any directory. */
static void read_references_of_run(Run *run) {
    static char full_path[MAX_TEXTS][PATH_MAX];
    Settings *settings = &run->settings;
    check_references_are_safe(settings);
    run->record = record_of_settings(settings);
    const ChannelFlow flow = flow_of_record(&run->record);
    read_references(&run->reference, settings, &flow);
    for (int k = 0; k < MAX_TEXTS; k++)
        if (settings->reference[k] && realpath(settings->reference[k], full_path[k]))
            settings->reference[k] = full_path[k];
}

static void resume(Run *run) {
    static Checkpoint checkpoint; /* the settings point into it */
    Settings *settings = &run->settings;
    checkpoint_open(&checkpoint, settings->resume);
    settings_inherit(settings, &checkpoint.settings);
    folder_lock(settings->out);
    read_references_of_run(run);
    run->solver = new_solver(&settings->setup);
    checkpoint_load(&checkpoint, run->solver);
    if (same_file(settings->resume, settings->out))
        run->snapshots = checkpoint_snapshots(&checkpoint);
    checkpoint_close(&checkpoint);

    RunRecord old = record_read_summary(settings->resume); /* in case no step is left to time */
    run->threads = summary_number(&old, "threads");
    run->seconds_per_step = summary_number(&old, "seconds_per_step");
    record_free(&old);
}

/* period / old_period along one direction, which must be a whole number. */
static int repeats(const char *flag, double old_period, double period, const char *folder) {
    if (repeats_of(old_period, period) == 0)
        misuse("%s is %.8g here and %.8g in %s. With --start-from it must be the same, or a whole "
               "multiple",
               flag, period, old_period, folder);
    return repeats_of(old_period, period);
}

/* A run that diverged, or was killed, leaves the checkpoint that it wrote some time before. */
static void warn_of_stale_field(const char *folder, const Clock *clock) {
    RunRecord old = record_read_summary(folder);
    const bool diverged = summary_is(&old, "status", "diverged");
    if (diverged || summary_is(&old, "status", "running"))
        caution(
            "the run in %s %s, and its stored field is that of time %g. Choose a finished run if that is too early",
            folder, diverged ? "diverged" : "has not ended", clock->time);
    record_free(&old);
}

static void start_from(Solver *s, const Settings *settings) {
    static Checkpoint checkpoint;
    const char *folder = settings->start_from;
    checkpoint_open(&checkpoint, folder);
    const Case *old_setup = &checkpoint.settings.setup;
    const int along_x = repeats("--lx", old_setup->mesh.lx, s->setup.mesh.lx, folder);
    const int along_z = repeats("--lz", old_setup->mesh.lz, s->setup.mesh.lz, folder);
    if (along_x == 1 && along_z == 1 && is_given(settings, "seed"))
        caution("--seed has no effect with --start-from in the same box: drop it");
    Solver *old = new_solver(old_setup);
    checkpoint_load(&checkpoint, old);
    checkpoint_close(&checkpoint);
    warn_of_stale_field(folder, &old->clock);
    if (!solver_start_from(s, old))
        misuse("out of memory: free some");
    solver_free(old);
}

static void start(Run *run) {
    Settings *settings = &run->settings;
    settings_complete(settings);
    warn_of_idle_flags(settings);
    if (settings->start_from && same_file(settings->start_from, settings->out))
        misuse("--start-from only reads the run in %s: choose another --out", settings->out);
    folder_lock(settings->out);
    read_references_of_run(run);
    run->solver = new_solver(&settings->setup);
    if (settings->start_from)
        start_from(run->solver, settings);
    else
        solver_start(run->solver);
    run->threads = thread_count();
    run->seconds_per_step = NAN;
}

/* Everything is read and checked before the output folder is touched. */
static void set_up(Run *run) {
    if (run->settings.resume)
        resume(run);
    else
        start(run);
    if (run->settings.nek)
        check_nek_hand_over(&run->settings);
    check_snapshot_count(&run->settings, &run->solver->clock);
    claim_folder(run); /* an unwritable folder fails before any step; the run is now resumable */
    snapshot_if_due(run);
    const Warnings warnings = warnings_of(&run->record, &run->reference);
    for (int k = 0; k < warnings.count; k++)
        if (warnings.is_foreseen[k])
            caution("%s", warnings.message[k].text);
}

/* ---- Step ---- */

static bool is_finished(const Settings *settings, const Clock *clock) {
    const int last_step = settings->steps < 0 ? MAX_STEPS : settings->steps;
    return clock->step >= last_step || clock_has_reached(clock, settings->end_time);
}

/* (end_time − t)/Δt, or the steps up to --steps if those are fewer. It needs one step for Δt. */
static double steps_left(const Settings *settings, const Clock *clock) {
    const double to_the_end = fmax(settings->end_time - clock->time, 0) / clock->dt[0];
    return settings->steps < 0 ? to_the_end : fmin(to_the_end, settings->steps - clock->step);
}

/* A terminal's line is rewritten four times a second, and a log gets a new one every ten. */
static void show_progress(const Run *run, double *shown_at) {
    const bool terminal = isatty(STDERR_FILENO);
    if (run->settings.quiet || wall_clock() < *shown_at + (terminal ? 0.25 : 10))
        return;
    *shown_at = wall_clock();
    const Clock *clock = &run->solver->clock;
    const double *of = run->solver->statistics.history.record[clock->step - 1].of;
    const double seconds = ceil(steps_left(&run->settings, clock) * run->seconds_per_step);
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
        if (stop_requested() || wall_clock() >= deadline)
            break;
        if (stays_nonsense(&watch, s))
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
    const char *nonsense = status == STEP_DIVERGED ? NULL : find_nonsense(s);
    if (status == STEP_DIVERGED || nonsense)
        run->status = DIVERGED;
    else
        run->status = is_finished(&run->settings, &s->clock) ? FINISHED : STOPPED;
    save_run(run);
    if (status == STEP_DIVERGED)
        fail("the run diverged in step %d, at time %.6g. Start again with %s", s->clock.step,
             s->clock.time, divergence_remedy(&s->setup).text);
    if (nonsense)
        fail("the run has turned to nonsense by time %.6g: %s. Start again with %s", s->clock.time,
             nonsense, divergence_remedy(&s->setup).text);
    if (status == STEP_NO_MEMORY)
        fail("out of memory for the history. Free some, and --resume");
}

/* ---- The program ---- */

static void print_defaults(const char *model, const char *when, const char *const *flags) {
    if (!flags)
        return;
    printf("--model %s has other defaults%s:\n", model, when);
    for (; *flags; flags++)
        printf("    %s\n", *flags);
}

static void print_help(void) {
    puts("usage: channel [options]\n\n"
         "Large-eddy simulation of a channel of half-height 1 and bulk velocity 1.\n"
         "Defaults are in brackets. OMP_NUM_THREADS sets the number of threads.");
    options_help(OPTIONS);
    putchar('\n');
    for (int k = 0; wall_model(k); k++) {
        const WallModel *model = wall_model(k);
        print_defaults(model->name, "", model->defaults);
        print_defaults(model->name, " under a sliding wall", model->sliding_defaults);
    }
    puts("\nExit status: 0 finished, 1 failed, 2 bad usage, 3 stopped early and resumable.");
}

static void compare(const Settings *settings) {
    static Reference reference;
    settings_check_comparison(settings);
    if (!settings->overwrite &&
        (is_in_folder(settings->out, "compare.svg") || is_in_folder(settings->out, "compare.dat")))
        misuse("%s holds another comparison. Replace it with --overwrite, or choose another --out",
               settings->out);
    read_references(&reference, settings, NULL);
    int count = 0;
    while (count < MAX_TEXTS && settings->compare[count])
        count++;
    _Static_assert((int)MAX_TEXTS <= (int)MAX_RUNS, "each run needs a colour of its own");
    compare_runs(count, settings->compare, &reference, settings->out);
}

static void print_closing_words(const Run *run, const char *program) {
    print_summary(&run->record, &run->reference);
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
        set_up(&run);
        simulate(&run);
        print_closing_words(&run, argc > 0 ? argv[0] : "channel");
        record_free(&run.record);
        free(run.snapshots.time);
        solver_free(run.solver);
    }
    close_standard_output();
    return run.status == STOPPED ? EXIT_STOPPED : EXIT_FINISHED;
}
