/* What a run remembers of the flow: a record at every step, and a sample at every tenth. */
#pragma once

#include "les/elements.h"
#include "les/history.h"
#include "les/mean_flow.h"
#include "les/profile.h"
#include "les/spectra.h"

typedef struct {
    History history;
    Profile profile;
    Spectra spectra;
    double start;        /* the time from which samples are taken */
    double pending_time; /* since then, or since the last sample */
} Statistics;

void statistics_init(Statistics *statistics, Pool *pool, const Wall wall[SIDES], double start);

/* After a step, and after its mean flow is measured. The history must have room for a record. */
void statistics_record(Statistics *statistics, const Clock *clock, const Wall wall[SIDES],
                       const MeanFlow *mean, const Elements *elements, const Vector *u);
