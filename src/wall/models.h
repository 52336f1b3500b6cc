/* The table of wall models. */
#pragma once

#include "wall/wall.h"

/* By number, from 0. NULL past the last one. */
const WallModel *wall_model(int index);
