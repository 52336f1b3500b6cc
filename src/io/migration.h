/* Checkpoints of version 1, which release 1.0.0 wrote. */
#pragma once

#include "io/archive.h"
#include "les/solver.h"

/* Reads the records whose form has changed since. The history must have room for every step. */
void read_rest_of_version_1(Archive *archive, Solver *s);
