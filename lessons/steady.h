/* Spectral elements for −((ν + ν_t) u′)′ = f on 0 ≤ y ≤ 1, with u(0) = 0 and u′(1) = 0. */
#pragma once

#include "lessons/mesh1d.h"

void steady_mesh(Mesh1D *mesh, const enwm_law *law, int elements, int order, double nu,
                 double eddy_re_tau);
void steady_solve(const Mesh1D *mesh, double (*f)(double y), Vector1D Iu);
