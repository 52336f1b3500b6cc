/* The series of fields that --snapshot-every asks for, and the indices by which viewers play it.
 *
 * A series belongs to its folder. It begins with the field that the run starts from there, and goes
 * on with the first step that reaches each multiple of the interval. No step is changed for it. */
#pragma once

#include "io/run.h"

/* Makes way for a new series: an old one is removed with --overwrite, and else refused. */
void snapshots_vacate(const Settings *settings);

/* For a run that is resumed in its folder: removes the snapshots that are later than its
 * checkpoint, which a killed job leaves behind. */
void snapshots_rewind(const Run *run);

/* Writes the present field, if its time has come, and adds it to the indices. */
void snapshot_if_due(Run *run);
