/* Spectral elements on a line: the terms of the weak form as matrices, and the solve with them. */
#include "sem1d/solver1d.h"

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

static double eddy_viscosity(const Mesh1D *mesh, double y) {
    return mesh->element.nu * cess_eddy_ratio(y, mesh->eddy_re_tau);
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
        const double nu_t = eddy_viscosity(mesh, bottom + element->y[q]);
        for (int i = 0; i <= P; i++)
            for (int j = 0; j <= P; j++) {
                const double slopes =
                    element->weight[q] * element->dphi[q][i] * element->dphi[q][j];
                mesh->viscous.local[e][i][j] += element->nu * slopes;
                mesh->eddy.local[e][i][j] += nu_t * slopes;
            }
    }
}

void mesh1d_init(Mesh1D *mesh, const enwm_element *element, int elements, double eddy_re_tau) {
    memset(mesh, 0, sizeof *mesh);
    mesh->element = *element;
    mesh->elements = elements;
    mesh->P = element->order;
    mesh->nodes = elements * element->order + 1;
    mesh->eddy_re_tau = eddy_re_tau;
    for (int e = 0; e < elements; e++)
        fill_element(mesh, e);
}

/* (φ_i′, ν_t ψ′), by the rule that enwm_integrals uses for M_ψ and V_ψ. */
static void integrate_eddy_term(Mesh1D *mesh) {
    const enwm_element *element = &mesh->element;
    for (int i = 0; i <= mesh->P; i++)
        mesh->eddy.of_psi[i] = 0;
    for (int q = 0; q < element->points; q++) {
        double slope;
        enwm_psi(element, mesh->u_tau, element->y[q], &slope);
        const double stress = eddy_viscosity(mesh, element->y[q]) * slope;
        for (int i = 0; i <= mesh->P; i++)
            mesh->eddy.of_psi[i] += element->weight[q] * element->dphi[q][i] * stress;
    }
}

/* A_b = A_ψ − A Iψ, with the matrix A of the wall element. */
static void find_bubble_term(Term1D *term, int P, const double *psi) {
    for (int i = 0; i <= P; i++) {
        term->of_bubble[i] = term->of_psi[i];
        for (int j = 0; j <= P; j++)
            term->of_bubble[i] -= term->local[0][i][j] * psi[j];
    }
}

void mesh1d_set_psi(Mesh1D *mesh, double u_tau) {
    const enwm_element *element = &mesh->element;
    mesh->u_tau = u_tau;
    double slope;
    for (int j = 0; j <= mesh->P; j++)
        mesh->psi[j] = enwm_psi(element, u_tau, element->node[j], &slope);
    enwm_integrals(element, u_tau, mesh->mass.of_psi, mesh->viscous.of_psi);
    integrate_eddy_term(mesh);
    find_bubble_term(&mesh->mass, mesh->P, mesh->psi);
    find_bubble_term(&mesh->viscous, mesh->P, mesh->psi);
    find_bubble_term(&mesh->eddy, mesh->P, mesh->psi);
}

void mesh1d_apply(const Mesh1D *mesh, const Term1D *a, const Vector1D Iu, Vector1D result) {
    const int P = mesh->P;
    for (int i = 0; i < mesh->nodes; i++)
        result[i] = i <= P ? a->of_bubble[i] : 0;
    for (int e = 0; e < mesh->elements; e++)
        for (int i = 0; i <= P; i++)
            for (int j = 0; j <= P; j++)
                result[e * P + i] += a->local[e][i][j] * Iu[e * P + j];
}

/* ---- The solve ---- */

/* Nodes further than P apart share no element, so the sum of the elements' matrices is a symmetric
 * band. Entry [i][d] is the one in row i and column i + d. */
typedef double Band[MAX_NODES_1D][MAX_LOCAL_1D];

static void assemble(const Mesh1D *mesh, double factor, const Term1D *a, const Term1D *b, Band A) {
    const int P = mesh->P;
    memset(A, 0, (size_t)mesh->nodes * sizeof A[0]);
    for (int e = 0; e < mesh->elements; e++)
        for (int i = 0; i <= P; i++)
            for (int j = i; j <= P; j++)
                A[e * P + i][j - i] += factor * a->local[e][i][j] + b->local[e][i][j];
}

/* Gaussian elimination. A is positive definite without the wall's row and column, which are left
 * out, and so it needs no pivoting. */
void mesh1d_solve(const Mesh1D *mesh, double factor, const Term1D *a, const Term1D *b,
                  const Vector1D r, Vector1D x) {
    const int nodes = mesh->nodes, P = mesh->P;
    Band A;
    assemble(mesh, factor, a, b, A);
    memcpy(x, r, (size_t)nodes * sizeof x[0]);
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
    assemble(mesh, 1, &mesh->viscous, &mesh->eddy, A);
    double fastest = 0;
    for (int i = 1; i < mesh->nodes; i++) {
        double row_sum = fabs(A[i][0]);
        for (int d = 1; d <= mesh->P; d++)
            row_sum += fabs(A[i][d]) + (i - d >= 1 ? fabs(A[i - d][d]) : 0);
        fastest = fmax(fastest, row_sum / mesh->weight[i]);
    }
    return fastest;
}

/* ---- The velocity between the nodes ---- */

Point1D mesh1d_at(const Mesh1D *mesh, const Vector1D Iu, double y) {
    const enwm_element *element = &mesh->element;
    const int P = mesh->P;
    const int e = (int)fmin(y / element->h, mesh->elements - 1);
    const double local_y = y - e * element->h;
    double phi[MAX_LOCAL_1D], dphi[MAX_LOCAL_1D];
    enwm_interpolation_matrix(P + 1, element->node, 1, &local_y, phi);
    enwm_derivative_matrix(P + 1, element->node, 1, &local_y, dphi);

    Point1D point = {0};
    if (e == 0)
        point.psi = enwm_psi(element, mesh->u_tau, y, &point.slope);
    for (int j = 0; j <= P; j++) {
        const double u_p = Iu[e * P + j] - (e == 0 ? mesh->psi[j] : 0);
        point.u_p += phi[j] * u_p;
        point.slope += dphi[j] * u_p;
    }
    point.u = point.u_p + point.psi;
    return point;
}
