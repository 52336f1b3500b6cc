#include "io/progress.h"

#include "io/results.h"

static const double TERMINAL_SECONDS = 0.25;
static const double LOG_SECONDS = 10;

Progress progress_begin(void) {
    return (Progress){.terminal = isatty(STDERR_FILENO), .shown_at = -HUGE_VAL};
}

void progress_show(Progress *progress, const History *history, double seconds_left) {
    const double now = wall_clock();
    if (now < progress->shown_at + (progress->terminal ? TERMINAL_SECONDS : LOG_SECONDS))
        return;
    progress->shown_at = now;
    const double *of = history->record[history->steps - 1].of;
    fprintf(stderr, "time %8.2f  step %6d  dt %.5f  CFL %.2f  ", of[TIME], history->steps, of[DT],
            of[CFL]);
    fprintf(stderr, "u_tau wall %.5f force %.5f  ", friction_velocity(of[TAU_WALL]),
            friction_velocity(of[TAU_FORCE]));
    const double seconds = ceil(seconds_left);
    fprintf(stderr, "%.0f:%02.0f left %c", floor(seconds / 60), fmod(seconds, 60),
            progress->terminal ? '\r' : '\n');
}

void progress_end(const Progress *progress) {
    if (progress->terminal && isfinite(progress->shown_at))
        fputc('\n', stderr);
}
