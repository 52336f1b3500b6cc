#include "tests/support/flows.h"

#include <complex.h>

enum { PRESSURE = 3 }; /* the component after the velocity's */
enum { T = 3 };        /* the coordinate after those of space */

static double exact_at(Exact *exact, int c, Node node, double time) {
    return exact(c, (double[]){node.x[X], node.x[Y], node.x[Z], time});
}

void set_exact(Solver *s, Exact *exact) {
    for (Node node = first_node(&s->grid); node.exists; next_node(&node))
        for (int c = X; c <= Z; c++)
            velocity(s, c)[node.at] = exact_at(exact, c, node, s->clock.time);
    solver_refresh(s);
}

typedef struct {
    double largest;
    double rms;
} NodalError;

static NodalError nodal_error(const Solver *s, Exact *exact) {
    double largest = 0;
    double mean_square = 0;
    for (Node node = first_node(&s->grid); node.exists; next_node(&node))
        for (int c = X; c <= Z; c++) {
            const double error = velocity(s, c)[node.at] - exact_at(exact, c, node, s->clock.time);
            largest = worst(largest, error);
            mean_square += node.volume * error * error;
        }
    return (NodalError){largest, sqrt(mean_square)};
}

/* ---- The force that makes a flow a solution ---- */

static const double SPACING = 5e-3; /* of the differences, where the flow is smooth */

typedef struct {
    double first;
    double second;
} Derivatives;

/* Along direction d, by central differences of sixth order. */
static Derivatives differences(Exact *exact, int c, const double x[4], int d, double h) {
    enum { REACH = 3, POINTS = 2 * REACH + 1 };
    static const double FIRST[POINTS] = {-1.0 / 60, 0.15, -0.75, 0, 0.75, -0.15, 1.0 / 60};
    static const double SECOND[POINTS] = {1.0 / 90, -0.15, 1.5, -49.0 / 18, 1.5, -0.15, 1.0 / 90};
    Derivatives sum = {0, 0};
    for (int point = 0; point < POINTS; point++) {
        double moved[4] = {x[X], x[Y], x[Z], x[T]};
        moved[d] += (point - REACH) * h;
        const double value = exact(c, moved);
        sum.first += FIRST[point] * value / h;
        sum.second += SECOND[point] * value / (h * h);
    }
    return sum;
}

/* A flow at a point, with the derivatives that the equations hold. */
typedef struct {
    double u[3];
    double gradient[3][3];
    double laplacian[3];
    double pressure_gradient[3];
} Jet;

static Jet jet_of(Exact *exact, const double x[4], double spacing_in_y) {
    Jet jet = {.u = {0}};
    for (int c = X; c <= Z; c++) {
        jet.u[c] = exact(c, x);
        jet.pressure_gradient[c] = differences(exact, PRESSURE, x, c, SPACING).first;
        for (int d = X; d <= Z; d++) {
            const Derivatives along = differences(exact, c, x, d, d == Y ? spacing_in_y : SPACING);
            jet.gradient[c][d] = along.first;
            jet.laplacian[c] += along.second;
        }
    }
    return jet;
}

static void jet_add(Jet *sum, double scale, const Jet *jet) {
    for (int c = X; c <= Z; c++) {
        sum->u[c] += scale * jet->u[c];
        sum->laplacian[c] += scale * jet->laplacian[c];
        sum->pressure_gradient[c] += scale * jet->pressure_gradient[c];
        for (int d = X; d <= Z; d++)
            sum->gradient[c][d] += scale * jet->gradient[c][d];
    }
}

/* ∂u/∂t + u·∇u + ∇p − ν∇²u, for a pattern that only travels with the grid: ∂u/∂t = −frame ∂u/∂x. */
static double steady_force(const Jet *jet, int c, const Case *setup) {
    double force = jet->pressure_gradient[c] - setup->nu * jet->laplacian[c];
    force -= setup->frame * jet->gradient[c][X];
    for (int d = X; d <= Z; d++)
        force += jet->u[d] * jet->gradient[c][d];
    return force;
}

/* ---- A smooth flow: two steady shapes, each of which swings in time ---- */

/* The shapes come from stream functions with this envelope, so they have no divergence or slip. */
static double envelope(double y) {
    return pow(sin(M_PI * y / 2), 2);
}

static double envelope_slope(double y) {
    return M_PI / 2 * sin(M_PI * y);
}

static double spanwise_rolls(int c, const double x[4]) {
    switch (c) {
    case X:
        return 0.4 * envelope_slope(x[Y]) * sin(x[X]) * cos(2 * x[Z]);
    case Y:
        return -0.4 * envelope(x[Y]) * cos(x[X]) * cos(2 * x[Z]);
    case Z:
        return 0;
    default:
        return 0.3 * cos(x[X]) * sin(x[Y]) * sin(2 * x[Z]);
    }
}

static double streamwise_rolls(int c, const double x[4]) {
    switch (c) {
    case X:
        return 0.5 * envelope(x[Y]);
    case Y:
        return -0.4 * envelope(x[Y]) * sin(x[X]) * cos(2 * x[Z]);
    case Z:
        return 0.2 * envelope_slope(x[Y]) * sin(x[X]) * sin(2 * x[Z]);
    default:
        return 0.1 * sin(x[X]) * x[Y] * x[Y];
    }
}

enum { SHAPES = 2 };
static const struct {
    Exact *field;
    double frequency;
    double lag;
} SHAPE[SHAPES] = {{spanwise_rolls, 3, 0}, {streamwise_rolls, 2, 1}};

static double phase(int shape, double time) {
    return SHAPE[shape].frequency * time - SHAPE[shape].lag;
}

double smooth_flow(int c, const double x[4]) {
    double sum = 0;
    for (int shape = 0; shape < SHAPES; shape++)
        sum += cos(phase(shape, x[T])) * SHAPE[shape].field(c, x);
    return sum;
}

typedef struct {
    Jet of[SHAPES];
} Jets;

/* The shapes at every node, laid out as a field. */
static const Jets *tabulate_shapes(Solver *s) {
    const Grid *g = &s->grid;
    Jets *jets = pool_take(&s->pool, g->ny * g->stride, sizeof *jets);
    for (Node node = first_node(g); node.exists; next_node(&node)) {
        const double x[4] = {node.x[X], node.x[Y], node.x[Z], 0};
        for (int shape = 0; shape < SHAPES; shape++)
            jets[node.at].of[shape] = jet_of(SHAPE[shape].field, x, SPACING);
    }
    return jets;
}

static void set_smooth_force(const Grid *g, const Jets *jets, double time, const Case *setup,
                             Vector *force) {
    double amplitude[SHAPES];
    double rate[SHAPES];
    for (int shape = 0; shape < SHAPES; shape++) {
        amplitude[shape] = cos(phase(shape, time));
        rate[shape] = -SHAPE[shape].frequency * sin(phase(shape, time));
    }
    for (Node node = first_node(g); node.exists; next_node(&node)) {
        Jet flow = {.u = {0}};
        double du_dt[3] = {0};
        for (int shape = 0; shape < SHAPES; shape++) {
            const Jet *jet = &jets[node.at].of[shape];
            jet_add(&flow, amplitude[shape], jet);
            for (int c = X; c <= Z; c++)
                du_dt[c] += rate[shape] * jet->u[c];
        }
        for (int c = X; c <= Z; c++)
            field_of(g, force, c)[node.at] = du_dt[c] + steady_force(&flow, c, setup);
    }
}

double manufactured_error(Manufactured run) {
    Case setup = plain_case(2, 3, 2, run.order);
    setup.nu = 0.05;
    setup.bdf = run.bdf;
    setup.frame = run.frame;
    setup.form = run.form;
    setup.mesh.stretch = run.stretch;
    Solver *s = create(setup);
    const Jets *jets = tabulate_shapes(s);
    Vector *force = new_vector(s);
    s->equations.source = force;
    for (int step = 0; step < lround(run.end / run.dt); step++) {
        if (step < run.bdf)
            set_exact(s, smooth_flow); /* the start-up steps are of lower order */
        const double swing = run.varying ? 0.3 * sin(M_PI * step / 5) : 0;
        s->setup.dt = run.dt * (1 + swing);
        set_smooth_force(&s->grid, jets, s->clock.time + s->setup.dt, &setup, force);
        CHECK(solver_step(s) == STEP_OK);
    }
    const double error = nodal_error(s, smooth_flow).largest;
    solver_free(s);
    return error;
}

/* ---- A steep flow, which is the law near each wall ---- */

static const double STEEP_NU = 5e-5;
static const double STEEP_SPACING = 2e-4; /* of the differences in y */
enum { STEEP_LAYERS = 4 };

static double wall_distance(const double *x) {
    return 1 - fabs(x[Y] - 1);
}

typedef struct {
    double u_tau;
    double along[TANGENTS]; /* u_τ times the direction */
} WallFriction;

/* On the wall that is nearer to x. */
static WallFriction steep_friction(const double *x) {
    const double sign = x[Y] > 1 ? -1 : 1;
    const double u_tau = 0.05 * (1 + 0.1 * sin(x[X] + sign) + 0.1 * cos(2 * x[Z]));
    const double angle = 0.3 * sign * sin(x[X]) + 0.1 * sin(2 * x[Z]);
    return (WallFriction){u_tau, {u_tau * cos(angle), u_tau * sin(angle)}};
}

static double steep_psi(Tangent t, const double x[4]) {
    const WallFriction friction = steep_friction(x);
    double slope;
    return friction.along[t] * enwm_reichardt(wall_distance(x) * friction.u_tau / STEEP_NU, &slope);
}

/* ∫ ψ dy from the wall. */
static double steep_psi_area(Tangent t, const double x[4]) {
    const double kappa = 0.41;
    const WallFriction friction = steep_friction(x);
    const double y_plus = wall_distance(x) * friction.u_tau / STEEP_NU;
    const double ky = kappa * y_plus;
    const double logarithm = ((1 + ky) * log1p(ky) - ky) / (kappa * kappa);
    const double damping =
        y_plus + 11 * expm1(-y_plus / 11) - (9 - (3 * y_plus + 9) * exp(-y_plus / 3)) / 11;
    return friction.along[t] * STEEP_NU / friction.u_tau * (logarithm + 7.8 * damping);
}

static Tangent tangent_of(int c) {
    return c == X ? STREAMWISE : SPANWISE;
}

/* The tangential velocity is the slope of χ(y) ∫ψ dy, where χ = (1 − y²)⁴ falls from 1 at the wall
 * to 0 at the centre. Then v follows from continuity. */
static double steep_potential(int c, const double x[4]) {
    const double y = wall_distance(x);
    return steep_psi_area(tangent_of(c), x) * pow(1 - y * y, 4);
}

static double steep_flow(int c, const double x[4]) {
    if (c == PRESSURE)
        return 0;
    if (c == Y) {
        const double spreading = differences(steep_potential, X, x, X, SPACING).first +
                                 differences(steep_potential, Z, x, Z, SPACING).first;
        return x[Y] > 1 ? spreading : -spreading;
    }
    const double y = wall_distance(x);
    const double chi = pow(1 - y * y, 4);
    const double chi_slope = -8 * y * pow(1 - y * y, 3);
    return chi * steep_psi(tangent_of(c), x) + chi_slope * steep_psi_area(tangent_of(c), x);
}

/* Tests the force against the basis of one layer, on the line above a wall node. */
static void add_steep_force(const Case *setup, Node foot, int layer, const enwm_element *rule,
                            Vector *force) {
    const Grid *g = foot.grid;
    for (int q = 0; q < rule->points; q++) {
        const double distance = layer * rule->h + rule->y[q];
        const double y = foot.side == LOWER ? distance : 2 - distance;
        const Jet jet = jet_of(steep_flow, (double[]){foot.x[X], y, foot.x[Z], 0}, STEEP_SPACING);
        for (int a = 0; a <= g->P; a++) {
            const int j = from_wall(g, foot.side, layer * g->P + a);
            const double weight = rule->weight[q] * rule->phi[q][a] / g->axis[Y].mass[j];
            for (int c = X; c <= Z; c++)
                vector_plane(g, force, c, j)[foot.in_plane] +=
                    weight * steady_force(&jet, c, setup);
        }
    }
}

/* The force is as steep as ψ″, so the wall elements need the graded rule. */
static const Vector *steep_force(Solver *s) {
    const Grid *g = &s->grid;
    const double h = 2.0 / STEEP_LAYERS;
    enwm_element graded;
    enwm_element smooth;
    enwm_element_init(&graded, enwm_law_at(0), g->P, h, STEEP_NU, ENWM_RULE_GRADED, 5);
    enwm_element_init(&smooth, enwm_law_at(0), g->P, h, STEEP_NU, ENWM_RULE_PAPER, 0);
    Vector *force = new_vector(s);
    for (Node node = first_node(g); node.exists; next_node(&node))
        if (node.row == 0)
            for (int layer = 0; layer < STEEP_LAYERS / 2; layer++)
                add_steep_force(&s->setup, node, layer, layer == 0 ? &graded : &smooth, force);
    return force;
}

/* The mean of both walls. */
static double steep_stress(const Grid *g) {
    double stress = 0;
    for (Node node = first_node(g); node.exists; next_node(&node))
        if (node.row == 0) {
            const WallFriction friction = steep_friction(node.x);
            stress += g->weight[node.in_plane] * friction.u_tau * friction.along[STREAMWISE];
        }
    return stress / SIDES;
}

static void set_steep_psi(Solver *s) {
    start_walls_by_hand(s);
    for (Node node = first_node(&s->grid); node.exists; next_node(&node))
        if (node.row == 0)
            for (Tangent t = 0; t < TANGENTS; t++)
                friction_of(&s->wall[node.side]).along[t][node.in_plane] =
                    steep_friction(node.x).along[t];
}

static SteepErrors run_steep_flow(Case setup, double end) {
    setup.nu = STEEP_NU;
    setup.wall.quadrature = ENWM_RULE_GRADED;
    setup.cfl = 0.2;
    Solver *s = create(setup);
    if (model_has_psi(s->wall[LOWER].model))
        set_steep_psi(s);
    set_exact(s, steep_flow);
    s->equations.source = steep_force(s);
    step_until(s, end);
    const SteepErrors errors = {
        .velocity = nodal_error(s, steep_flow).rms,
        .stress = fabs(latest(s, TAU_WALL) / steep_stress(&s->grid) - 1),
    };
    solver_free(s);
    return errors;
}

SteepErrors steep_errors(int NX, int NZ, int order, bool enriched, double end) {
    return run_steep_flow(model_case(enriched ? "enwm" : "poly", NX, STEEP_LAYERS, NZ, order), end);
}

SteepErrors travelling_steep_errors(int order, double frame, ConvectionForm form) {
    Case setup = model_case("enwm", 2, STEEP_LAYERS, 2, order);
    setup.frame = frame;
    setup.form = form;
    return run_steep_flow(setup, 1);
}

/* ---- Orr–Sommerfeld: a small disturbance of Poiseuille flow tends to one mode ---- */

static double disturbed_parabola(int c, const double x[4]) {
    const double amplitude = 1e-6;
    const double eta = x[Y] - 1;
    const double parabola = 1 - eta * eta;
    if (c == X)
        return parabola - amplitude * 4 * eta * parabola * cos(x[X]);
    return c == Y ? amplitude * parabola * parabola * sin(x[X]) : 0;
}

static double complex first_harmonic(const Solver *s) {
    double complex sum = 0;
    for (Node node = first_node(&s->grid); node.exists; next_node(&node))
        sum += node.volume * velocity(s, Y)[node.at] * cexp(-(double complex)I * node.x[X]);
    return sum;
}

Eigenvalue orr_sommerfeld(int NX, int NY, int order, double dt, double settle) {
    Case setup = plain_case(NX, NY, 1, order);
    setup.nu = 1 / 7500.0;
    setup.re_tau = sqrt(2 / setup.nu); /* a centre velocity of 1 */
    setup.mesh.stretch = 1.5;
    setup.dt = dt;
    Solver *s = create(setup);
    set_exact(s, disturbed_parabola);
    step_until(s, settle);

    /* The mode goes as exp(−iωt). Its phase is followed less than a quarter turn at a time. */
    const double start = s->clock.time;
    double complex exponent = 0;
    for (int part = 1; part <= 10; part++) {
        const double complex before = first_harmonic(s);
        step_until(s, start + 5 * part);
        exponent += clog(first_harmonic(s) / before);
    }
    const double span = s->clock.time - start;
    solver_free(s);
    return (Eigenvalue){.frequency = -cimag(exponent) / span, .growth = creal(exponent) / span};
}

/* ---- Taylor–Green: the walls are its planes of symmetry y = 0 and π ---- */

static const double VORTEX_LENGTH = 2 / M_PI; /* its unit of length, in ours */

static double vortex(int c, const double x[4]) {
    const double a = x[X] / VORTEX_LENGTH;
    const double b = x[Y] / VORTEX_LENGTH;
    const double across = cos(x[Z] / VORTEX_LENGTH);
    if (c == X)
        return sin(a) * cos(b) * across;
    return c == Y ? -cos(a) * sin(b) * across : 0;
}

static double kinetic_energy(const Solver *s) {
    const Grid *g = &s->grid;
    double energy[MAX_NODES];
    for (int j = 0; j < g->ny; j++) {
        const Plane *u = plane_of(g, velocity(s, X), j);
        energy[j] = (plane_mean_product(g, u, u) + s->mean.cross_flow[j]) / 2;
    }
    return profile_mean(g, energy);
}

Decay taylor_green(int N, int order, int end) {
    const int steps_per_unit = N * order * order / 5 + 10;
    Case setup = plain_case(N, N / 2, N, order);
    setup.mesh.lx = 4;
    setup.mesh.lz = 4;
    setup.nu = VORTEX_LENGTH / 1600;
    setup.dt = VORTEX_LENGTH / steps_per_unit;
    setup.free_slip = true;
    Solver *s = create(setup);
    set_exact(s, vortex);

    Decay decay = {.peak = 0};
    double before = NAN;
    double energy = kinetic_energy(s);
    for (int step = 0; step <= end * steps_per_unit; step++) {
        CHECK(solver_step(s) == STEP_OK);
        const double after = kinetic_energy(s);
        const double dissipation = (before - after) * steps_per_unit / 2;
        if (step % steps_per_unit == 0) {
            const int time = step / steps_per_unit;
            decay.energy[time] = energy;
            decay.dissipation[time] = dissipation;
        }
        if (dissipation > decay.peak) {
            decay.peak = dissipation;
            decay.peak_time = (double)step / steps_per_unit;
        }
        before = energy;
        energy = after;
    }
    solver_free(s);
    return decay;
}

/* ---- Start-up from rest under a unit gradient, with ν = 1 ---- */

static double start_up_series(int c, const double x[4]) {
    enum { LAST_MODE = 97 };
    if (c != X)
        return 0;
    double u = x[Y] * (2 - x[Y]) / 2;
    for (int mode = 1; mode <= LAST_MODE; mode += 2) {
        const double wave = mode * M_PI / 2;
        u -= 2 / pow(wave, 3) * sin(wave * x[Y]) * exp(-wave * wave * x[T]);
    }
    return u;
}

double start_up_error(int order, double dt) {
    Case setup = plain_case(1, 3, 1, order);
    setup.nu = 1;
    setup.re_tau = 1;
    setup.dt = dt;
    setup.mesh.stretch = 1;
    Solver *s = create(setup);
    solver_refresh(s);
    double error = 0;
    for (int part = 1; part <= 5; part++) {
        step_until(s, 0.1 * part);
        error = worst(error, nodal_error(s, start_up_series).largest);
        /* The force less the gain of momentum is the wall's stress. */
        NEAR(latest(s, TAU_FORCE), latest(s, TAU_WALL), 1e-6);
    }
    solver_free(s);
    return error;
}
