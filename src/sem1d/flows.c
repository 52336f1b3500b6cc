/* Three experiments on the flow of mesh.h, each against an exact solution. Plain elements converge
 * fast on a smooth one. On a turbulent one they need ψ. */
#include "sem1d/commands.h"

/* Makes u the steady Galerkin solution, with the mesh's ψ held fixed:
 *     (φ′, (ν + ν_t) Δu′) = (φ, f) − (φ′, (ν + ν_t) u′).
 * ψ enters through u′ alone, on the right. */
static void solve_steady(const Mesh1D *mesh, double (*f)(double y), Velocity1D *u) {
    const enwm_element *element = &mesh->element;
    Vector1D change = {0};
    for (int e = 0; e < mesh->set.elements; e++)
        for (int q = 0; q < element->points; q++) {
            const double force = element->weight[q] * f(e * element->h + element->y[q]);
            for (int i = 0; i <= mesh->P; i++)
                change[e * mesh->P + i] += element->phi[q][i] * force;
        }
    mesh1d_apply(mesh, -1, &mesh->viscous, u, change);
    mesh1d_apply(mesh, -1, &mesh->eddy, u, change);
    mesh1d_solve(mesh, 1, &mesh->eddy, change);
    mesh1d_add(mesh, 1, change, u);
}

/* If the error is C Δtᵖ, half the step divides it by 2ᵖ. Prints p, and returns whether it is k. */
static bool has_order(int k, double coarse_error, double fine_error) {
    const double order = log2(coarse_error / fine_error);
    if (!isfinite(order))
        fail("the error of BDF%d cannot be measured on this mesh: raise --elements or --order", k);
    printf("# measured order of BDF%d: %.2f\n", k, order);
    return fabs(order - k) < 0.2;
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
    Velocity1D u = {0};
    mesh1d_init(&mesh, &set);
    solve_steady(&mesh, sine_force, &u);
    double error = 0;
    for (int i = 0; i <= samples; i++) {
        const double y = (double)i / samples;
        error = worse_error(error, fabs(mesh1d_at(&mesh, &u, y).u - sin(WAVENUMBER * y)));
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
    for (int k = 1; k <= ENWM_MAX_BDF; k++)
        passed &= has_order(k, in_time[k][ROWS - 2], in_time[k][ROWS - 1]);

    if (s->svg) {
        const Colour colour[] = {[1] = BLUE, [2] = ORANGE, [3] = GREEN};
        const Scale error = scale_of("error", LOG, 1e-14, 1);
        Page page = {0};
        Chart *chart =
            page_chart(&page, "In space", scale_of("order P", LINEAR, 1, 13), error, TOP_LEFT);
        chart_line(chart, NULL, ROWS, order, in_space, BLUE, MARKED);
        chart = page_chart(&page, "In time", scale_of("Δt", LOG, 1e-3, 0.1), error, BOTTOM_RIGHT);
        for (int k = 1; k <= ENWM_MAX_BDF; k++)
            chart_line(chart, format("BDF%d", k).text, ROWS, dt, in_time[k], colour[k], MARKED);
        page_save(s->svg, &page, "Convergence");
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
    double y[ROWS_1D], y_plus[ROWS_1D];
    double u[ROWS_1D], psi[ROWS_1D], u_p[ROWS_1D], stress[ROWS_1D]; /* stress: (ν + ν_t) U′ */
} Table1D;

static Table1D tabulate_cess(double re_tau) {
    const int last = ROWS_1D - 1;
    Table1D t = {0};
    for (int row = 0; row <= last; row++) {
        t.y[row] = row == 0 ? 0 : pow(2 * re_tau, (double)(row - last) / (last - 1));
        t.y_plus[row] = t.y[row] * re_tau;
        t.u[row] = cess_u_plus(t.y[row], re_tau);
        t.stress[row] = 1 - t.y[row];
    }
    return t;
}

/* u at the heights of the table t. */
static Table1D tabulate(Table1D t, const Mesh1D *mesh, const Velocity1D *u) {
    const double nu = mesh->set.nu, re_tau = mesh->set.eddy_re_tau, u_tau = re_tau * nu;
    for (int row = 0; row < ROWS_1D; row++) {
        const Point1D point = mesh1d_at(mesh, u, t.y[row]);
        t.u[row] = point.u / u_tau;
        t.psi[row] = point.psi / u_tau;
        t.u_p[row] = point.u_p / u_tau;
        t.stress[row] =
            nu * (1 + cess_eddy_ratio(t.y[row], re_tau)) * point.slope / (u_tau * u_tau);
    }
    return t;
}

static Case1D cess_case(const Settings *s, double u_tau) {
    return (Case1D){.law = s->law,
                    .quadrature = ENWM_RULE_GRADED,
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

/* Refits ψ to the velocity at the top of the wall element, solves, and repeats until the fitted u_τ
 * equals the u_τ of ψ. The secant method speeds this up: its u_τ is taken if it lies within a
 * factor 2 of the fitted one. Returns the number of fits. */
static int enrich(Mesh1D *mesh, Velocity1D *u) {
    const int most_fits = 100;
    const double settled = 1e-10;
    double last_u_tau = 0, last_gap = 0;
    for (int fits = 1; fits <= most_fits; fits++) {
        const double u_top = mesh1d_node(mesh, u, mesh->P);
        enwm_fit fit = {.u_tau = NAN};
        enwm_fit_u_tau(mesh->set.law, u_top, mesh->element.h, mesh->set.nu, &fit);
        const double gap = fit.u_tau - mesh->u_tau;
        if (fabs(gap) < settled)
            return fits;

        const double secant = mesh->u_tau - gap * (mesh->u_tau - last_u_tau) / (gap - last_gap);
        const bool moderate = secant > fit.u_tau / 2 && secant < 2 * fit.u_tau;
        last_u_tau = mesh->u_tau;
        last_gap = gap;
        /* In the bubble form the nodal values stay. Only the shape between the nodes changes. */
        mesh1d_set_psi(mesh, fits > 1 && moderate ? secant : fit.u_tau);
        solve_steady(mesh, unit_force, u);
    }
    fail("u_tau does not settle: raise --elements or --order");
}

bool run_layer(const Settings *s) {
    const Case1D set = cess_case(s, 1);
    Mesh1D mesh;
    Velocity1D u = {0};
    mesh1d_init(&mesh, &set);
    solve_steady(&mesh, unit_force, &u);
    const Table1D exact = tabulate_cess(s->re_tau), plain = tabulate(exact, &mesh, &u);
    const int fits = enrich(&mesh, &u);
    const Table1D enriched = tabulate(exact, &mesh, &u);
    const double plain_error = largest_difference(ROWS_1D, plain.u, exact.u);
    const double error = largest_difference(ROWS_1D, enriched.u, exact.u);
    const double *y_plus = exact.y_plus;

    printf(
        "# Re_tau %g on %d elements of order %d from the wall to the centre; %d fits of u_tau.\n",
        s->re_tau, s->elements, s->order, fits);
    printf("# wall stress:         exact 1, plain %.3f, enriched %.3f\n", plain.stress[0],
           enriched.stress[0]);
    printf("# largest error in U+: plain %.3f, enriched %.3f\n", plain_error, error);
    print_heading("y y+ exact plain enriched psi up");
    for (int row = 0; row < ROWS_1D; row += s->in_tour ? 20 : 1)
        printf("%.5e %11.6f %11.6f %11.6f %11.6f %11.6f %11.6f\n", exact.y[row], y_plus[row],
               exact.u[row], plain.u[row], enriched.u[row], enriched.psi[row], enriched.u_p[row]);

    if (s->svg) {
        const Scale height = scale_of("y⁺", LOG, 0.5, s->re_tau);
        Page page = {0};
        Chart *chart = growing_chart(&page, "Velocity", height, "U⁺", TOP_LEFT);
        chart_line(chart, "exact", ROWS_1D, y_plus, exact.u, BLACK, BAND);
        chart_line(chart, "plain", ROWS_1D, y_plus, plain.u, ORANGE, SOLID);
        chart_line(chart, "enriched: ψ + u_p", ROWS_1D, y_plus, enriched.u, BLUE, SOLID);
        chart_line(chart, "ψ", ROWS_1D, y_plus, enriched.psi, PURPLE, DASHED);
        chart_line(chart, "u_p", ROWS_1D, y_plus, enriched.u_p, GREEN, DASHED);
        chart = growing_chart(&page, "Shear stress", height, "(ν + ν_t) dU/dy", TOP_LEFT);
        chart_line(chart, "exact", ROWS_1D, y_plus, exact.stress, BLACK, BAND);
        chart_line(chart, "plain", ROWS_1D, y_plus, plain.stress, ORANGE, SOLID);
        chart_line(chart, "enriched", ROWS_1D, y_plus, enriched.stress, BLUE, SOLID);
        page_save(s->svg, &page, "A turbulent layer, plain and enriched");
    }
    return !s->is_default || (error < plain_error / 3 && fabs(enriched.stress[0] - 1) < 0.15);
}

/* ---- The same flow in time, in both forms side by side. The bulk velocity is 1 ----
 *
 * It starts from a parabola. A window is the time between two fits of ψ. The flow settles for two
 * windows without ψ; then ψ is switched on, and refitted. */

enum { WINDOW = 25, PLAIN_WINDOWS = 2, FITS = 4, WINDOWS = PLAIN_WINDOWS + FITS };
enum { SAMPLES_PER_WINDOW = 50, SAMPLES = WINDOWS * SAMPLES_PER_WINDOW, MOST_STEPS = 200000 };

/* Both friction velocities in the course of time, over the true one. In an exact steady flow ν
 * ∂u/∂y at the wall equals f. The weak form does not enforce that, so they measure the error there.
 */
typedef struct {
    int samples;
    double time[SAMPLES], wall[SAMPLES], force[SAMPLES];
} Friction1D;

static double signed_root(double stress) {
    return copysign(sqrt(fabs(stress)), stress);
}

static double parabola(double y) {
    return 1.5 * y * (2 - y);
}

/* The largest difference in u at a node. */
static double gap_between(const Channel1D *a, const Channel1D *b) {
    double gap = 0;
    for (int i = 0; i < a->mesh.nodes; i++) {
        const double difference = mesh1d_node(&a->mesh, a->u, i) - mesh1d_node(&b->mesh, b->u, i);
        gap = worse_error(gap, fabs(difference));
    }
    return gap;
}

/* Runs with 40, 80 and 160 steps differ as their errors do. The first step is BDF1, whose error of
 * order Δt² would hide the third order of BDF3. With the times t_n = end (n/steps)² it is of order
 * 1/steps⁴. ψ is fitted once, at time 0: a later fit would put a kink into u(t). */
static bool channel_has_order(Case1D set, int k, double end) {
    static Channel1D run[3];
    set.bdf = k;
    set.projection = ENWM_PROJECTION_MOMENTUM;
    set.wall_start = 0;
    set.wall_window = 2 * end;
    for (int r = 0, steps = 40; r < 3; r++, steps *= 2) {
        channel1d_init(&run[r], &set, parabola);
        for (int n = 1; n <= steps; n++) {
            const double part = (double)n / steps;
            channel1d_step(&run[r], end * part * part - run[r].time);
        }
    }
    return has_order(k, gap_between(&run[0], &run[1]), gap_between(&run[1], &run[2]));
}

static void draw_channel(const Settings *s, const Table1D *exact, const Table1D *before,
                         const Table1D *after, const Friction1D *friction) {
    const int n = friction->samples, end = WINDOWS * WINDOW;
    Page page = {0};
    Chart *chart = growing_chart(&page, "Velocity", scale_of("y⁺", LOG, 0.5, s->re_tau),
                                 "U / true u_τ", TOP_LEFT);
    chart_line(chart, "exact steady flow", ROWS_1D, exact->y_plus, exact->u, BLACK, BAND);
    chart_line(chart, "before the switch", ROWS_1D, exact->y_plus, before->u, ORANGE, SOLID);
    chart_line(chart, format("after it, at t = %d", end).text, ROWS_1D, exact->y_plus, after->u,
               BLUE, SOLID);
    chart = growing_chart(&page, "Friction velocity", scale_of("t", LINEAR, 0, end),
                          "u_τ / true u_τ", BOTTOM_RIGHT);
    chart_segment(chart, NULL, 0, 1, end, 1, BLACK, BAND);
    chart_line(chart, "from the slope at the wall", n, friction->time, friction->wall, GREEN,
               SOLID);
    chart_line(chart, "from the force", n, friction->time, friction->force, PURPLE, SOLID);
    const Text title = format("A 1D channel at Re_τ %g; ψ is switched on at t = %d", s->re_tau,
                              PLAIN_WINDOWS * WINDOW);
    page_save(s->svg, &page, title.text);
}

bool run_channel(const Settings *s) {
    static Channel1D paper, bubble;
    const double u_tau = 1 / cess_bulk_plus(s->re_tau);
    Case1D set = cess_case(s, u_tau);
    set.quadrature = (enwm_rule)s->quadrature;
    set.projection = (enwm_projection)s->projection;
    set.bdf = ENWM_MAX_BDF;
    set.wall_start = PLAIN_WINDOWS * WINDOW;
    set.wall_window = WINDOW;
    set.form = PAPER_FORM;
    channel1d_init(&paper, &set, parabola);
    set.form = BUBBLE_FORM;
    channel1d_init(&bubble, &set, parabola);

    /* BDF3/EXT3 is stable on u′ = −λu up to λ Δt = 20/21. */
    const double stable_dt = 0.9 / mesh1d_fastest_rate(&bubble.mesh);
    const int per_sample = (int)ceil(WINDOW / stable_dt / SAMPLES_PER_WINDOW);
    if (per_sample > MOST_STEPS / SAMPLES)
        misuse("on this mesh the explicit eddy viscosity needs over %d steps: lower --elements or "
               "--order",
               MOST_STEPS);
    const int per_window = per_sample * SAMPLES_PER_WINDOW;
    const double dt = (double)WINDOW / per_window;
    printf("# Re_tau %g on %d elements of order %d from the wall to the centre; dt = %.3g.\n",
           s->re_tau, s->elements, s->order, dt);
    printf("# One row for the plain elements, then one for each fit. The true u_tau is %.6f.\n",
           u_tau);
    print_heading("fits until u_tau_fit u_tau_wall u_tau_force momentum_gain force_jump form_gap");

    const Table1D exact = tabulate_cess(s->re_tau);
    Table1D before = exact;
    Friction1D friction = {0};
    double from_wall = 0, from_force = 0, largest_gap = 0, largest_jump = 0;
    for (int fits = 0; fits <= FITS; fits++) {
        double gap = 0, jump = 0;
        while (bubble.step < (PLAIN_WINDOWS + fits) * per_window) {
            const double old_force = bubble.force;
            channel1d_step(&paper, dt);
            channel1d_step(&bubble, dt);
            gap = worse_error(gap, gap_between(&paper, &bubble));
            if (fits > 0)
                jump = worse_error(jump, fabs(bubble.force - old_force) / (u_tau * u_tau));
            if (bubble.step % per_sample == 0) {
                from_wall = signed_root(set.nu * mesh1d_at(&bubble.mesh, bubble.u, 0).slope);
                from_force = signed_root(bubble.force);
                friction.time[friction.samples] = bubble.time;
                friction.wall[friction.samples] = from_wall / u_tau;
                friction.force[friction.samples] = from_force / u_tau;
                friction.samples++;
            }
        }
        if (!isfinite(gap))
            fail("the flow diverges: raise --elements or --order");
        printf("%d %4.0f %9.6f %9.6f %9.6f % .2e %.2e %.1e\n", fits, bubble.time, bubble.mesh.u_tau,
               from_wall, from_force, bubble.momentum_gain, jump, gap);
        largest_gap = fmax(largest_gap, gap);
        largest_jump = fmax(largest_jump, jump);
        if (fits == 0)
            before = tabulate(exact, &bubble.mesh, bubble.u);
    }
    printf("# largest gap between the paper's form and the bubble form: %.1e\n", largest_gap);
    printf("# largest jump of the force after a fit, over the steady force: %.3g\n", largest_jump);

    /* The slope at the wall is allowed more, since it comes from ψ, whose law is not Cess's. */
    bool passed = largest_gap < 1e-12;
    passed &= fabs(from_force / u_tau - 1) < 0.02 && fabs(from_wall / u_tau - 1) < 0.05;
    for (int k = 1; k <= ENWM_MAX_BDF; k++)
        passed &= channel_has_order(set, k, 5 * stable_dt);
    const Table1D after = tabulate(exact, &bubble.mesh, bubble.u);
    if (s->svg)
        draw_channel(s, &exact, &before, &after, &friction);
    return !s->is_default || passed;
}
