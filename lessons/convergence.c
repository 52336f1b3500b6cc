#include "lessons/convergence.h"
#include "lessons/error.h"
#include "lessons/steady.h"

#include <math.h>

/* ---- In space: −u″ = f on two elements, with the solution u = sin ky ---- */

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

/* ---- In time: u′ = u² − u up to t = 1 ---- */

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
