/* Runs that go wrong: how to foresee it, how to notice it, and what to do about it. */
#pragma once

#include "io/settings.h"
#include "les/solver.h"

/* Prints a warning on stderr if a new run is likely to diverge. */
void warn_of_likely_divergence(const Settings *settings);

/* A flow can turn to nonsense and stay bounded. Returns what is absurd about it, or NULL. */
const char *find_nonsense(const Solver *s);

/* What to change in a run that has diverged, and the command that does so. */
Text divergence_remedy(const Settings *settings, const Solver *s);
