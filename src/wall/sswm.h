/* `sswm`: the shear-stress wall model that the paper compares with. The wall slips, and takes the
 * stress that the law of the wall gives for the present velocity at each matching point. */
#pragma once

#include "wall/wall.h"

extern const WallModel SSWM_MODEL;
