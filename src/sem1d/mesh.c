/* Spectral elements on a line: the terms of the weak form as matrices, and the solve with them. */
#include "sem1d/mesh.h"

#include <math.h>
#include <string.h>

double cess_eddy_ratio(double y, double re_tau) {
    const double kappa = 0.426, A = 25.4;
    const double outer = kappa * re_tau / 3 * y * (2 - y) * (3 - 4 * y + 2 * y * y);
    const double damping = -expm1(-y * re_tau / A);
    const double mixing = outer * damping;
    return (sqrt(1 + mixing * mixing) - 1) / 2;
}

void mesh1d_init(Mesh1D *mesh, const Case1D *set) {
    const int P = set->order;
    const double h = 1.0 / set->elements;
    const enwm_element *element = &mesh->element;
    *mesh = (Mesh1D){.set = *set, .P = P, .nodes = set->elements * P + 1};
    enwm_element_init(&mesh->element, set->law, P, h, set->nu, set->quadrature, 0);
    for (int e = 0; e < set->elements; e++)
        for (int i = 0; i <= P; i++) {
            const int node = e * P + i;
            mesh->y[node] = e * h + element->node[i];
            mesh->weight[node] += element->mass[i];
            mesh->mass.band[node][0] = mesh->weight[node];
            for (int q = 0; q < element->points; q++) {
                const double *dphi = element->dphi[q];
                const double ratio = cess_eddy_ratio(e * h + element->y[q], set->eddy_re_tau);
                for (int j = i; j <= P; j++) {
                    const double viscous = element->weight[q] * set->nu * dphi[i] * dphi[j];
                    mesh->viscous.band[node][j - i] += viscous;
                    mesh->eddy.band[node][j - i] += ratio * viscous;
                }
            }
        }
}

/* E = ψ − Σ held_j φ_j. Its mass term is M_ψ − M held, so that both forms give the same (φ_i, u).
 * That is not ∫ φ_i E dy, since the GLL rule behind M is inexact for φ_i φ_j. For a single i they
 * can differ tenfold, but both sum over i to ∫ E dy. */
void mesh1d_fit_psi(Mesh1D *mesh, double speed) {
    const enwm_element *element = &mesh->element;
    const int P = mesh->P;
    enwm_fit fit = {.u_tau = NAN};
    enwm_fit_u_tau(mesh->set.law, speed, element->h, element->nu, &fit);
    mesh->u_tau = fit.u_tau;

    double slope;
    for (int j = 0; j <= P; j++) {
        const double psi = enwm_psi(element, fit.u_tau, element->node[j], &slope);
        mesh->held[j] = mesh->set.form == BUBBLE_FORM || j == P ? psi : 0;
        mesh->E[j] = psi - mesh->held[j];
        mesh->mass.enrichment[j] = -element->mass[j] * mesh->held[j];
        mesh->viscous.enrichment[j] = mesh->eddy.enrichment[j] = 0;
    }
    for (int q = 0; q < element->points; q++) {
        const double psi = enwm_psi(element, fit.u_tau, element->y[q], &slope);
        for (int j = 0; j <= P; j++)
            slope -= mesh->held[j] * element->dphi[q][j]; /* from ψ′ to E′ */
        const double ratio = cess_eddy_ratio(element->y[q], mesh->set.eddy_re_tau);
        for (int i = 0; i <= P; i++) {
            const double viscous = element->weight[q] * element->nu * element->dphi[q][i] * slope;
            mesh->mass.enrichment[i] += element->weight[q] * element->phi[q][i] * psi;
            mesh->viscous.enrichment[i] += viscous;
            mesh->eddy.enrichment[i] += ratio * viscous;
        }
    }
}

void mesh1d_apply(const Mesh1D *mesh, double factor, const Term1D *a, const Vector1D u,
                  Vector1D sum) {
    for (int i = 0; i < mesh->nodes; i++) {
        double term = i <= mesh->P ? a->enrichment[i] : 0;
        for (int d = 0; d <= mesh->P && i + d < mesh->nodes; d++)
            term += a->band[i][d] * u[i + d];
        for (int d = 1; d <= mesh->P && d <= i; d++)
            term += a->band[i - d][d] * u[i - d];
        sum[i] += factor * term;
    }
}

/* The change x of u solves (factor × A + νK) x = residual, as in (42). That matrix is positive
 * definite without the wall's row and column, so Gaussian elimination needs no pivoting. */
void mesh1d_solve(const Mesh1D *mesh, double factor, const Term1D *a, const Vector1D load,
                  Vector1D u) {
    const int nodes = mesh->nodes, P = mesh->P;
    double A[MAX_NODES_1D][MAX_LOCAL_1D];
    memcpy(A, mesh->viscous.band, (size_t)nodes * sizeof A[0]);
    Vector1D x = {0};
    for (int i = 1; i < nodes; i++) {
        x[i] = load[i];
        for (int d = 0; d <= P; d++)
            A[i][d] += factor * a->band[i][d];
    }
    mesh1d_apply(mesh, -factor, a, u, x);
    mesh1d_apply(mesh, -1, &mesh->viscous, u, x);

    for (int i = 1; i < nodes; i++)
        for (int d = 1; d <= P && i + d < nodes; d++) {
            const double multiple = A[i][d] / A[i][0];
            x[i + d] -= multiple * x[i];
            for (int c = d; c <= P; c++)
                A[i + d][c - d] -= multiple * A[i][c];
        }
    for (int i = nodes - 1; i >= 1; i--) {
        for (int d = 1; d <= P && i + d < nodes; d++)
            x[i] -= A[i][d] * x[i + d];
        x[i] /= A[i][0];
        u[i] += x[i];
    }
}

Point1D mesh1d_at(const Mesh1D *mesh, const Vector1D u, double y) {
    const enwm_element *element = &mesh->element;
    const int e = (int)fmin(y / element->h, mesh->set.elements - 1);
    const double local_y = y - e * element->h;
    double phi[MAX_LOCAL_1D], dphi[MAX_LOCAL_1D];
    enwm_interpolation_matrix(mesh->P + 1, element->node, 1, &local_y, phi);
    enwm_derivative_matrix(mesh->P + 1, element->node, 1, &local_y, dphi);

    Point1D point = {0};
    if (e == 0)
        point.u = point.psi = enwm_psi(element, mesh->u_tau, y, &point.slope);
    for (int j = 0; j <= mesh->P; j++) {
        const double u_p = u[e * mesh->P + j] - (e == 0 ? mesh->held[j] : 0);
        point.u += phi[j] * u_p;
        point.slope += dphi[j] * u_p;
    }
    return point;
}
