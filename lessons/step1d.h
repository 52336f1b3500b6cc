/* The 3D solver in small: half a channel whose velocity depends on y and t alone,
 *
 *     ∂u/∂t = f + ∂/∂y ((ν + ν_t) ∂u/∂y),     u = 0 at y = 0,     ∂u/∂y = 0 at y = 1,
 *
 * where the force f keeps ∫ u dy = 1. With ν_t off it is, to round-off, what the 3D solver's `enwm`
 * model does to such a flow. */
#pragma once

#include "lessons/form1d.h"

typedef struct {
    const Form1D *form;
    enwm_projection projection;
    const enwm_law *law;
    enwm_rule quadrature;
    int elements, order, bdf;
    double nu;
    double eddy_re_tau;             /* of Cess's ν_t; 0 turns it off */
    double wall_start, wall_window; /* ψ is fitted at wall_start, and again after every window */
    double (*initial)(double y);    /* u at time 0 */
} Case1D;

/* Level j of an array is time level n − j. Level 0 is the newest. */
typedef struct {
    Case1D set;
    Mesh1D mesh;

    int step;
    double time, dt[ENWM_MAX_BDF];
    Velocity1D u[ENWM_MAX_BDF];
    Vector1D eddy_term[ENWM_MAX_BDF]; /* (φ′, ν_t u′) at the levels that the step starts from */

    int fits;
    double matching, matching_time; /* ∫ u(h) dt and ∫ dt, over the present window */
    double momentum_gain;           /* the change of ∫ u dy in the last fit */

    double beta[ENWM_MAX_BDF + 1], alpha[ENWM_MAX_BDF + 1]; /* BDF weights over Δt; EXT weights */
    Vector1D F;        /* all that the old levels give: M times the F of 3D */
    Vector1D response; /* H⁻¹ (φ, 1): what f = 1 adds to u, */
    double gamma;      /* for this γ = β₀/Δt */

    Vector1D Iu;                    /* u at the nodes, in either form */
    double force;                   /* f */
    double u_tau_wall, u_tau_force; /* from ν ∂u/∂y at the wall, and from f */
} Channel1D;

/* A channel at time 0 with ψ off, to be released with free().
 * NULL if memory runs out or a setting is out of range. */
Channel1D *channel1d_create(const Case1D *set);

/* One step of length dt > 0. A fit that fails makes the velocity NaN. */
void channel1d_step(Channel1D *c, double dt);
