/* Which files a run has, and when they are written. */
#pragma once

#include "io/run.h"

/* Makes and locks the output folder. Another run's files are refused, or removed with --overwrite.
 */
void claim_folder(const Run *run);

/* Derives the results and the warnings, and writes the files that the run's status calls for. */
void save_run(Run *run);
