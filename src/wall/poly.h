/* `poly`: plain spectral elements with a no-slip wall, and no model at all. */
#pragma once

#include "wall/wall.h"

extern const WallModel POLY_MODEL;
