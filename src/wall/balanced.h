/* `balanced`: this project's extension. The mean flow in the wall element is the law of the wall,
 * with the u_τ that balances the element's momentum. So the flow feels the very stress that ψ shows
 * at the wall. docs/balanced.md derives it. */
#pragma once

#include "wall/wall.h"

extern const WallModel BALANCED_MODEL;
