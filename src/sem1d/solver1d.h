/* The method in one dimension: a mesh (mesh1d.c), and a channel that is stepped on
 * it (step1d.c). */
#pragma once

#include "enwm.h"

/* ---- The mesh: equal elements from the wall to the centre y = 1, with ψ in the first ---- */

enum {
    MAX_ELEMENTS_1D = 64,
    MAX_LOCAL_1D = ENWM_MAX_ORDER + 1, /* nodes of one element */
    MAX_NODES_1D = MAX_ELEMENTS_1D * ENWM_MAX_ORDER + 1
};

/* Node j of element e is node eP + j of the line: neighbours share a node. */
typedef double Vector1D[MAX_NODES_1D];

/* One term a(φ_i, u) of the weak form (26). It is linear in u, so it is a matrix A for the
 * polynomial part of u, plus a vector A_ψ for ψ. Iψ is the polynomial through ψ's values at the
 * nodes, and b = ψ − Iψ is the bubble.
 *
 * The bubble's vector is defined as A_b = A_ψ − A Iψ, with the wall element's A. Then
 * A u_p + A_ψ = A Iu + A_b exactly. Note that M_b is not ∫ φ_i b dy: the diagonal M comes from the
 * GLL rule, which is inexact for φ_i Iψ. For a single i they can differ tenfold, but both sum over
 * i to ∫ b dy, the bubble's momentum. */
typedef struct {
    double local[MAX_ELEMENTS_1D][MAX_LOCAL_1D][MAX_LOCAL_1D]; /* Aᵉ_ij, in element e */
    double of_psi[MAX_LOCAL_1D];                               /* A_ψ = a(φ_i, ψ) */
    double of_bubble[MAX_LOCAL_1D];                            /* A_b */
} Term1D;

typedef struct {
    enwm_element element; /* the wall element; the others are the same, shifted in y */
    int elements, P, nodes;
    Vector1D y, weight;       /* of the nodes. The weights ∫ φ_i dy are the diagonal of M */
    double eddy_re_tau;       /* the Re_τ in Cess's ν_t; 0 gives ν_t = 0 */
    double u_tau;             /* the u_τ of ψ; 0 gives ψ = 0 */
    double psi[MAX_LOCAL_1D]; /* Iψ: ψ at the wall element's nodes */
    Term1D mass;              /* (φ, u):       M by the GLL rule (11), M_ψ (34) */
    Term1D viscous;           /* (φ′, ν u′):   νK (12), V_ψ (32) */
    Term1D eddy;              /* (φ′, ν_t u′) */
} Mesh1D;

/* A mesh with ψ off. The wall element is 1/elements high. */
void mesh1d_init(Mesh1D *mesh, const enwm_element *element, int elements, double eddy_re_tau);

/* Sets ψ = u_τ u⁺(y u_τ/ν), and computes Iψ, and A_ψ and A_b of every term. */
void mesh1d_set_psi(Mesh1D *mesh, double u_tau);

/* result = A Iu + A_b: the term of the velocity that has the values Iu at the nodes. */
void mesh1d_apply(const Mesh1D *mesh, const Term1D *a, const Vector1D Iu, Vector1D result);

/* Solves (factor × A + B) x = r, with x = 0 at the wall. The matrices are those of plain elements:
 * ψ has no part in them. */
void mesh1d_solve(const Mesh1D *mesh, double factor, const Term1D *a, const Term1D *b,
                  const Vector1D r, Vector1D x);

/* Gershgorin's bound on the eigenvalues of M⁻¹A, where A is the matrix of (φ′, (ν + ν_t) u′). No
 * mode decays at a higher rate. */
double mesh1d_fastest_rate(const Mesh1D *mesh);

/* u = u_p + ψ (24) at one height. */
typedef struct {
    double u, u_p, psi;
    double slope; /* du/dy */
} Point1D;

Point1D mesh1d_at(const Mesh1D *mesh, const Vector1D Iu, double y);

/* Cess's eddy viscosity for a channel of half-height 1, as ν_t / ν at 0 ≤ y ≤ 1. It is zero if
 * re_tau is. */
double cess_eddy_ratio(double y, double re_tau);

/* ---- Two ways to store one enriched velocity ----
 *
 * The paper's form is u = u_p + ψ (24). ψ stops at the top of the wall element and u is continuous,
 * so u_p jumps there by ψ(h): each element keeps its own values.
 *
 * The bubble form, which the tuned solver uses, is u = Iu + b, with I the interpolation at the
 * nodes. The bubble b = ψ − Iψ is zero at every node, so Iu is continuous: one value a node will
 * do. */

/* The paper's form uses u_p, and the bubble form Iu. While ψ = 0, all zeros mean u = 0 in both. */
typedef union {
    double u_p[MAX_ELEMENTS_1D][MAX_LOCAL_1D];
    Vector1D Iu;
} Velocity1D;

typedef struct {
    /* u at node i. */
    double (*at_node)(const Mesh1D *mesh, const Velocity1D *u, int i);
    /* result_i = a(φ_i, u), for every node i. */
    void (*apply)(const Mesh1D *mesh, const Term1D *a, const Velocity1D *u, Vector1D result);
    /* Adds a continuous polynomial, given at the nodes. */
    void (*add)(const Mesh1D *mesh, Velocity1D *u, const Vector1D change);
    /* Keeps u continuous when ψ(h) has grown by `rise`. */
    void (*rejoin)(const Mesh1D *mesh, Velocity1D *u, double rise);
} Form1D;

extern const Form1D PAPER_FORM, BUBBLE_FORM;

/* ---- The channel ----
 *
 * Half a channel whose velocity depends on y and t alone,
 *
 *     ∂u/∂t = f + ∂/∂y ((ν + ν_t) ∂u/∂y),     u = 0 at y = 0,     ∂u/∂y = 0 at y = 1,
 *
 * where the force f keeps ∫ u dy = 1. With ν_t = 0, the 3D solver's model `enwm` gives the same
 * u(y, t) to round-off. */

typedef struct {
    const Form1D *form;
    enwm_projection projection;
    const enwm_law *law;
    enwm_rule quadrature;
    int elements, order, bdf;
    double nu;
    double eddy_re_tau;             /* the Re_τ in Cess's ν_t; 0 gives ν_t = 0 */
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
    Vector1D F;                                             /* the right side from the old levels */
    Vector1D response; /* H⁻¹ (φ, 1): the change of u that the force f = 1 causes */
    double gamma;      /* the γ = β₀/Δt for which `response` was computed */

    Vector1D Iu;                    /* u at the nodes, in either form */
    double force;                   /* f */
    double u_tau_wall, u_tau_force; /* from ν ∂u/∂y at the wall, and from f */
} Channel1D;

/* A channel at time 0 with ψ off, to be released with free().
 * NULL if memory runs out or a setting is out of range. */
Channel1D *channel1d_create(const Case1D *set);

/* One step of length dt > 0. A fit that fails makes the velocity NaN. */
void channel1d_step(Channel1D *c, double dt);
