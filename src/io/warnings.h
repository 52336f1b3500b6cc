/* How far a run's results can be trusted, in words, and what would mend them. */
#pragma once

#include "io/results.h"
#include "io/settings.h"

typedef struct {
    Text message;
    Text command; /* that follows its advice; empty if it has none */
} Warning;

typedef struct {
    Warning *warning; /* [count] */
    int count;
} Warnings;

/* Replaces the list with the warnings that these results call for. */
void warnings_find(Warnings *warnings, const Settings *settings, const Solver *s,
                   const Results *results);
void warnings_free(Warnings *warnings);
