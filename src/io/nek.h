/* The field, the mesh and the parameters for Nek5000. */
#pragma once

#include "io/run.h"

/* Before a run with --nek: refuses a flow that these files cannot hand over, and warns on stderr of
 * a mesh that Nek5000 cannot take and of a forcing that it will not keep. */
void check_nek_hand_over(const Settings *settings);

/* Coordinates, velocity (ψ included) and pressure in single precision, in genbox's order.
 *
 * A snapshot shows the flow where the lower wall sees it. The field to continue from is moved there
 * only by whole elements: that keeps each element's polynomial, and so its small divergence. */
void write_nek_snapshot(FILE *file, const Run *run);
void write_nek_field(FILE *file, const Run *run);

/* What a viewer opens to find the files NAME0.f<first> to NAME0.f<last>, and the last field. */
void write_nek_range(FILE *file, const char *name, int first, int last);
void write_nek_index(FILE *file, const Run *run);

/* The input from which genbox makes the mesh. */
void write_nek_box(FILE *file, const Run *run);

/* The parameters with which stock Nek5000 continues the run, with the steps as comments. */
void write_nek_parameters(FILE *file, const Run *run);
