/* The enrichment ψ at one wall, and its terms in the equations.
 *
 * Each wall node has a profile on its wall-normal line, such as the law of eq. (52). Along the wall
 * ψ is the polynomial through those lines, eq. (49).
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

#include "sem/grid.h"

/* ---- Sheets ----
 *
 * A quantity that has a value at each node of a wall. Where ψ is the same on every line, a sheet
 * stores one value for all of them. Only the enrichment writes sheets. The functions below read
 * a sheet of either kind. */

typedef struct {
    double *value; /* one double, or a Plane */
    bool uniform;
} Sheet;

static inline double sheet_at(Sheet sheet, int node) {
    return sheet.value[sheet.uniform ? 0 : node];
}

static inline double sheet_mean(const Grid *g, Sheet sheet) {
    return sheet.uniform ? sheet.value[0] : plane_mean(g, sheet.value);
}

/* plane += scale · sheet */
static inline void sheet_add(const Grid *g, Plane *plane, double scale, Sheet sheet) {
    if (sheet.uniform)
        plane_shift(g, plane, scale * sheet.value[0]);
    else
        plane_add(g, plane, scale, sheet.value);
}

/* The sheet's values at one node of each element of a batch. */
KERNEL vec sheet_gather(Sheet sheet, const int node[LANES]) {
    return sheet.uniform ? vec_of(sheet.value[0]) : vec_gather(sheet.value, node);
}

/* ---- The enrichment ---- */

/* A velocity along the wall and its derivative in y, at one point. */
typedef struct {
    double value[TANGENTS];
    double slope[TANGENTS];
} Psi;

/* ψ at the height 0 ≤ y ≤ h over a node of the wall, relative to that wall. */
typedef struct Wall Wall;
typedef Psi PsiOnLine(const Wall *wall, int node, double y);

/* b and db/dy at one height. */
typedef struct {
    Sheet value[TANGENTS];
    Sheet slope[TANGENTS];
} Bubble;

typedef struct {
    const Grid *grid;
    const enwm_element *element; /* ν, the element's height h, and its quadrature rule */
    const Wall *wall;
    PsiOnLine *on_line;
    bool uniform; /* every line has the same ψ */

    /* What enrichment_update() derives from ψ. */
    int revision; /* counts the updates, so that a stored Bubble can be known as stale */
    Sheet psi[MAX_N][TANGENTS];          /* Iψ: ψ at node j */
    Sheet mass_term[MAX_N][TANGENTS];    /* M⁻¹M_b, with M_b = M_ψ − M Iψ: eq. (34) */
    Sheet viscous_term[MAX_N][TANGENTS]; /* M⁻¹V_b, with V_b = V_ψ − νK Iψ: eq. (32) */
    Bubble at_gauss[MAX_M];          /* for C_ψ, eq. (33): at the m Gauss points, from the wall */
    Tangential mean_at_gauss[MAX_M]; /* the means of those values over the wall */
    Bubble at_wall;                  /* for the wall's shear */
    double coverage;                 /* the share of the wall that has a ψ */
    Tangential momentum;             /* the mean over the wall of ∫ b dy */

    double gauss_y[MAX_M];
    Workspace along_wall, room; /* a plane, and plane_apply's two */
} Enrichment;

/* The caller has set the first five members. Until the first update all the terms are zero. */
void enrichment_init(Enrichment *e, Pool *pool);

/* Call it whenever ψ has changed. */
void enrichment_update(Enrichment *e);

/* The bubble at any height 0 ≤ y ≤ h. */
Bubble bubble_take(const Enrichment *e, Pool *pool);
void enrichment_bubble_at(const Enrichment *e, double y, Bubble *bubble);

/* The bubble at such a height, on the line of one wall node. */
Psi enrichment_bubble_on_line(const Enrichment *e, int node, double y);
