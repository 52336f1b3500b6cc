/* The field for the report, for ParaView and for Nek5000, and as a series in time. */
#pragma once

#include "io/run.h"

/* ---- The field as the lower wall sees it: fields.c ---- */

/* C t mod Lx: the distance that the grid has moved at the speed C of --frame. */
double grid_travel(const Solver *s);

typedef enum { POSITION, VELOCITY, PSI, PRESSURE } Output; /* the velocity includes ψ */

/* Component c at the place of a node, less `travel` along x. The node's indices are periodic. */
double value_at_rest(const Solver *s, double travel, Output output, int c, const int node[3]);

/* The streamwise velocity on the plane of x and `up`, Y or Z. The third coordinate is `at`. */
Map map_of_plane(const Solver *s, int up, double at, int columns, int rows);

/* ---- ParaView and Nek5000: vtk.c and nek.c ---- */

void write_vtk(FILE *file, const Solver *s);
void write_nek_field(FILE *file, const Solver *s, double travel);

/* The index of the files NAME0.f<first> to NAME0.f<last>. */
void write_nek_range(FILE *file, const char *name, int first, int last);

/* The field to continue from, its index, the mesh for genbox, and the parameters. */
void draft_nek_case(Drafts *drafts, const Solver *s);

/* Before a run with --nek: refuses a flow that these files cannot hand over, and warns on stderr of
 * a mesh that Nek5000 cannot take and of a forcing that it will not keep. */
void check_nek_hand_over(const Settings *settings);

/* ---- The series: snapshots.c ---- */

/* 1, 2, … for the name of a snapshot's file, and 0 for any other. */
long snapshot_number(const char *name);

/* Refuses a run that is sure to write over a million snapshots. */
void check_snapshot_count(const Settings *settings, const Clock *clock);

void snapshot_if_due(Run *run);
void snapshots_index(const Run *run); /* renews field.pvd and snapshot.nek5000 */
