/* Spectral elements on a line: the terms of the weak form as matrices, and the solve with them. */
#include "sem1d/mesh.h"

#include <math.h>
#include <string.h>

/* ---- The terms ---- */

double cess_eddy_ratio(double y, double re_tau) {
    const double kappa = 0.426, A = 25.4;
    const double outer = kappa * re_tau / 3 * y * (2 - y) * (3 - 4 * y + 2 * y * y);
    const double damping = -expm1(-y * re_tau / A);
    const double mixing = outer * damping;
    return (sqrt(1 + mixing * mixing) - 1) / 2;
}

static void fill_element(Mesh1D *mesh, int e) {
    const enwm_element *element = &mesh->element;
    const int P = mesh->P;
    const double bottom = e * element->h;
    for (int j = 0; j <= P; j++) {
        mesh->y[e * P + j] = bottom + element->node[j];
        mesh->weight[e * P + j] += element->mass[j];
        mesh->mass.local[e][j][j] = element->mass[j];
    }
    for (int q = 0; q < element->points; q++) {
        const double *dphi = element->dphi[q];
        const double ratio = cess_eddy_ratio(bottom + element->y[q], mesh->set.eddy_re_tau);
        for (int i = 0; i <= P; i++)
            for (int j = 0; j <= P; j++) {
                const double viscous = element->weight[q] * element->nu * dphi[i] * dphi[j];
                mesh->viscous.local[e][i][j] += viscous;
                mesh->eddy.local[e][i][j] += ratio * viscous;
            }
    }
}

void mesh1d_init(Mesh1D *mesh, const Case1D *set) {
    *mesh = (Mesh1D){.set = *set, .P = set->order, .nodes = set->elements * set->order + 1};
    const double h = 1.0 / set->elements;
    enwm_element_init(&mesh->element, set->law, set->order, h, set->nu, set->quadrature, 0);
    for (int e = 0; e < set->elements; e++)
        fill_element(mesh, e);
}

void mesh1d_set_psi(Mesh1D *mesh, double u_tau) {
    const enwm_element *element = &mesh->element;
    const int P = mesh->P;
    double slope;
    mesh->u_tau = u_tau;
    for (int j = 0; j <= P; j++) {
        const double psi = enwm_psi(element, u_tau, element->node[j], &slope);
        mesh->E[j] = mesh->set.form == PAPER_FORM ? psi : 0;
        mesh->stored[j] = psi - mesh->E[j];
    }

    /* A_ψ of each term, all by the element's rule. */
    enwm_integrals(element, u_tau, mesh->mass.enrichment, mesh->viscous.enrichment);
    memset(mesh->eddy.enrichment, 0, sizeof mesh->eddy.enrichment);
    for (int q = 0; q < element->points; q++) {
        enwm_psi(element, u_tau, element->y[q], &slope);
        const double nu_t = element->nu * cess_eddy_ratio(element->y[q], mesh->set.eddy_re_tau);
        for (int i = 0; i <= P; i++)
            mesh->eddy.enrichment[i] += element->weight[q] * element->dphi[q][i] * nu_t * slope;
    }

    /* A_b = A_ψ − A Iψ. In the paper's form this takes nothing away. */
    for (int i = 0; i <= P; i++)
        for (int j = 0; j <= P; j++) {
            mesh->mass.enrichment[i] -= mesh->mass.local[0][i][j] * mesh->stored[j];
            mesh->viscous.enrichment[i] -= mesh->viscous.local[0][i][j] * mesh->stored[j];
            mesh->eddy.enrichment[i] -= mesh->eddy.local[0][i][j] * mesh->stored[j];
        }
}

void mesh1d_apply(const Mesh1D *mesh, double factor, const Term1D *a, const Velocity1D *u,
                  Vector1D sum) {
    for (int e = 0; e < mesh->set.elements; e++)
        for (int i = 0; i <= mesh->P; i++) {
            double term = e == 0 ? a->enrichment[i] : 0;
            for (int j = 0; j <= mesh->P; j++)
                term += a->local[e][i][j] * u->local[e][j];
            sum[e * mesh->P + i] += factor * term;
        }
}

/* ---- The solve ---- */

/* Nodes further than P apart share no element, so the sum of the elements' matrices is a symmetric
 * band. Entry [i][d] is the one in row i and column i + d. */
typedef double Band[MAX_NODES_1D][MAX_LOCAL_1D];

static void assemble(const Mesh1D *mesh, double factor, const Term1D *a, Band A) {
    const int P = mesh->P;
    memset(A, 0, (size_t)mesh->nodes * sizeof A[0]);
    for (int e = 0; e < mesh->set.elements; e++)
        for (int i = 0; i <= P; i++)
            for (int j = i; j <= P; j++)
                A[e * P + i][j - i] += factor * a->local[e][i][j] + mesh->viscous.local[e][i][j];
}

/* Gaussian elimination. A is positive definite without the wall's row and column, which are left
 * out, and so it needs no pivoting. */
void mesh1d_solve(const Mesh1D *mesh, double factor, const Term1D *a, Vector1D x) {
    const int nodes = mesh->nodes, P = mesh->P;
    Band A;
    assemble(mesh, factor, a, A);
    x[0] = 0;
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
    }
}

double mesh1d_fastest_rate(const Mesh1D *mesh) {
    Band A;
    assemble(mesh, 1, &mesh->eddy, A);
    double fastest = 0;
    for (int i = 1; i < mesh->nodes; i++) {
        double row_sum = fabs(A[i][0]);
        for (int d = 1; d <= mesh->P; d++)
            row_sum += fabs(A[i][d]) + (i - d >= 1 ? fabs(A[i - d][d]) : 0);
        fastest = fmax(fastest, row_sum / mesh->weight[i]);
    }
    return fastest;
}

/* ---- The velocity ---- */

void mesh1d_add(const Mesh1D *mesh, double factor, const Vector1D change, Velocity1D *u) {
    for (int e = 0; e < mesh->set.elements; e++)
        for (int j = 0; j <= mesh->P; j++)
            u->local[e][j] += factor * change[e * mesh->P + j];
}

/* A node between two elements is read from the lower one. */
double mesh1d_node(const Mesh1D *mesh, const Velocity1D *u, int i) {
    const int e = i > mesh->P ? (i - 1) / mesh->P : 0;
    return u->local[e][i - e * mesh->P] + (e == 0 ? mesh->E[i] : 0);
}

Point1D mesh1d_at(const Mesh1D *mesh, const Velocity1D *u, double y) {
    const enwm_element *element = &mesh->element;
    const int e = (int)fmin(y / element->h, mesh->set.elements - 1);
    const double local_y = y - e * element->h;
    double phi[MAX_LOCAL_1D], dphi[MAX_LOCAL_1D];
    enwm_interpolation_matrix(mesh->P + 1, element->node, 1, &local_y, phi);
    enwm_derivative_matrix(mesh->P + 1, element->node, 1, &local_y, dphi);

    Point1D point = {0};
    if (e == 0)
        point.psi = enwm_psi(element, mesh->u_tau, y, &point.slope);
    for (int j = 0; j <= mesh->P; j++) {
        const double u_p = u->local[e][j] - (e == 0 ? mesh->stored[j] : 0);
        point.u_p += phi[j] * u_p;
        point.slope += dphi[j] * u_p;
    }
    point.u = point.u_p + point.psi;
    return point;
}
