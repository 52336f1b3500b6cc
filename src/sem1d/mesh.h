/* The method in one dimension: a mesh (mesh.c), and a channel that is stepped on it (step.c).
 * The flow is half a channel whose velocity depends on y and t alone:
 *
 *     ∂u/∂t = f + ∂/∂y ((ν + ν_t) ∂u/∂y),     u = 0 at y = 0,     ∂u/∂y = 0 at y = 1.
 *
 * The elements are equal, and the first has ψ. A velocity is stored as one value a node, and u is
 * the polynomial through those values plus an enrichment E. There are two ways to split u so.
 * The tuned solver stores u itself, and E is the bubble ψ − Iψ, with I the interpolation at the
 * nodes. The paper stores u_p = u − ψ (24), which jumps by ψ(h) where ψ stops. The node there keeps
 * the upper value, and so E = ψ − ψ(h) φ_P carries the jump, as (44) to (48) do. */
#pragma once

#include "enwm.h"

enum {
    MAX_ELEMENTS_1D = 64,
    MAX_LOCAL_1D = ENWM_MAX_ORDER + 1, /* nodes of one element */
    MAX_NODES_1D = MAX_ELEMENTS_1D * ENWM_MAX_ORDER + 1
};

typedef enum { BUBBLE_FORM, PAPER_FORM } Form1D;

typedef struct {
    Form1D form;
    const enwm_law *law;
    enwm_rule quadrature;
    int elements, order;
    double nu;
    double eddy_re_tau; /* the Re_τ in Cess's ν_t; 0 gives ν_t = 0 */

    /* Only the time step reads these. ψ is fitted at wall_start, and again after every window. */
    int bdf;
    enwm_projection projection;
    double wall_start, wall_window;
} Case1D;

/* One value a node. Node j of element e is node eP + j: neighbours share a node. */
typedef double Vector1D[MAX_NODES_1D];

/* One term a(φ_i, u) of the weak form (26). Nodes further than P apart share no element, so its
 * symmetric matrix is a band. */
typedef struct {
    double band[MAX_NODES_1D][MAX_LOCAL_1D]; /* [i][d] is a(φ_i, φ_{i+d}) */
    double enrichment[MAX_LOCAL_1D];         /* a(φ_i, E), at the wall element's nodes */
} Term1D;

typedef struct {
    Case1D set;
    enwm_element element; /* the wall element; the others are the same, shifted in y */
    int P, nodes;
    Vector1D y, weight;        /* of the nodes. The weights ∫ φ_i dy are the diagonal of M */
    double u_tau;              /* the u_τ of ψ; 0 gives ψ = 0 */
    Vector1D E;                /* at the nodes. It is zero from the wall element's top on */
    double held[MAX_LOCAL_1D]; /* ψ − E, the part of ψ that the stored values hold */
    Term1D mass;               /* (φ, u):       M by the GLL rule (11), M_ψ (34) */
    Term1D viscous;            /* (φ′, ν u′):   νK (12), V_ψ (32) */
    Term1D eddy;               /* (φ′, ν_t u′) */
} Mesh1D;

/* Cess's eddy viscosity for a channel of half-height 1, as ν_t / ν at 0 ≤ y ≤ 1. */
double cess_eddy_ratio(double y, double re_tau);

/* A mesh with ψ off. The case must keep to the limits above, and to enwm_element_init()'s. */
void mesh1d_init(Mesh1D *mesh, const Case1D *set);

/* Fits ψ to a speed at the wall element's top (51), and computes E and its part in every term.
 * A fit that fails makes them NaN. */
void mesh1d_fit_psi(Mesh1D *mesh, double speed);

/* Adds factor × a(φ_i, u) to sum[i], as in (30). */
void mesh1d_apply(const Mesh1D *mesh, double factor, const Term1D *a, const Vector1D u,
                  Vector1D sum);

/* Corrects u, so that factor × a(φ_i, u) + (φ_i′, ν u′) = load[i] at every node off the wall. The
 * matrices are those of plain elements: ψ is held fixed, and enters on the right side alone. */
void mesh1d_solve(const Mesh1D *mesh, double factor, const Term1D *a, const Vector1D load,
                  Vector1D u);

/* u = u_p + ψ (24) with its slope du/dy, at any height. */
typedef struct {
    double u, psi, slope;
} Point1D;

Point1D mesh1d_at(const Mesh1D *mesh, const Vector1D u, double y);

/* The channel in time, whose force f keeps ∫ u dy = 1. With ν_t = 0, the 3D solver's model `enwm`
 * gives the same u(y, t) to round-off. Level j of an array is time level n − j. */
typedef struct {
    Mesh1D mesh;
    int step, fits;
    double time, dt[ENWM_MAX_BDF], force;
    Vector1D u[ENWM_MAX_BDF];
    Vector1D eddy_term[ENWM_MAX_BDF]; /* (φ′, ν_t u′) at the levels that the step starts from */
    double matching, matching_time;   /* ∫ u(h) dt and ∫ dt, over the present window */
    double momentum_gain;             /* the change of ∫ u dy in the last fit */
} Channel1D;

/* A channel at time 0 with ψ off and u = initial(y). */
void channel1d_init(Channel1D *c, const Case1D *set, double (*initial)(double y));

/* One step of length dt > 0, which should not exceed the stable one. */
double channel1d_stable_dt(const Channel1D *c);
void channel1d_step(Channel1D *c, double dt);
