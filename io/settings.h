/* The command line of `channel`. */
#pragma once

#include "io/options.h"
#include "les/solver.h"

typedef struct {
    Case flow; /* fixed for the whole run */

    /* A resumed run keeps these unless they are given again. */
    double end_time;
    int steps; /* −1: no limit */
    const char *reference[MAX_TEXTS];
    bool vtk, nek;

    /* From here on they belong to one call of the program. */
    double max_minutes;
    const char *out, *resume;
    bool overwrite, quiet, help, version;
    OptionSet given;
} Settings;

extern const Option OPTIONS[];

Settings settings_parse(const char *const *argv);
void settings_complete(Settings *settings); /* fills in what depends on other options */
void settings_inherit(Settings *settings, Settings stored);
