/* ---- The mesh: equal elements from the wall y = 0 to the centre y = 1, with ψ in the first ----
 */
#pragma once

#include "enwm.h"

enum {
    MAX_ELEMENTS_1D = 64,
    MAX_LOCAL_1D = ENWM_MAX_ORDER + 1, /* nodes of one element */
    MAX_NODES_1D = MAX_ELEMENTS_1D * ENWM_MAX_ORDER + 1
};

/* Node j of element e is node eP + j of the line: neighbours share a node. */
typedef double Vector1D[MAX_NODES_1D];

/* One term a(φ_i, u) of the weak form (26), linear in u, by what it does to each part of u.
 * Iψ is the polynomial through ψ's values at the nodes, and b = ψ − Iψ is the bubble.
 *
 * A_b is defined as A_ψ − A⁰ Iψ: that is what makes the two forms of the velocity equal. For the
 * mass it is not ∫ φ_i b dy, because M is diagonal only by the GLL rule, which is inexact for
 * φ_i Iψ. Single rows can differ tenfold. Their sums agree, and so does the momentum. */
typedef struct {
    double local[MAX_ELEMENTS_1D][MAX_LOCAL_1D][MAX_LOCAL_1D]; /* Aᵉ_ij, in element e */
    double of_psi[MAX_LOCAL_1D];                               /* A_ψ = a(φ_i, ψ) */
    double of_bubble[MAX_LOCAL_1D];                            /* A_b */
} Term1D;

typedef struct {
    enwm_element element; /* at the wall; the others are copies of it, moved */
    int elements, P, nodes;
    Vector1D y, weight;       /* of the nodes. The weights ∫ φ_i dy are the diagonal of M */
    double eddy_re_tau;       /* of Cess's ν_t; 0 turns it off */
    double u_tau;             /* of ψ; 0 while it is off */
    double psi[MAX_LOCAL_1D]; /* Iψ: ψ at the wall element's nodes */
    Term1D mass;              /* (φ, u):       M by the GLL rule (11), M_ψ (34) */
    Term1D viscous;           /* (φ′, ν u′):   νK (12), V_ψ (32) */
    Term1D eddy;              /* (φ′, ν_t u′) */
} Mesh1D;

/* A mesh with ψ off. The wall element is 1/elements high. */
void mesh1d_init(Mesh1D *mesh, const enwm_element *element, int elements, double eddy_re_tau);

/* Makes ψ the law with this u_τ, in every term. */
void mesh1d_set_psi(Mesh1D *mesh, double u_tau);

/* result = A Iu + A_b: the term of the velocity that has the values Iu at the nodes. */
void mesh1d_apply(const Mesh1D *mesh, const Term1D *a, const Vector1D Iu, Vector1D result);

/* Solves (factor × A + B) x = r, with x = 0 at the wall. The matrices are those of plain elements:
 * ψ has no part in them. */
void mesh1d_solve(const Mesh1D *mesh, double factor, const Term1D *a, const Term1D *b,
                  const Vector1D r, Vector1D x);

/* No mode decays faster than this: Gershgorin's bound on the eigenvalues of M⁻¹ times diffusion. */
double mesh1d_fastest_rate(const Mesh1D *mesh);

/* u = u_p + ψ (24) at one height. */
typedef struct {
    double u, u_p, psi;
    double slope; /* of u */
} Point1D;

Point1D mesh1d_at(const Mesh1D *mesh, const Vector1D Iu, double y);

/* The heights at which a profile is tabulated: the wall, then evenly in ln y from y⁺ = ½ to the
 * centre. */
enum { ROWS_1D = 161 };
double row_height(int row, double re_tau);
