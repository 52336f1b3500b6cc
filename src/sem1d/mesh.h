/* The method in one dimension: a mesh (mesh.c), and a channel that is stepped on it (step.c).
 * The flow is half a channel whose velocity depends on y and t alone:
 *
 *     ∂u/∂t = f + ∂/∂y ((ν + ν_t) ∂u/∂y),     u = 0 at y = 0,     ∂u/∂y = 0 at y = 1.
 *
 * The elements are equal, and the first has ψ. There are two ways to store its velocity.
 * The paper's form is u = u_p + ψ (24). ψ stops at the top of the wall element and u is continuous,
 * so u_p jumps there. The tuned solver's form is u = Iu + b, with I the interpolation at the nodes.
 * The bubble b = ψ − Iψ is zero at every node, so Iu is continuous.
 * Either way u is a stored polynomial plus an enrichment E, which is ψ or b. */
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

/* The stored polynomial. It may jump, so each element keeps its own values. */
typedef struct {
    double local[MAX_ELEMENTS_1D][MAX_LOCAL_1D];
} Velocity1D;

/* One term a(φ_i, u) of the weak form (26): a matrix A for the polynomial, and a vector for E.
 * The bubble's vector is defined as A_b = A_ψ − A Iψ, so that A u_p + A_ψ = A Iu + A_b exactly.
 * M_b is then not ∫ φ_i b dy, since the GLL rule behind M is inexact for φ_i Iψ. For a single i
 * they can differ tenfold, but both sum over i to ∫ b dy, the bubble's momentum. */
typedef struct {
    double local[MAX_ELEMENTS_1D][MAX_LOCAL_1D][MAX_LOCAL_1D]; /* A_ij, in element e */
    double enrichment[MAX_LOCAL_1D];                           /* A_ψ or A_b */
} Term1D;

typedef struct {
    Case1D set;
    enwm_element element; /* the wall element; the others are the same, shifted in y */
    int P, nodes;
    Vector1D y, weight;          /* of the nodes. The weights ∫ φ_i dy are the diagonal of M */
    double u_tau;                /* the u_τ of ψ; 0 gives ψ = 0 */
    double E[MAX_LOCAL_1D];      /* the enrichment at the wall element's nodes: ψ or 0 */
    double stored[MAX_LOCAL_1D]; /* ψ − E, the part of ψ that the polynomial holds: 0 or Iψ */
    Term1D mass;                 /* (φ, u):       M by the GLL rule (11), M_ψ (34) */
    Term1D viscous;              /* (φ′, ν u′):   νK (12), V_ψ (32) */
    Term1D eddy;                 /* (φ′, ν_t u′) */
} Mesh1D;

/* Cess's eddy viscosity for a channel of half-height 1, as ν_t / ν at 0 ≤ y ≤ 1. */
double cess_eddy_ratio(double y, double re_tau);

/* A mesh with ψ off. The case must keep to the limits above, and to enwm_element_init()'s. */
void mesh1d_init(Mesh1D *mesh, const Case1D *set);

/* Sets ψ = u_τ u⁺(y u_τ/ν), and computes E and its vector in every term. */
void mesh1d_set_psi(Mesh1D *mesh, double u_tau);

/* Adds factor × a(φ_i, u) to sum[i], as in (30). */
void mesh1d_apply(const Mesh1D *mesh, double factor, const Term1D *a, const Velocity1D *u,
                  Vector1D sum);

/* Solves (factor × A + νK) x = r with x = 0 at the wall. x holds r at first. The matrices are those
 * of plain elements: ψ has no part in them. */
void mesh1d_solve(const Mesh1D *mesh, double factor, const Term1D *a, Vector1D x);

/* Adds factor × a continuous polynomial (41). A jump of u_p thus keeps its size: (44) to (48). */
void mesh1d_add(const Mesh1D *mesh, double factor, const Vector1D change, Velocity1D *u);

/* Gershgorin's bound on the eigenvalues of M⁻¹A, where A is the matrix of (φ′, (ν + ν_t) u′). No
 * mode decays at a higher rate. */
double mesh1d_fastest_rate(const Mesh1D *mesh);

/* u at node i; and u = u_p + ψ (24) with its slope du/dy, at any height. */
typedef struct {
    double u, u_p, psi, slope;
} Point1D;

double mesh1d_node(const Mesh1D *mesh, const Velocity1D *u, int i);
Point1D mesh1d_at(const Mesh1D *mesh, const Velocity1D *u, double y);

/* The channel in time, whose force f keeps ∫ u dy = 1. With ν_t = 0, the 3D solver's model `enwm`
 * gives the same u(y, t) to round-off. Level j of an array is time level n − j. */
typedef struct {
    Mesh1D mesh;
    int step, fits;
    double time, dt[ENWM_MAX_BDF], force;
    Velocity1D u[ENWM_MAX_BDF];
    Vector1D eddy_term[ENWM_MAX_BDF]; /* (φ′, ν_t u′) at the levels that the step starts from */
    double matching, matching_time;   /* ∫ u(h) dt and ∫ dt, over the present window */
    double momentum_gain;             /* the change of ∫ u dy in the last fit */
} Channel1D;

/* A channel at time 0 with ψ off and u = initial(y). */
void channel1d_init(Channel1D *c, const Case1D *set, double (*initial)(double y));

/* One step of length dt > 0. A fit that fails makes the velocity NaN. */
void channel1d_step(Channel1D *c, double dt);
