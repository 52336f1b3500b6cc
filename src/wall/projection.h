/* The last line of the paper's Algorithm 1: when ψ changes, the polynomial part makes up for it.
 *
 * The L2 projection keeps (φ, u) = M Iu + M_b for every test function φ, that is at every node off
 * the wall. So the nodal values first absorb the old bubble, and then release the new one. All time
 * levels move alike, so that the time derivative of M_ψ in eq. (35) is zero.
 *
 * The wall node cannot move, so the plain projection loses its row of M_b. That is momentum made
 * from nothing, and the driving force and the pressure spike to remove it. ENWM_PROJECTION_MOMENTUM
 * gives that row to node 1: it tests with φ₀ + φ₁. The test functions then sum to 1, and every
 * wall-normal line keeps its ∫ u dy. */
#pragma once

#include "wall/wall.h"

void absorb_bubble(const Wall *wall, Vector *const velocity[LEVELS]);  /* Iu += M⁻¹M_b */
void release_bubble(const Wall *wall, Vector *const velocity[LEVELS]); /* Iu −= M⁻¹M_b */
