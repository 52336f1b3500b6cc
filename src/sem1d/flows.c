/* Three experiments on the flow of mesh.h, each against an exact solution. Plain elements converge
 * fast on a smooth one. On a turbulent one they need ψ. */
#include "sem1d/commands.h"

/* Makes u the steady Galerkin solution for the mesh's ψ: (φ′, (ν + ν_t) u′) = (φ, f). */
static void solve_steady(const Mesh1D *mesh, double (*f)(double y), Vector1D u) {
    const enwm_element *element = &mesh->element;
    Vector1D load = {0};
    for (int e = 0; e < mesh->set.elements; e++)
        for (int q = 0; q < element->points; q++) {
            const double force = element->weight[q] * f(e * element->h + element->y[q]);
            for (int i = 0; i <= mesh->P; i++)
                load[e * mesh->P + i] += element->phi[q][i] * force;
        }
    mesh1d_solve(mesh, 1, &mesh->eddy, load, u);
}

/* ---- Convergence ---- */

static const double WAVENUMBER = 3 * M_PI / 2; /* so that u = sin ky has u′(1) = 0 */

static double sine_force(double y) {
    return WAVENUMBER * WAVENUMBER * sin(WAVENUMBER * y);
}

static double error_in_space(int order) {
    const int samples = 100;
    const Case1D set = {.quadrature = ENWM_RULE_GRADED, .elements = 2, .order = order, .nu = 1};
    Mesh1D mesh;
    Vector1D u = {0};
    mesh1d_init(&mesh, &set);
    solve_steady(&mesh, sine_force, u);
    double error = 0;
    for (int i = 0; i <= samples; i++) {
        const double y = (double)i / samples;
        error = worse_error(error, fabs(mesh1d_at(&mesh, u, y).u - sin(WAVENUMBER * y)));
    }
    return error;
}

/* u′ = u² − u has the solution 1/(1 + eᵗ). As in the solver, the linear term is implicit and the
 * square is extrapolated: Σ_{j≥0} β_j u^{n−j} / Δt = Σ_{j≥1} α_j (u^{n−j})² − uⁿ. */
static double error_in_time(int k, int steps) {
    const double dt = 1.0 / steps;
    const double equal_steps[ENWM_MAX_BDF] = {dt, dt, dt};
    double beta[ENWM_MAX_BDF + 1], alpha[ENWM_MAX_BDF + 1];
    enwm_bdf_ext(k, equal_steps, beta, alpha);
    double u[ENWM_MAX_BDF + 1] = {0}; /* u[j] is u^{n−j} */
    for (int j = 0; j < k; j++)
        u[j] = 1 / (1 + exp(-j * dt));
    for (int n = 1; n <= steps; n++) {
        double known = 0;
        for (int j = k; j >= 1; j--) {
            u[j] = u[j - 1];
            known += alpha[j] * u[j] * u[j] - beta[j] / dt * u[j];
        }
        u[0] = known / (beta[0] / dt + 1);
    }
    return fabs(u[0] - 1 / (1 + exp(1)));
}

bool run_convergence(const Settings *s) {
    enum { ROWS = 6 };
    double order[ROWS], dt[ROWS], in_space[ROWS], in_time[ENWM_MAX_BDF + 1][ROWS];
    puts("# Left: -u'' = f on two elements. Right: u' = u^2 - u up to t = 1.\n"
         "# P error dt bdf1_error bdf2_error bdf3_error");
    for (int row = 0, P = 2, steps = 20; row < ROWS; row++, P += 2, steps *= 2) {
        order[row] = P;
        dt[row] = 1.0 / steps;
        in_space[row] = error_in_space(P);
        printf("%2d %.2e %.7f", P, in_space[row], dt[row]);
        for (int k = 1; k <= ENWM_MAX_BDF; k++) {
            in_time[k][row] = error_in_time(k, steps);
            printf(" %.2e", in_time[k][row]);
        }
        putchar('\n');
    }
    bool passed = in_space[ROWS - 1] < 1e-11;
    const Scale error = scale_of("error", LOG, 1e-14, 1);
    Chart *chart =
        page_chart(s->page, "In space", scale_of("order P", LINEAR, 1, 13), error, TOP_LEFT);
    chart_line(chart, NULL, ROWS, order, in_space, BLUE, MARKED);
    chart = page_chart(s->page, "In time", scale_of("Δt", LOG, 1e-3, 0.1), error, BOTTOM_RIGHT);
    for (int k = 1; k <= ENWM_MAX_BDF; k++) {
        /* If the error is C Δtᵖ, half the step divides it by 2ᵖ. */
        const double p = log2(in_time[k][ROWS - 2] / in_time[k][ROWS - 1]);
        printf("# measured order of BDF%d: %.2f\n", k, p);
        passed &= fabs(p - k) < 0.2;
        chart_line(chart, format("BDF%d", k).text, ROWS, dt, in_time[k], (Colour)k, MARKED);
    }
    return passed;
}

/* ---- Cess's flow, and profiles in the units of its u_τ ---- */

/* ∫ (1 − y)^power dU⁺/dy from 0 to `top`. The total stress is exactly u_τ² (1 − y). */
static double integrate_shear(int power, double top, double re_tau) {
    enwm_element rule; /* only its points and weights are used */
    enwm_element_init(&rule, NULL, 1, top, 1, ENWM_RULE_GRADED, FINEST_PANEL);
    double sum = 0;
    for (int q = 0; q < rule.points; q++) {
        const double y = rule.y[q];
        const double shear = re_tau * (1 - y) / (1 + cess_eddy_ratio(y, re_tau));
        sum += rule.weight[q] * pow(1 - y, power) * shear;
    }
    return sum;
}

double cess_u_plus(double y, double re_tau) {
    return y > 0 ? integrate_shear(0, y, re_tau) : 0;
}

/* By parts, ∫ U dy = ∫ (1 − y) U′ dy. */
double cess_bulk_plus(double re_tau) {
    return integrate_shear(1, 1, re_tau);
}

/* Row 0 is the wall. The others lie evenly in ln y, from y⁺ = ½ to the centre. */
typedef struct {
    double y_plus[ROWS_1D], u[ROWS_1D], psi[ROWS_1D], u_p[ROWS_1D];
    double stress[ROWS_1D]; /* (ν + ν_t) U′ */
} Profile;

/* The profile of u, or the exact one if u is NULL. */
static Profile profile_of(const Mesh1D *mesh, const double *u) {
    const double nu = mesh->set.nu, re_tau = mesh->set.eddy_re_tau, u_tau = re_tau * nu;
    const int last = ROWS_1D - 1;
    Profile p;
    for (int row = 0; row <= last; row++) {
        const double y = row == 0 ? 0 : pow(2 * re_tau, (double)(row - last) / (last - 1));
        const double viscosity = nu * (1 + cess_eddy_ratio(y, re_tau));
        const Point1D point = u ? mesh1d_at(mesh, u, y) : (Point1D){0};
        p.y_plus[row] = y * re_tau;
        p.u[row] = u ? point.u / u_tau : cess_u_plus(y, re_tau);
        p.stress[row] = u ? viscosity * point.slope / (u_tau * u_tau) : 1 - y;
        p.psi[row] = point.psi / u_tau;
        p.u_p[row] = p.u[row] - p.psi[row];
    }
    return p;
}

/* Draws the velocity and the stress of the flow without ψ and with it, against the exact ones. */
static void draw_profiles(const Settings *s, const Profile *exact, const Profile *plain,
                          const Profile *enriched) {
    const double *y_plus = exact->y_plus;
    const Text title = format("Velocity at Re_τ = %g", s->re_tau);
    const Scale height = scale_of("y⁺", LOG, 0.5, s->re_tau);
    Chart *chart = growing_chart(s->page, title.text, height, "U⁺", TOP_LEFT);
    chart_line(chart, "exact", ROWS_1D, y_plus, exact->u, BLACK, BAND);
    chart_line(chart, "plain", ROWS_1D, y_plus, plain->u, ORANGE, SOLID);
    chart_line(chart, "enriched: ψ + u_p", ROWS_1D, y_plus, enriched->u, BLUE, SOLID);
    chart_line(chart, "ψ", ROWS_1D, y_plus, enriched->psi, PURPLE, DASHED);
    chart_line(chart, "u_p", ROWS_1D, y_plus, enriched->u_p, GREEN, DASHED);
    chart = growing_chart(s->page, "Shear stress", height, "(ν + ν_t) dU/dy", TOP_LEFT);
    chart_line(chart, "exact", ROWS_1D, y_plus, exact->stress, BLACK, BAND);
    chart_line(chart, "plain", ROWS_1D, y_plus, plain->stress, ORANGE, SOLID);
    chart_line(chart, "enriched", ROWS_1D, y_plus, enriched->stress, BLUE, SOLID);
}

static Case1D cess_case(const Settings *s, double u_tau) {
    return (Case1D){.law = s->law,
                    .quadrature = (enwm_rule)s->quadrature,
                    .elements = s->elements,
                    .order = s->order,
                    .nu = u_tau / s->re_tau,
                    .eddy_re_tau = s->re_tau};
}

/* ---- The steady layer, by plain and by enriched elements. The true u_τ is 1 ---- */

static double unit_force(double y) {
    (void)y;
    return 1;
}

/* Fits ψ to the velocity at the top of the wall element, and solves again, until u_τ settles. */
static void enrich(Mesh1D *mesh, Vector1D u) {
    const int most_fits = 10000;
    for (int fits = 0; fits < most_fits; fits++) {
        const double old_u_tau = mesh->u_tau;
        mesh1d_fit_psi(mesh, u[mesh->P]);
        solve_steady(mesh, unit_force, u);
        if (fabs(mesh->u_tau - old_u_tau) < 1e-12)
            return;
    }
    fail("u_tau does not settle: raise --elements or --order");
}

bool run_layer(const Settings *s) {
    const Case1D set = cess_case(s, 1);
    Mesh1D mesh;
    Vector1D u = {0};
    mesh1d_init(&mesh, &set);
    solve_steady(&mesh, unit_force, u);
    const Profile exact = profile_of(&mesh, NULL), plain = profile_of(&mesh, u);
    enrich(&mesh, u);
    const Profile enriched = profile_of(&mesh, u);
    const double plain_error = largest_difference(ROWS_1D, plain.u, exact.u);
    const double error = largest_difference(ROWS_1D, enriched.u, exact.u);

    printf("# Re_tau %g on %d elements of order %d from the wall to the centre.\n", s->re_tau,
           s->elements, s->order);
    printf("# wall stress:         exact 1, plain %.3f, enriched %.3f\n", plain.stress[0],
           enriched.stress[0]);
    printf("# largest error in U+: plain %.3f, enriched %.3f\n", plain_error, error);
    print_heading("y y+ exact plain enriched psi up");
    for (int row = 0; row < ROWS_1D; row += s->in_tour ? 20 : 1)
        printf("%.5e %11.6f %11.6f %11.6f %11.6f %11.6f %11.6f\n", exact.y_plus[row] / s->re_tau,
               exact.y_plus[row], exact.u[row], plain.u[row], enriched.u[row], enriched.psi[row],
               enriched.u_p[row]);
    draw_profiles(s, &exact, &plain, &enriched);
    return !s->is_default || (error < plain_error / 3 && fabs(enriched.stress[0] - 1) < 0.15);
}

/* ---- The same flow in time, in both forms side by side. The bulk velocity is 1 ----
 *
 * It starts from a parabola. A window is the time between two fits of ψ. The flow settles for two
 * windows without ψ; then ψ is switched on, and refitted. In an exact steady flow ν ∂u/∂y at the
 * wall equals f. The weak form does not enforce that, so the two u_τ measure the error there. */

enum { WINDOW = 25, PLAIN_WINDOWS = 2, FITS = 4, MOST_STEPS = 200000 };

static double signed_root(double stress) {
    return copysign(sqrt(fabs(stress)), stress);
}

static double parabola(double y) {
    return 1.5 * y * (2 - y);
}

bool run_channel(const Settings *s) {
    if (s->re_tau < 100 || s->elements > 16)
        misuse("sem1d channel takes --re-tau from 100, and --elements up to 16");
    static Channel1D paper, bubble;
    const double u_tau = 1 / cess_bulk_plus(s->re_tau);
    Case1D set = cess_case(s, u_tau);
    set.projection = (enwm_projection)s->projection;
    set.bdf = ENWM_MAX_BDF;
    set.wall_start = PLAIN_WINDOWS * WINDOW;
    set.wall_window = WINDOW;
    channel1d_init(&bubble, &set, parabola);
    set.form = PAPER_FORM;
    channel1d_init(&paper, &set, parabola);

    const double dt = 0.5 / ceil(0.5 / channel1d_stable_dt(&bubble)); /* it divides the window */
    if ((PLAIN_WINDOWS + FITS) * WINDOW / dt > MOST_STEPS)
        misuse(
            "on this mesh the explicit eddy viscosity needs over %d steps: lower --elements or --order",
            MOST_STEPS);
    printf("# Re_tau %g on %d elements of order %d from the wall to the centre; dt = %.3g.\n",
           s->re_tau, s->elements, s->order, dt);
    printf("# One row for the plain elements, then one for each fit. The true u_tau is %.6f.\n",
           u_tau);
    print_heading("fits until u_tau_fit u_tau_wall u_tau_force momentum_gain force_jump form_gap");

    Profile plain;
    double from_wall = 0, from_force = 0;
    bool forms_agree = true;
    for (int fits = 0; fits <= FITS; fits++) {
        double gap = 0, jump = 0;
        while (bubble.time < (PLAIN_WINDOWS + fits) * WINDOW - dt / 2) {
            const double old_force = bubble.force;
            channel1d_step(&paper, dt);
            channel1d_step(&bubble, dt);
            for (int i = 0; i < bubble.mesh.nodes; i++)
                gap = worse_error(gap, fabs(paper.u[0][i] + paper.mesh.E[i] - bubble.u[0][i]));
            if (fits > 0)
                jump = worse_error(jump, fabs(bubble.force - old_force) / (u_tau * u_tau));
        }
        if (!isfinite(gap))
            fail("the flow diverges: raise --elements or --order");
        from_wall = signed_root(set.nu * mesh1d_at(&bubble.mesh, bubble.u[0], 0).slope);
        from_force = signed_root(bubble.force);
        printf("%d %4.0f %9.6f %9.6f %9.6f % .2e %.2e %.1e\n", fits, bubble.time, bubble.mesh.u_tau,
               from_wall, from_force, bubble.momentum_gain, jump, gap);
        forms_agree &= gap < 1e-12;
        if (fits == 0)
            plain = profile_of(&bubble.mesh, bubble.u[0]);
    }
    const Profile exact = profile_of(&bubble.mesh, NULL);
    const Profile enriched = profile_of(&bubble.mesh, bubble.u[0]);
    draw_profiles(s, &exact, &plain, &enriched);

    /* The slope at the wall is allowed more, since it comes from ψ, whose law is not Cess's. */
    const bool is_near = fabs(from_force / u_tau - 1) < 0.02 && fabs(from_wall / u_tau - 1) < 0.05;
    return !s->is_default || (forms_agree && is_near);
}
