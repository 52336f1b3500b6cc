#include "wall/poly.h"

const WallModel POLY_MODEL = {
    .name = "poly",
    .least_layers = 1,
};
