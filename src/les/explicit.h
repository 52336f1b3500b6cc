/* All that the earlier time levels give to the new one, from the right side of eq. (37):
 *
 *     F = −Σ beta[level] Iu^level − Σ alpha[level] C^level. */
#pragma once

#include "les/elements.h"

/* Assembles C[0] from the elements, and sums F. A `source` is added to F unless it is NULL.
 * F may share its memory with a level of the velocity. */
void explicit_terms(const Elements *elements, const Clock *clock, Vector *const velocity[LEVELS],
                    Vector *const C[LEVELS], const Vector *source, Vector *F);
