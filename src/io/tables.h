/* The tables of a run. Each has comments after "#", of which the last names the columns. */
#pragma once

#include "io/run.h"

void write_profile(FILE *file, const Run *run);
void write_history(FILE *file, const Run *run);
void write_spectrum_x(FILE *file, const Run *run);
void write_spectrum_z(FILE *file, const Run *run);
