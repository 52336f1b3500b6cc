/* A run of `channel`: its settings, its solver, its record and its folder. */
#pragma once

#include "io/settings.h"
#include "les/solver.h"
#include "report/report.h"

typedef enum { RUNNING, FINISHED, STOPPED, DIVERGED } Status;

/* The series of fields in the output folder. */
typedef struct {
    double *time; /* [count] */
    int count;
} Snapshots;

typedef struct {
    Settings settings;
    Reference reference;
    Solver *solver;
    Status status;
    double threads, seconds_per_step; /* of the latest call that took a step, or NaN */
    Snapshots snapshots;
    RunRecord record; /* as of the latest save */
} Run;

/* ---- From the settings and the solver to the record: results.c ---- */

/* A run that has diverged has a history, and no statistics. */
RunRecord record_of_run(const Run *run);

/* ---- The run's folder: folder.c ---- */

/* Reads all the files of --reference, which must be of that flow unless it is NULL. */
void read_references(Reference *reference, const Settings *settings, const ChannelFlow *flow);

/* Refuses a reference that is one of the run's own files, since saving would replace it. One that
 * comes from a checkpoint is dropped instead, also if it is gone. */
void drop_unusable_references(Settings *settings);

/* A checkpoint keeps full paths, so that --resume finds the references from any directory. */
void make_references_absolute(Settings *settings);

/* Whether the run was resumed in the folder that it came from. */
bool is_at_home(const Settings *settings);

/* Saves the run for the first time. Unless it is at home, this makes and locks the folder, and
 * refuses another run's files. With --overwrite they go, but only once the new ones are on the
 * disk. */
void claim_folder(Run *run);

/* Renews the record, and writes the files that the run's status calls for. */
void save_run(Run *run);

/* ---- A run that turns to nonsense: failure.c ---- */

/* "Nonsense" is a flow that stays finite, but whose friction or fluctuations no channel has.
 * Returns the symptom in words, or NULL. */
const char *find_nonsense(const Solver *s);

typedef struct {
    double checked_at, sound_at; /* the times of the last check, and of the last that passed */
} Watch;

/* Called before every step, this says when a run should end as nonsense. */
bool stays_nonsense(Watch *watch, const Solver *s);
