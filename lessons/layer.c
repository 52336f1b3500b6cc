#include "lessons/layer.h"
#include "lessons/cess.h"
#include "lessons/error.h"
#include "lessons/steady.h"

#include <math.h>

static double unit_force(double y) {
    (void)y;
    return 1;
}

/* Solves, refits ψ to the solution's own velocity at the top of the wall element, and repeats until
 * the fit returns the u_τ that it was given. The secant method speeds that up, where its step is
 * moderate. Returns the number of fits, or 0 if u_τ does not settle. */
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
