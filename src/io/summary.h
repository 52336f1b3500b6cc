/* A run in brief: for scripts, and for the person who waits for it. */
#pragma once

#include "io/run.h"

/* summary.json: one flat object, with null for what is not known. */
void write_summary(FILE *file, const Run *run);

void write_closing_words(FILE *file, const Run *run);
