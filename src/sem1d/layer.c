/* The lessons on steady flow: −((ν + ν_t) u′)′ = f on 0 ≤ y ≤ 1, with u(0) = 0 and u′(1) = 0.
 * Plain elements converge fast on a smooth solution. On a turbulent one they need ψ. */
#include "sem1d/lessons.h"

#include <math.h>

/* ---- The solve ---- */

static void steady_mesh(Mesh1D *mesh, const enwm_law *law, int elements, int order, double nu,
                        double eddy_re_tau) {
    enwm_element element;
    enwm_element_init(&element, law, order, 1.0 / elements, nu, ENWM_RULE_GRADED, 0);
    mesh1d_init(mesh, &element, elements, eddy_re_tau);
}

/* Adds (φ_i, f) to the load, with the quadrature rule of the mesh's element. */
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
static void steady_solve(const Mesh1D *mesh, double (*f)(double y), Vector1D Iu) {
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

/* ---- Convergence in space: −u″ = f on two elements, with the solution u = sin ky ---- */

static const double WAVENUMBER = 3 * M_PI / 2; /* so that u′(1) = 0 */

static double sine_force(double y) {
    return WAVENUMBER * WAVENUMBER * sin(WAVENUMBER * y);
}

static double error_in_space(int order) {
    const int elements = 2, samples = 100;
    const double nu = 1, no_eddies = 0;
    Mesh1D mesh;
    Vector1D Iu = {0};
    steady_mesh(&mesh, enwm_law_at(0), elements, order, nu, no_eddies);
    steady_solve(&mesh, sine_force, Iu);

    double error = 0;
    for (int i = 0; i <= samples; i++) {
        const double y = (double)i / samples;
        error = worse_error(error, fabs(mesh1d_at(&mesh, Iu, y).u - sin(WAVENUMBER * y)));
    }
    return error;
}

/* ---- Convergence in time: u′ = u² − u up to t = 1 ---- */

static double logistic(double t) {
    return 1 / (1 + exp(t));
}

/* As in the solver, the linear term is implicit and the square is extrapolated:
 *     Σ_{j≥0} β_j u^{n−j} / Δt = Σ_{j≥1} α_j (u^{n−j})² − uⁿ. */
static double error_in_time(int k, int steps) {
    const double dt = 1.0 / steps;
    const double equal_steps[ENWM_MAX_BDF] = {dt, dt, dt};
    double beta[ENWM_MAX_BDF + 1], alpha[ENWM_MAX_BDF + 1];
    enwm_bdf_ext(k, equal_steps, beta, alpha);

    double u[ENWM_MAX_BDF + 1] = {0}; /* u[j] is u^{n−j} */
    for (int j = 0; j < k; j++)
        u[j] = logistic(-j * dt);
    for (int n = 1; n <= steps; n++) {
        for (int j = k; j >= 1; j--)
            u[j] = u[j - 1];
        double known = 0;
        for (int j = 1; j <= k; j++)
            known += alpha[j] * u[j] * u[j] - beta[j] / dt * u[j];
        u[0] = known / (beta[0] / dt + 1);
    }
    return fabs(u[0] - logistic(1));
}

ConvergenceLesson convergence_lesson(void) {
    const int finest = REFINEMENTS - 1;
    ConvergenceLesson lesson;
    int order = 2, steps = 20;
    for (int r = 0; r <= finest; r++) {
        lesson.order[r] = order;
        lesson.space_error[r] = error_in_space(order);
        lesson.dt[r] = 1.0 / steps;
        for (int k = 1; k <= ENWM_MAX_BDF; k++)
            lesson.time_error[k - 1][r] = error_in_time(k, steps);
        order += 2;
        steps *= 2;
    }

    lesson.passed = lesson.space_error[finest] < 1e-11;
    for (int k = 1; k <= ENWM_MAX_BDF; k++) {
        const double *error = lesson.time_error[k - 1];
        lesson.time_order[k - 1] = log2(error[finest - 1] / error[finest]);
        lesson.passed &= fabs(lesson.time_order[k - 1] - k) < 0.2;
    }
    return lesson;
}

/* ---- Cess's flow, the exact solution with Cess's ν_t ---- */

/* dU⁺/dy. The total stress is exactly u_τ² (1 − y). */
static double shear(double y, double re_tau) {
    return re_tau * (1 - y) / (1 + cess_eddy_ratio(y, re_tau));
}

/* The finest graded rule on [0, top]. Only its points and weights are used. */
static enwm_element fine_rule(double top) {
    const int order = 1, points = 25;
    const double nu = 1;
    enwm_element rule;
    enwm_element_init(&rule, enwm_law_at(0), order, top, nu, ENWM_RULE_GRADED, points);
    return rule;
}

double cess_u_plus(double y, double re_tau) {
    if (y == 0)
        return 0;
    const enwm_element rule = fine_rule(y);
    double u_plus = 0;
    for (int q = 0; q < rule.points; q++)
        u_plus += rule.weight[q] * shear(rule.y[q], re_tau);
    return u_plus;
}

/* By parts, ∫ U dy = ∫ (1 − y) U′ dy. */
double cess_bulk_plus(double re_tau) {
    const enwm_element rule = fine_rule(1);
    double bulk = 0;
    for (int q = 0; q < rule.points; q++)
        bulk += rule.weight[q] * (1 - rule.y[q]) * shear(rule.y[q], re_tau);
    return bulk;
}

/* ---- Cess's flow by plain and by enriched elements ---- */

double row_height(int row, double re_tau) {
    const int last = ROWS_1D - 1;
    return row == 0 ? 0 : pow(2 * re_tau, (double)(row - last) / (last - 1));
}

static double unit_force(double y) {
    (void)y;
    return 1;
}

/* Solves, refits ψ to the solution's velocity at the top of the wall element, and repeats until the
 * fitted u_τ equals the u_τ of ψ. The secant method speeds this up: its u_τ is taken if it lies
 * within a factor 2 of the fitted one. Returns the number of fits, or 0 if u_τ never settles. */
static int enrich(Mesh1D *mesh, Vector1D Iu) {
    const enwm_element *element = &mesh->element;
    const int most_fits = 100;
    const double settled = 1e-10;
    double last_u_tau = 0, last_gap = 0;
    for (int fits = 1; fits <= most_fits; fits++) {
        steady_solve(mesh, unit_force, Iu);
        const double u_top = Iu[mesh->P];
        enwm_fit fit;
        if (enwm_fit_u_tau(&element->law, u_top, element->h, element->nu, &fit) != ENWM_OK)
            return 0;
        const double gap = fit.u_tau - mesh->u_tau;
        if (fabs(gap) < settled)
            return fits;

        const double secant = mesh->u_tau - gap * (mesh->u_tau - last_u_tau) / (gap - last_gap);
        const bool moderate = secant > fit.u_tau / 2 && secant < 2 * fit.u_tau;
        last_u_tau = mesh->u_tau;
        last_gap = gap;
        /* The nodal values include ψ, and stay. Only the shape between the nodes changes. */
        mesh1d_set_psi(mesh, fits > 1 && moderate ? secant : fit.u_tau);
    }
    return 0;
}

static LayerSolution tabulate(const LayerLesson *lesson, const Mesh1D *mesh, const Vector1D Iu) {
    LayerSolution solution;
    for (int row = 0; row < ROWS_1D; row++) {
        const double y = lesson->y[row];
        const double viscosity = mesh->element.nu * (1 + cess_eddy_ratio(y, lesson->re_tau));
        const Point1D point = mesh1d_at(mesh, Iu, y);
        solution.u[row] = point.u;
        solution.psi[row] = point.psi;
        solution.u_p[row] = point.u_p;
        solution.stress[row] = viscosity * point.slope;
    }
    solution.error = largest_difference(ROWS_1D, solution.u, lesson->exact.u);
    return solution;
}

LayerLesson layer_lesson(const enwm_law *law, double re_tau, int elements, int order) {
    LayerLesson lesson = {.re_tau = re_tau, .elements = elements, .order = order};
    for (int row = 0; row < ROWS_1D; row++) {
        const double y = row_height(row, re_tau);
        lesson.y[row] = y;
        lesson.y_plus[row] = y * re_tau;
        lesson.exact.u[row] = cess_u_plus(y, re_tau);
        lesson.exact.stress[row] = 1 - y;
    }

    Mesh1D mesh;
    Vector1D Iu = {0};
    steady_mesh(&mesh, law, elements, order, 1 / re_tau, re_tau);
    steady_solve(&mesh, unit_force, Iu);
    lesson.plain = tabulate(&lesson, &mesh, Iu);
    lesson.fits = enrich(&mesh, Iu);
    lesson.enriched = tabulate(&lesson, &mesh, Iu);

    const double wall_stress = lesson.enriched.stress[0];
    lesson.passed = lesson.enriched.error < lesson.plain.error / 3 && fabs(wall_stress - 1) < 0.15;
    return lesson;
}
