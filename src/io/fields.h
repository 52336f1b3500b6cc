/* The field in files: for ParaView, for Nek5000, and as a series in time. */
#pragma once

#include "io/run.h"

/* ---- Undoing the frame: fields.c ---- */

/* C t mod Lx: the distance that the grid has moved at the speed C of --frame. */
double grid_travel(const Solver *s);

/* Interpolates from the moving grid to a grid at rest: f(x_i − travel) for each node x_i. */
typedef struct {
    const Grid *grid;
    Pool pool;
    Operator along_x;
} Shift;

/* With no travel it gives the nodal values, bit for bit. Ends the program if memory runs out. */
Shift shift_create(const Grid *g, double travel);
void shift_free(Shift *shift);

/* The plane's value where node (i, k) was at time 0. Both indices are periodic. */
double shifted_value(const Shift *shift, const Plane *plane, int i, int k);

/* ---- The report's maps: maps.c ---- */

/* The plane of x and the direction `up`, which is Y or Z. The third coordinate is `at`. */
Map map_of_plane(const Solver *s, int up, double at, int columns, int rows);

/* ---- ParaView: vtk.c ---- */

void write_vtk(FILE *file, const Run *run);

/* ---- Nek5000: nek.c ---- */

/* Before a run with --nek: refuses a flow that these files cannot hand over, and warns on stderr of
 * a mesh that Nek5000 cannot take and of a forcing that it will not keep. */
void check_nek_hand_over(const Settings *settings);

/* For Nek5000: the field, the mesh for genbox, and the parameters. */
void write_nek_field(FILE *file, const Run *run);
void write_nek_box(FILE *file, const Run *run);
void write_nek_parameters(FILE *file, const Run *run);

/* A field to look at, and the index of the files NAME0.f<first> to NAME0.f<last>. */
void write_nek_snapshot(FILE *file, const Run *run);
void write_nek_range(FILE *file, const char *name, int first, int last);

/* ---- The series: snapshots.c ---- */

bool has_snapshots(const char *folder);

/* Removes the snapshots that the run does not count: those of a run that it replaces, and those
 * later than its checkpoint, which a killed job leaves behind. */
void snapshots_rewind(const Run *run);

/* Refuses a run that is sure to write over a million snapshots. */
void check_snapshot_count(const Settings *settings, const Clock *clock);

/* Writes the present field, if its time has come. */
void snapshot_if_due(Run *run);

/* Brings the indices up to date, if snapshots were written since the last call. */
void snapshots_index(Run *run);
