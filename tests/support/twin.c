#include "tests/support/twin.h"

/* An element, by its number in each direction. */
typedef struct {
    int index[3];
} Element;

static bool touches_wall(const Grid *g, Element e) {
    return e.index[Y] == 0 || e.index[Y] == g->axis[Y].elements - 1;
}

/* ---- The basis and the flow at a point ---- */

/* An element's basis functions along one direction. */
typedef struct {
    double xi;
    double value[MAX_N];
    double slope[MAX_N];
} Factor;

static Factor factor_at(const Grid *g, Element e, int d, double xi) {
    Factor factor = {.xi = xi};
    enwm_interpolation_matrix(g->P + 1, g->xi, 1, &xi, factor.value);
    enwm_derivative_matrix(g->P + 1, g->xi, 1, &xi, factor.slope);
    for (int a = 0; a <= g->P; a++)
        factor.slope[a] *= 2 / g->axis[d].size[e.index[d]];
    return factor;
}

static int index_in_plane(const Grid *g, Element e, int i, int k) {
    return plane_index(g, e.index[X] * g->P + i, e.index[Z] * g->P + k);
}

/* A velocity on a wall-normal line, and its derivative in y. */
typedef struct {
    double value[3];
    double slope[3];
} OnLine;

/* ψ on the line of one wall node, straight from the law. */
static OnLine psi_at(const Solver *s, Element e, int in_plane, double eta) {
    const Side side = e.index[Y] == 0 ? LOWER : UPPER;
    const Wall *wall = &s->wall[side];
    OnLine psi = {.value = {0}};
    if (!touches_wall(&s->grid, e) || !wall_is_enriched(wall))
        return psi;
    const double friction[3] = {[X] = friction_of(wall).along[STREAMWISE][in_plane],
                                [Z] = friction_of(wall).along[SPANWISE][in_plane]};
    const double per_length = hypot(friction[X], friction[Z]) / s->setup.nu;
    const double distance = s->grid.axis[Y].size[0] * (1 + away_from(side) * eta) / 2;
    double law_slope;
    const double law = enwm_reichardt(distance * per_length, &law_slope);
    for (int c = X; c <= Z; c++) {
        psi.value[c] = friction[c] * law;
        psi.slope[c] = friction[c] * law_slope * away_from(side) * per_length;
    }
    return psi;
}

/* u = u_p + ψ on that line, eq. (24). */
static OnLine velocity_on_line(const Solver *s, Element e, int in_plane, const Factor *in_y) {
    const Grid *g = &s->grid;
    OnLine u = psi_at(s, e, in_plane, in_y->xi);
    for (int j = 0; j <= g->P; j++) {
        const OnLine nodal_psi = psi_at(s, e, in_plane, g->xi[j]);
        for (int c = X; c <= Z; c++) {
            const Plane *nodal = plane_of(g, velocity(s, c), e.index[Y] * g->P + j);
            const double u_p = nodal[in_plane] - nodal_psi.value[c];
            u.value[c] += in_y->value[j] * u_p;
            u.slope[c] += in_y->slope[j] * u_p;
        }
    }
    return u;
}

typedef struct {
    Element element;
    Factor basis[3];
    double u[3];
    double gradient[3][3];
} Flow;

static Flow flow_at(const Solver *s, Element e, const double xi[3]) {
    const Grid *g = &s->grid;
    Flow flow = {.element = e};
    for (int d = X; d <= Z; d++)
        flow.basis[d] = factor_at(g, e, d, xi[d]);
    const Factor *in_x = &flow.basis[X];
    const Factor *in_z = &flow.basis[Z];
    for (int k = 0; k <= g->P; k++)
        for (int i = 0; i <= g->P; i++) {
            const OnLine line = velocity_on_line(s, e, index_in_plane(g, e, i, k), &flow.basis[Y]);
            for (int c = X; c <= Z; c++) {
                flow.u[c] += in_x->value[i] * in_z->value[k] * line.value[c];
                flow.gradient[c][X] += in_x->slope[i] * in_z->value[k] * line.value[c];
                flow.gradient[c][Y] += in_x->value[i] * in_z->value[k] * line.slope[c];
                flow.gradient[c][Z] += in_x->value[i] * in_z->slope[k] * line.value[c];
            }
        }
    return flow;
}

/* ---- The two terms at a point ---- */

/* Vreman's B is the sum of the squared 2 × 2 minors of Δ_d ∂_d u_c, by the Cauchy–Binet formula. */
static double naive_viscosity(const Solver *s, const Flow *flow) {
    const Grid *g = &s->grid;
    double scaled[3][3];
    double norm = 0;
    for (int c = X; c <= Z; c++)
        for (int d = X; d <= Z; d++) {
            const double width = g->axis[d].size[flow->element.index[d]] / g->P;
            scaled[c][d] = width * flow->gradient[c][d];
            norm += pow(flow->gradient[c][d], 2);
        }
    double B = 0;
    for (int top = X; top <= Z; top++)
        for (int bottom = top + 1; bottom <= Z; bottom++)
            for (int left = X; left <= Z; left++)
                for (int right = left + 1; right <= Z; right++) {
                    const double minor = scaled[top][left] * scaled[bottom][right] -
                                         scaled[top][right] * scaled[bottom][left];
                    B += minor * minor;
                }
    const double share = touches_wall(g, flow->element) ? s->setup.subgrid.wall_share : 1;
    return share * s->setup.subgrid.constant * sqrt(B / norm);
}

/* A term of the form (φ, force) + (∇φ, stress). */
typedef struct {
    double force[3];
    double stress[3][3];
} Integrand;

/* a·∇u, where a is the velocity relative to the grid. The skew form adds ½ (∇·u) a. */
static Integrand convection(const Solver *s, const Flow *flow) {
    const double a[3] = {flow->u[X] - s->setup.frame, flow->u[Y], flow->u[Z]};
    Integrand term = {.force = {0}};
    for (int c = X; c <= Z; c++)
        for (int d = X; d <= Z; d++) {
            term.force[c] += a[d] * flow->gradient[c][d];
            if (s->setup.form == SKEW_SYMMETRIC)
                term.force[c] += flow->gradient[d][d] * a[c] / 2;
        }
    return term;
}

static Integrand subgrid_stress(const Solver *s, const Flow *flow) {
    const double nu_t = naive_viscosity(s, flow);
    Integrand term = {.force = {0}};
    for (int c = X; c <= Z; c++)
        for (int d = X; d <= Z; d++)
            term.stress[c][d] = nu_t * (flow->gradient[c][d] + flow->gradient[d][c]);
    return term;
}

/* ---- Their integrals, over the channel's volume ---- */

typedef struct {
    Integrand (*integrand)(const Solver *s, const Flow *flow);
    int points; /* of its rule */
    double xi[MAX_M];
    double weight[MAX_M];
} Term;

static void test_against_basis(const Grid *g, const Flow *flow, const Integrand *term,
                               double weight, Vector *sum) {
    const Element e = flow->element;
    const Factor *in_x = &flow->basis[X];
    const Factor *in_y = &flow->basis[Y];
    const Factor *in_z = &flow->basis[Z];
    for (int k = 0; k <= g->P; k++)
        for (int i = 0; i <= g->P; i++) {
            const int in_plane = index_in_plane(g, e, i, k);
            for (int j = 0; j <= g->P; j++) {
                const double phi = in_x->value[i] * in_y->value[j] * in_z->value[k];
                const double phi_x = in_x->slope[i] * in_y->value[j] * in_z->value[k];
                const double phi_y = in_x->value[i] * in_y->slope[j] * in_z->value[k];
                const double phi_z = in_x->value[i] * in_y->value[j] * in_z->slope[k];
                for (int c = X; c <= Z; c++) {
                    const double *stress = term->stress[c];
                    const double tested = phi * term->force[c] + phi_x * stress[X] +
                                          phi_y * stress[Y] + phi_z * stress[Z];
                    vector_plane(g, sum, c, e.index[Y] * g->P + j)[in_plane] += weight * tested;
                }
            }
        }
}

static void integrate_element(const Solver *s, const Term *term, Element e, Vector *sum) {
    const Grid *g = &s->grid;
    double jacobian = 1;
    for (int d = X; d <= Z; d++)
        jacobian *= g->axis[d].size[e.index[d]] / 2 / g->axis[d].length;
    for (int i = 0; i < term->points; i++)
        for (int j = 0; j < term->points; j++)
            for (int k = 0; k < term->points; k++) {
                const Flow flow = flow_at(s, e, (double[]){term->xi[i], term->xi[j], term->xi[k]});
                const Integrand integrand = term->integrand(s, &flow);
                const double weight = term->weight[i] * term->weight[j] * term->weight[k];
                test_against_basis(g, &flow, &integrand, jacobian * weight, sum);
            }
}

static void integrate(const Solver *s, const Term *term, Vector *sum) {
    const Axis *axis = s->grid.axis;
    for (int ex = 0; ex < axis[X].elements; ex++)
        for (int ey = 0; ey < axis[Y].elements; ey++)
            for (int ez = 0; ez < axis[Z].elements; ez++)
                integrate_element(s, term, (Element){{ex, ey, ez}}, sum);
}

/* (φ, u·∇u) by the Gauss rule, and (∇φ, 2ν_t S) by the GLL rule. */
static const Vector *naive_terms(Solver *s) {
    Vector *sum = new_vector(s);
    Term convective = {.integrand = convection, .points = enwm_dealiased_points(s->grid.P)};
    enwm_gauss(convective.points, convective.xi, convective.weight);
    integrate(s, &convective, sum);
    if (s->setup.subgrid.model > 0) {
        Term subgrid = {.integrand = subgrid_stress, .points = s->grid.P + 1};
        enwm_gll(subgrid.points, subgrid.xi, subgrid.weight);
        integrate(s, &subgrid, sum);
    }
    return sum;
}

static void randomise_psi(Solver *s) {
    start_walls_by_hand(s);
    for (Node node = first_node(&s->grid); node.exists; next_node(&node))
        if (node.row == 0)
            for (Tangent t = 0; t < TANGENTS; t++)
                friction_of(&s->wall[node.side]).along[t][node.in_plane] =
                    random_between(-0.03, 0.08);
}

void check_against_twin(Case setup) {
    Solver *s = create(setup);
    const Grid *g = &s->grid;
    for (int c = X; c <= Z; c++)
        randomise(g, velocity(s, c));
    if (s->wall[LOWER].model == &PAPER_MODEL)
        randomise_psi(s);
    solver_refresh(s);
    const Vector *tuned = element_terms(s);
    const Vector *naive = naive_terms(s);
    for (Node node = first_node(g); node.exists; next_node(&node))
        for (int c = X; c <= Z; c++)
            NEAR(field_of(g, tuned, c)[node.at], field_of(g, naive, c)[node.at] / node.volume,
                 1e-9);
    solver_free(s);
}

/* The mean of 2ν_t S_xy over one plane of an element's nodes. */
static double element_shear(const Solver *s, Element e, int j) {
    const Grid *g = &s->grid;
    double mean = 0;
    for (int k = 0; k <= g->P; k++)
        for (int i = 0; i <= g->P; i++) {
            const Flow flow = flow_at(s, e, (double[]){g->xi[i], g->xi[j], g->xi[k]});
            mean += g->w[i] / 2 * g->w[k] / 2 * subgrid_stress(s, &flow).stress[X][Y];
        }
    return mean;
}

double naive_shear(const Solver *s, int layer, double y) {
    const Grid *g = &s->grid;
    const int NX = g->axis[X].elements;
    const int NZ = g->axis[Z].elements;
    const double eta = 2 * (y - g->axis[Y].at[layer * g->P]) / g->axis[Y].size[layer] - 1;
    double phi[MAX_N];
    enwm_interpolation_matrix(g->P + 1, g->xi, 1, &eta, phi);
    double sum = 0;
    for (int ex = 0; ex < NX; ex++)
        for (int ez = 0; ez < NZ; ez++)
            for (int j = 0; j <= g->P; j++)
                sum += phi[j] * element_shear(s, (Element){{ex, layer, ez}}, j);
    return sum / (NX * NZ);
}
