/* `enwm`: the paper's enrichment wall model. The wall stays no-slip. Each wall node has its own ψ,
 * which is refitted now and then to the mean velocity at its matching point. */
#pragma once

#include "wall/wall.h"

extern const WallModel PAPER_MODEL;
