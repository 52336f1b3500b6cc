/* Large-eddy simulation of turbulent channel flow: set up, step, write. */
#include "io/checkpoint.h"
#include "io/results.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHECKPOINT_SECONDS = 180 };

typedef enum { ALWAYS, SOUND, WITH_VTK, WITH_NEK } When; /* SOUND: unless the run has diverged */

/* Every file of a run. The checkpoint is written first and apart; the rest follow from it. */
static const struct {
    const char *name;
    Writer *write;
    When when;
} FILES[] = {
    {"checkpoint.bin", NULL, SOUND},
    {"history.dat", write_history, ALWAYS},
    {"profile.dat", write_profile, ALWAYS},
    {"report.svg", write_report, ALWAYS},
    {"field.vtr", write_vtk, WITH_VTK},
    {"field0.f00001", write_nek_field, WITH_NEK},
    {"field.nek5000", write_nek_index, WITH_NEK},
    {"field.box", write_nek_box, WITH_NEK},
    {"summary.json", write_summary, ALWAYS},
};
enum { FILE_COUNT = sizeof FILES / sizeof *FILES };

static volatile sig_atomic_t interrupted;
static void interrupt(int signal_number) { interrupted = signal_number; }

static void catch_signals(void) {
    const struct sigaction stop = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    /* A file-size limit or a closed pipe is then an ordinary failed write. */
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
}

static bool same_folder(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static int claim_folder(const Settings *settings) {
    if (settings->resume && same_folder(settings->resume, settings->out)) return EXIT_FINISHED;
    for (int k = 0; k < FILE_COUNT; k++) {
        const Path path = join(settings->out, FILES[k].name);
        if (access(path.text, F_OK) != 0) continue;
        if (!settings->overwrite) {
            fail("%s holds a run (%s). Continue it with --resume, replace it with --overwrite, or "
                 "choose another --out",
                 settings->out, FILES[k].name);
            return EXIT_USAGE;
        }
        if (unlink(path.text) != 0) {
            fail("cannot remove %s: %s. Choose another --out", path.text, strerror(errno));
            return EXIT_FAILED;
        }
    }
    return make_folder(settings->out) ? EXIT_FINISHED : EXIT_FAILED;
}

typedef enum { RUNNING, FINISHED, STOPPED, DIVERGED, NO_MEMORY } Outcome;

static bool save(Results *results, Solver *s, Outcome outcome) {
    static const char *const STATUS[] = {"running", "finished", "stopped", "diverged", "stopped"};
    const Settings *settings = results->settings;
    const bool sound = outcome != DIVERGED, last = sound && outcome != RUNNING;
    const bool wanted[] = {true, sound, last && settings->vtk, last && settings->nek};
    results->status = STATUS[outcome];
    results_update(results, !sound);
    for (int k = 0; k < FILE_COUNT; k++) {
        if (!wanted[FILES[k].when]) continue;
        if (!(FILES[k].write ? replace_file(settings->out, FILES[k].name, FILES[k].write, results)
                             : checkpoint_save(settings, s)))
            return false;
    }
    return true;
}

static double steps_left(const Settings *settings, const State *now) {
    if (has_reached(now, settings->end_time)) return 0;
    const double limit = settings->steps < 0 ? MAX_STEPS : settings->steps;
    return fmin(limit - now->step, now->step ? (settings->end_time - now->time) / now->dt[0] : 1);
}

static void show_progress(const Results *results, const State *now, char end) {
    const double *row = now->statistics.history[now->step - 1];
    const double seconds = steps_left(results->settings, now) * results->seconds_per_step;
    fprintf(
        stderr,
        "time %8.2f  step %6d  dt %.5f  CFL %.2f  u_tau wall %.5f force %.5f  %.0f:%02.0f left %c",
        now->time, now->step, row[DT], row[CFL], friction_velocity(row[TAU_WALL]),
        friction_velocity(row[TAU_FORCE]), floor(seconds / 60), floor(fmod(seconds, 60)), end);
}

/* Steps until the run ends or a checkpoint is due. */
static Outcome advance(Results *results, Solver *s, double started, int first_step) {
    const Settings *settings = results->settings;
    const bool terminal = isatty(STDERR_FILENO);
    const double entered = wall_clock();
    double shown = -HUGE_VAL;
    Outcome outcome = RUNNING;
    for (double now = entered; outcome == RUNNING && now < entered + CHECKPOINT_SECONDS;) {
        if (steps_left(settings, &s->now) <= 0) outcome = FINISHED;
        else if (interrupted || now - started >= 60 * settings->max_minutes) outcome = STOPPED;
        if (outcome != RUNNING) break;
        const StepStatus status = solver_step(s);
        if (status != STEP_OK) outcome = status == STEP_DIVERGED ? DIVERGED : NO_MEMORY;
        now = wall_clock();
        results->seconds_per_step = (now - started) / (s->now.step - first_step);
        if (settings->quiet || status != STEP_OK || now < shown + (terminal ? 0.25 : 10)) continue;
        show_progress(results, &s->now, terminal ? '\r' : '\n');
        shown = now;
    }
    if (terminal && outcome != RUNNING && shown > 0) fputc('\n', stderr);
    return outcome;
}

static int run(Results *results, Solver *s) {
    results->seconds_per_step = NAN;
    if (!save(results, s, RUNNING)) return EXIT_FAILED; /* a bad folder shows before any work */
    const double started = wall_clock();
    const int first_step = s->now.step;
    Outcome outcome = RUNNING;
    while (outcome == RUNNING) {
        outcome = advance(results, s, started, first_step);
        if (outcome == DIVERGED)
            fail("the run diverged in step %d, at time %.6g. Start again with a smaller %s, or add "
                 "--filter 0.05 or --sgs vreman",
                 s->now.step, s->now.time, s->set.dt > 0 ? "--dt" : "--cfl");
        if (outcome == NO_MEMORY) fail("out of memory for the history. Free some, and --resume");
        if (!save(results, s, outcome) || outcome >= DIVERGED) return EXIT_FAILED;
    }
    write_closing_words(stdout, results);
    if (outcome == FINISHED) return EXIT_FINISHED;
    printf("continue with: channel --resume %s\n", results->settings->out);
    return EXIT_STOPPED;
}

/* Everything is read and checked before the output folder is touched. */
static int set_up_and_run(Settings *settings, Checkpoint *checkpoint, Results *results) {
    if (settings->resume && !checkpoint_open(checkpoint, settings->resume)) return EXIT_FAILED;
    if (!(settings->resume ? settings_inherit(settings, &checkpoint->settings)
                           : settings_complete(settings)))
        return EXIT_USAGE;
    const Case *flow = &settings->flow;
    for (int k = 0; k < MAX_TEXTS; k++)
        if (settings->reference[k] &&
            !reference_read(&results->reference, settings->reference[k], flow->re_tau, flow->nu))
            return EXIT_FAILED;

    Solver *s = solver_create(flow);
    if (!s) {
        fail("cannot get %.3g GB of memory: lower --elements or --order", solver_bytes(flow) / 1e9);
        return EXIT_USAGE;
    }
    results->settings = settings;
    results->solver = s;
    if (!settings->resume) initial_field(s);
    int status =
        settings->resume && !checkpoint_load(checkpoint, s) ? EXIT_FAILED : claim_folder(settings);
    checkpoint_close(checkpoint);
    if (status == EXIT_FINISHED) status = run(results, s);
    solver_free(s);
    return status;
}

int main(int argc, char **argv) {
    static Settings settings;
    static Checkpoint checkpoint;
    static Results results;
    if (!settings_parse(&settings, argc - 1, (const char *const *)argv + 1)) return EXIT_USAGE;
    if (settings.help) {
        puts("usage: channel [options]\n\n"
             "Large-eddy simulation of a channel of half-height 1 and bulk velocity 1.\n"
             "Defaults are in brackets. OMP_NUM_THREADS sets the number of threads.\n");
        options_help(OPTIONS);
        puts("\nExit status: 0 finished, 1 failed, 2 bad usage, 3 stopped early and resumable.");
    } else if (settings.version) {
        puts("channel (enwm) " ENWM_VERSION);
    }
    if (settings.help || settings.version) return flush_stdout(EXIT_FINISHED);
    catch_signals();
    const int status = set_up_and_run(&settings, &checkpoint, &results);
    checkpoint_close(&checkpoint);
    return flush_stdout(status);
}
