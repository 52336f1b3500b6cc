/* Commands to offer the user. Each can be pasted into a shell as it is. */
#pragma once

#include "io/settings.h"

/* Continues the run in its folder, with those further flags. */
Text resume_command(const Settings *settings, const char *flags);

/* A new run of the same case in a fresh folder, but with the flags in `changes`. */
Text new_run_command(const Settings *settings, const char *changes);

/* The same from the last field of this run, and so with no time to spin up. */
Text restart_command(const Settings *settings, const char *changes);
