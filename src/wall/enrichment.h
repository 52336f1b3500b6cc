/* The enrichment ψ at one wall, and its terms in the equations.
 *
 * Each wall node has a friction velocity and a direction, which give a law of the wall on its
 * wall-normal line, eq. (52). Along the wall ψ is the polynomial through those lines, eq. (49).
 *
 * The paper writes u = u_p + ψ, eq. (24). With I the interpolation at the nodes, the solver writes
 *
 *     u = Iu + b,    b = ψ − Iψ,    u_p = Iu − Iψ.
 *
 * The nodal values Iu are its unknowns. The bubble b is what the nodes miss of ψ: it is zero at
 * every node, and outside the wall element. docs/method.md derives this form.
 *
 * In this module y is the distance from the wall, and j = 0…P counts the nodes from the wall. */
#pragma once

#include "wall/sheet.h"

/* b and db/dy at one height. */
typedef struct {
    Sheet value[TANGENTS];
    Sheet slope[TANGENTS];
} Bubble;

typedef struct {
    const Grid *grid;
    enwm_element element; /* the law, ν, the element's height h, and its quadrature rule */
    bool uniform;         /* one ψ for the whole wall */

    /* u_τ times the direction of ψ. Where it is zero there is no ψ. A wall model sets it, and then
     * calls enrichment_update(), which derives all the rest. */
    Sheet friction[TANGENTS];
    double gradient_term; /* r in ψ = u_τ (u⁺ + r y), which a pressure gradient adds to the law */

    int revision;                        /* counts the updates, for those who keep a Bubble */
    Sheet psi[MAX_N][TANGENTS];          /* Iψ: ψ at node j */
    Sheet mass_term[MAX_N][TANGENTS];    /* M⁻¹M_b, with M_b = M_ψ − M Iψ: eq. (34) */
    Sheet viscous_term[MAX_N][TANGENTS]; /* M⁻¹V_b, with V_b = V_ψ − νK Iψ: eq. (32) */
    Bubble at_gauss[MAX_M]; /* for C_ψ, eq. (33): at the m Gauss points, from the wall */
    Bubble at_wall;         /* for the wall's shear */
    double coverage;        /* the share of the wall that has a ψ */
    double momentum;        /* the mean over the wall of ∫ b dy, streamwise */

    double gauss_y[MAX_M];
    Workspace along_wall; /* a plane */
} Enrichment;

/* It starts with ψ = 0. */
void enrichment_init(Enrichment *e, Pool *pool, const Grid *g, const enwm_element *element,
                     bool uniform);

void enrichment_update(Enrichment *e);

/* Returns the size of ψ at the height y for u_τ ≥ 0, and stores its slope. */
double enrichment_law(const Enrichment *e, double u_tau, double y, double *slope);

/* The bubble at any height 0 ≤ y ≤ h. */
Bubble bubble_take(const Enrichment *e, Pool *pool);
void enrichment_bubble_at(const Enrichment *e, double y, Bubble *bubble);

/* One component of it, on the line of one wall node. */
double enrichment_bubble_on_line(const Enrichment *e, int node, Tangent t, double y);
