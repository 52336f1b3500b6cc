#include "lessons/form1d.h"

/* ---- The paper's form: u = u_p + ψ ---- */

/* A node between two elements is read from the lower one. */
static double paper_at_node(const Mesh1D *mesh, const Velocity1D *u, int i) {
    if (i <= mesh->P)
        return u->u_p[0][i] + mesh->psi[i];
    const int e = (i - 1) / mesh->P;
    return u->u_p[e][i - e * mesh->P];
}

/* Σ_e Aᵉ u_pᵉ + A_ψ, as in (30). */
static void paper_apply(const Mesh1D *mesh, const Term1D *a, const Velocity1D *u, Vector1D result) {
    const int P = mesh->P;
    for (int i = 0; i < mesh->nodes; i++)
        result[i] = i <= P ? a->of_psi[i] : 0;
    for (int e = 0; e < mesh->elements; e++)
        for (int i = 0; i <= P; i++)
            for (int j = 0; j <= P; j++)
                result[e * P + i] += a->local[e][i][j] * u->u_p[e][j];
}

/* (41). Both sides of the jump get the same change, so the jump stays: the lemma (44-48). */
static void paper_add(const Mesh1D *mesh, Velocity1D *u, const Vector1D change) {
    for (int e = 0; e < mesh->elements; e++)
        for (int j = 0; j <= mesh->P; j++)
            u->u_p[e][j] += change[e * mesh->P + j];
}

static void paper_rejoin(const Mesh1D *mesh, Velocity1D *u, double rise) {
    u->u_p[0][mesh->P] -= rise;
}

const Form1D PAPER_FORM = {paper_at_node, paper_apply, paper_add, paper_rejoin};

/* ---- The bubble form: u = Iu + b ---- */

static double bubble_at_node(const Mesh1D *mesh, const Velocity1D *u, int i) {
    (void)mesh;
    return u->Iu[i];
}

static void bubble_apply(const Mesh1D *mesh, const Term1D *a, const Velocity1D *u,
                         Vector1D result) {
    mesh1d_apply(mesh, a, u->Iu, result);
}

static void bubble_add(const Mesh1D *mesh, Velocity1D *u, const Vector1D change) {
    for (int i = 0; i < mesh->nodes; i++)
        u->Iu[i] += change[i];
}

/* b(h) = 0 for every ψ, so nothing comes apart. */
static void bubble_rejoin(const Mesh1D *mesh, Velocity1D *u, double rise) {
    (void)mesh;
    (void)u;
    (void)rise;
}

const Form1D BUBBLE_FORM = {bubble_at_node, bubble_apply, bubble_add, bubble_rejoin};
