/* The line on stderr that tells how a run is going. */
#pragma once

#include "les/history.h"

typedef struct {
    bool terminal;   /* there one line is rewritten; a log gets a new one now and then */
    double shown_at; /* on the wall clock */
} Progress;

Progress progress_begin(void);

/* Shows the latest record, if enough time has passed since the last line. */
void progress_show(Progress *progress, const History *history, double seconds_left);
void progress_end(const Progress *progress);
