#include "les/viscosity.h"

/* Vreman (2004): √(B / |∇u|²), where B is the second invariant of β_ab = Σ_d Δ_d² ∂_d u_a ∂_d u_b.
 * In a plain shear β has rank one, and B vanishes. */
static vec vreman(const Gradient *gradient, const double width[3]) {
    const double tiny = 1e-100; /* so that a fluid at rest gives 0 and not 0/0 */
    vec norm = vec_of(tiny);
    vec beta[3][3] = {{{0}}};
    UNROLL
    for (int a = X; a <= Z; a++) {
        UNROLL
        for (int d = X; d <= Z; d++) {
            const vec scaled = width[d] * width[d] * gradient->of[a][d];
            norm += gradient->of[a][d] * gradient->of[a][d];
            UNROLL
            for (int b = X; b <= Z; b++)
                beta[a][b] += scaled * gradient->of[b][d];
        }
    }
    vec B = beta[X][X] * beta[Y][Y] - beta[Y][X] * beta[Y][X];
    B += beta[X][X] * beta[Z][Z] - beta[Z][X] * beta[Z][X];
    B += beta[Y][Y] * beta[Z][Z] - beta[Z][Y] * beta[Z][Y];
    return vec_sqrt(vec_max(B / norm, vec_of(0)));
}

static const SubgridModel MODELS[] = {
    {"none", NULL},
    {"vreman", vreman},
};

const SubgridModel *subgrid_model(int index) {
    const int count = sizeof MODELS / sizeof MODELS[0];
    return index >= 0 && index < count ? &MODELS[index] : NULL;
}
