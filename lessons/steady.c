#include "lessons/steady.h"

void steady_mesh(Mesh1D *mesh, const enwm_law *law, int elements, int order, double nu,
                 double eddy_re_tau) {
    enwm_element element;
    enwm_element_init(&element, law, order, 1.0 / elements, nu, ENWM_RULE_GRADED, 0);
    mesh1d_init(mesh, &element, elements, eddy_re_tau);
}

/* (φ_i, f), by the mesh's rule. */
static void integrate_force(const Mesh1D *mesh, double (*f)(double y), Vector1D load) {
    const enwm_element *element = &mesh->element;
    for (int e = 0; e < mesh->elements; e++)
        for (int q = 0; q < element->points; q++) {
            const double force = element->weight[q] * f(e * element->h + element->y[q]);
            for (int i = 0; i <= mesh->P; i++)
                load[e * mesh->P + i] += element->phi[q][i] * force;
        }
}

/* Makes the nodal values Iu the Galerkin solution, with the mesh's ψ held fixed. The solve is for
 * the change Δu that removes the residual:
 *
 *     (φ′, (ν + ν_t) Δu′) = (φ, f) − (φ′, (ν + ν_t) u′).
 *
 * ψ enters through u′ alone, on the right: the matrix is that of plain elements. */
void steady_solve(const Mesh1D *mesh, double (*f)(double y), Vector1D Iu) {
    Vector1D load = {0}, viscous, eddy, residual, change;
    integrate_force(mesh, f, load);
    mesh1d_apply(mesh, &mesh->viscous, Iu, viscous);
    mesh1d_apply(mesh, &mesh->eddy, Iu, eddy);
    for (int i = 0; i < mesh->nodes; i++)
        residual[i] = load[i] - viscous[i] - eddy[i];
    mesh1d_solve(mesh, 1, &mesh->viscous, &mesh->eddy, residual, change);
    for (int i = 0; i < mesh->nodes; i++)
        Iu[i] += change[i];
}
