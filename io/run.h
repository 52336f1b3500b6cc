/* A run, what it has found so far, and the files that say it. NaN stands for "not known". */
#pragma once

#include "io/reference.h"
#include "io/settings.h"

typedef enum { RUNNING, FINISHED, STOPPED, DIVERGED } Status;
static const char *const STATUS_NAMES[] = {"running", "finished", "stopped", "diverged"};
enum { WALL, FORCE, SLOPE, FRICTIONS }; /* u_tau_wall, u_tau_force and u_tau_gradient */
/* The columns of a profile are the Moments, and these that follow from them. */
enum { RESOLVED = MOMENTS, TOTAL, MEAN_UP, AT_Y, Y_PLUS, U_PLUS, RMS, COLUMNS = RMS + 3 };

typedef struct {
    Settings settings;
    Solver *solver;
    Status status;
    double seconds_per_step;
    Reference reference;

    /* derive_results fills the rest. */
    int steps, rows, warnings; /* sound rows of history; rows of profile, 0 without statistics */
    double y1_plus, profile[COLUMNS][MAX_ROWS];
    Average u_tau[FRICTIONS];
    bool turbulent;
    ProfileErrors errors;
    Text warning[6];
} Run;

void derive_results(Run *run);

/* A friction velocity from its stress, with the stress's sign. */
static inline double friction_velocity(double tau) { return copysign(sqrt(fabs(tau)), tau); }

/* tables.c, report.c, fields.c and checkpoint.c */
typedef void Writer(FILE *file, const Run *run);
Writer write_profile, write_history, write_summary, write_closing_words, write_report;
Writer write_vtk, write_nek_field, write_nek_index, write_nek_box, write_checkpoint;

/* Verifies the whole file and returns its settings; given a solver made from those, fills it. */
Settings read_checkpoint(const char *folder, Solver *s);
uint32_t checksum(uint32_t crc, const unsigned char *bytes, size_t size); /* as zlib's crc32 */

/* folder.c */
void claim_folder(const Settings *settings);
void save_run(Run *run);
