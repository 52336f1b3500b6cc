/* The command line of `channel`. */
#pragma once

#include "les/case.h"
#include "reference/flow.h"
#include "util/options.h"

typedef struct {
    Case setup;
    double end_time;
    int steps; /* −1: no limit */
    double max_minutes;
    const char *out, *resume, *start_from;
    const char *reference[MAX_TEXTS];
    const char *columns[MAX_TEXTS]; /* of each reference, or NULL */
    const char *compare[MAX_TEXTS];
    bool vtk, nek;
    double snapshot_every; /* 0: never */
    bool overwrite, quiet, help, version;
    OptionSet given;
} Settings;

#define LATEST 1e12 /* time */
#define SHORTEST_STEP 1e-12

extern const Option OPTIONS[];

/* From the user's arguments, and from those that a checkpoint holds. Both end with NULL. */
Settings settings_parse(const char *const *argv);
Settings settings_parse_stored(const char *const *argv);

/* Whether the arguments held the flag of that name. */
bool is_given(const Settings *settings, const char *name);

/* For a run that is resumed with argv: takes over the stored settings, and refuses flags that
 * contradict them. */
void settings_inherit(Settings *settings, const Settings *stored, const char *const *argv);

/* With --compare: refuses the flags of a run. */
void settings_check_comparison(const Settings *settings);

/* Refuses a case that cannot run, whether it is new or resumed. */
void check_model_and_mesh(const Case *setup);

/* The flow that a case is set to compute. Its friction is not known. */
ChannelFlow flow_of_case(const Case *setup);

/* ---- A new run: defaults.c ---- */

/* Fills in what depends on other options, and checks the whole. */
void settings_complete(Settings *settings);

/* After that: prints a warning on stderr for each given flag that does nothing in this case. */
void warn_of_idle_flags(const Settings *settings);
