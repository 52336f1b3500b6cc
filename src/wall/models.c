#include "wall/models.h"

#include "wall/balanced.h"
#include "wall/paper.h"
#include "wall/poly.h"
#include "wall/sswm.h"

static const WallModel *const MODELS[] = {
    &PAPER_MODEL,
    &POLY_MODEL,
    &SSWM_MODEL,
    &BALANCED_MODEL,
};

const WallModel *wall_model(int index) {
    const int count = sizeof MODELS / sizeof MODELS[0];
    return index >= 0 && index < count ? MODELS[index] : NULL;
}
