/* The field for ParaView: the velocity (ψ included), ψ and the pressure at the nodes. */
#pragma once

#include "io/run.h"

/* A rectilinear grid with the periodic ends repeated, and raw data after the XML. It shows the
 * flow where the lower wall sees it: see io/shift.h. */
void write_vtk(FILE *file, const Run *run);
