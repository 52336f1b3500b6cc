/* Large-eddy simulation of turbulent channel flow: set up, step, write. */
#include "io/run.h"

#include <signal.h>

enum { CHECKPOINT_SECONDS = 180 };

static volatile sig_atomic_t interrupted;
static void interrupt(int signal_number) { interrupted = signal_number; }

static double steps_left(const Run *run) {
    const State *now = &run->solver->now;
    const double end = run->settings.end_time,
                 limit = run->settings.steps < 0 ? MAX_STEPS : run->settings.steps;
    if (has_reached(now, end)) return 0;
    return fmin(limit - now->step, now->step ? (end - now->time) / now->dt[0] : 1);
}

static void show_progress(const Run *run, char end) {
    const State *now = &run->solver->now;
    const double *row = now->statistics.history[now->step - 1];
    const double seconds = steps_left(run) * run->seconds_per_step;
    fprintf(stderr, "time %8.2f  step %6d  dt %.5f  CFL %.2f  ", now->time, now->step, row[DT],
            row[CFL]);
    fprintf(stderr, "u_tau wall %.5f force %.5f  %.0f:%02.0f left %c",
            friction_velocity(row[TAU_WALL]), friction_velocity(row[TAU_FORCE]),
            floor(seconds / 60), floor(fmod(seconds, 60)), end);
}

static int simulate(Run *run) {
    Solver *s = run->solver;
    const bool terminal = isatty(STDERR_FILENO);
    const int first_step = s->now.step;
    const double started = wall_clock(), deadline = started + 60 * run->settings.max_minutes;
    double now = started, saved = started, shown = -HUGE_VAL;
    StepStatus status = STEP_OK;
    while (status == STEP_OK && steps_left(run) > 0 && !interrupted && now < deadline) {
        if (now > saved + CHECKPOINT_SECONDS) {
            if (!save_run(run)) return EXIT_FAILED;
            saved = wall_clock();
        }
        status = solver_step(s);
        now = wall_clock();
        run->seconds_per_step = (now - started) / (s->now.step - first_step);
        if (run->settings.quiet || status != STEP_OK || now < shown + (terminal ? 0.25 : 10))
            continue;
        show_progress(run, terminal ? '\r' : '\n');
        shown = now;
    }
    if (terminal && shown > 0) fputc('\n', stderr);
    run->status = status == STEP_DIVERGED ? DIVERGED : steps_left(run) > 0 ? STOPPED : FINISHED;
    if (status == STEP_DIVERGED)
        fail("the run diverged in step %d, at time %.6g. Start again with a smaller %s, or add "
             "--filter 0.05 or --sgs vreman",
             s->now.step, s->now.time, s->set.dt > 0 ? "--dt" : "--cfl");
    if (status == STEP_NO_MEMORY) fail("out of memory for the history. Free some, and --resume");
    if (!save_run(run) || status != STEP_OK) return EXIT_FAILED;
    write_closing_words(stdout, run);
    return run->status == FINISHED ? EXIT_FINISHED : EXIT_STOPPED;
}

/* Everything is read and checked before the output folder is touched. */
static int set_up_and_simulate(Run *run) {
    Settings *settings = &run->settings, stored;
    const Case *flow = &settings->flow;
    const char *resume = settings->resume;
    if (resume && !read_checkpoint(resume, &stored, NULL)) return EXIT_FAILED;
    if (!(resume ? settings_inherit(settings, &stored) : settings_complete(settings)))
        return EXIT_USAGE;
    for (int k = 0; k < MAX_TEXTS; k++)
        if (settings->reference[k] &&
            !reference_read(&run->reference, settings->reference[k], flow->re_tau, flow->nu))
            return EXIT_FAILED;
    run->solver = solver_create(flow);
    if (!run->solver) {
        fail("cannot get %.3g GB of memory: lower --elements or --order", solver_bytes(flow) / 1e9);
        return EXIT_USAGE;
    }
    if (!resume) initial_field(run->solver);
    else if (!read_checkpoint(resume, &stored, run->solver)) return EXIT_FAILED;
    const int status = claim_folder(settings);
    if (status != EXIT_FINISHED) return status;
    run->seconds_per_step = NAN;
    return save_run(run) ? simulate(run) : EXIT_FAILED; /* a bad folder shows before any work */
}

int main(int argc, char **argv) {
    const struct sigaction stop = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    signal(SIGXFSZ, SIG_IGN); /* a file-size limit or a closed pipe is an ordinary failed write */
    signal(SIGPIPE, SIG_IGN);

    static Run run;
    int status = EXIT_FINISHED;
    if (!settings_parse(&run.settings, (const char *const *)argv + (argc > 0))) return EXIT_USAGE;
    if (run.settings.help) {
        puts("usage: channel [options]\n\n"
             "Large-eddy simulation of a channel of half-height 1 and bulk velocity 1.\n"
             "Defaults are in brackets. OMP_NUM_THREADS sets the number of threads.\n");
        options_help(OPTIONS);
        puts("\nExit status: 0 finished, 1 failed, 2 bad usage, 3 stopped early and resumable.");
    } else if (run.settings.version) puts("channel (enwm) " ENWM_VERSION);
    else status = set_up_and_simulate(&run);
    solver_free(run.solver);
    return close_file(stdout, "to standard output") ? status : EXIT_FAILED;
}
