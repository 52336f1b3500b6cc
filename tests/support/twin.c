#include "tests/support/twin.h"

/* An element, by its number in each direction. */
typedef struct {
    int index[3];
} Element;

/* ---- The basis and the flow at a point ---- */

/* The basis function of one of an element's nodes, at the point. */
typedef struct {
    int in_plane, plane; /* where its node is */
    double value, gradient[3];
} Phi;

typedef struct {
    Element element;
    int nodes;
    Phi phi[MAX_N * MAX_N * MAX_N];
    double u[3], gradient[3][3];
    double mean[3]; /* of u over the plane, for the skew form */
} Flow;

static void find_basis(const Grid *g, const double xi[3], Flow *flow) {
    const int *index = flow->element.index;
    double value[3][MAX_N], slope[3][MAX_N];
    for (int d = X; d <= Z; d++) {
        enwm_interpolation_matrix(g->P + 1, g->xi, 1, &xi[d], value[d]);
        enwm_derivative_matrix(g->P + 1, g->xi, 1, &xi[d], slope[d]);
        for (int a = 0; a <= g->P; a++)
            slope[d][a] *= 2 / g->axis[d].size[index[d]];
    }
    flow->nodes = 0;
    for (int k = 0; k <= g->P; k++)
        for (int i = 0; i <= g->P; i++) {
            const int in_plane = plane_index(g, index[X] * g->P + i, index[Z] * g->P + k);
            for (int j = 0; j <= g->P; j++)
                flow->phi[flow->nodes++] =
                    (Phi){.in_plane = in_plane,
                          .plane = index[Y] * g->P + j,
                          .value = value[X][i] * value[Y][j] * value[Z][k],
                          .gradient = {slope[X][i] * value[Y][j] * value[Z][k],
                                       value[X][i] * slope[Y][j] * value[Z][k],
                                       value[X][i] * value[Y][j] * slope[Z][k]}};
        }
}

/* Component c of ψ at the height y above a wall node, straight from the law, and its slope in y. */
static double psi_at(const Wall *wall, int c, int in_plane, double y, double *slope) {
    const Tangential friction = planes_at(friction_of(wall), in_plane);
    const double f = c == Y ? 0 : friction.along[c == X ? STREAMWISE : SPANWISE];
    const double per_length = length_of(friction) / wall->element.nu;
    const double law = enwm_reichardt((wall->side == LOWER ? y : 2 - y) * per_length, slope);
    *slope *= f * away_from(wall->side) * per_length;
    return f * law;
}

/* The mean of component c of Iu − Iψ + ψ over all wall-normal lines, at a height in a layer. */
static double mean_at(const Solver *s, int c, int layer, double xi, double y) {
    const Grid *g = &s->grid;
    const Wall *wall = wall_of_layer(s->wall, layer);
    const bool has_psi = wall && wall_is_enriched(wall);
    double value[MAX_N], slope, mean = 0;
    enwm_interpolation_matrix(g->P + 1, g->xi, 1, &xi, value);
    for (int line = 0; line < g->area; line++)
        for (int a = 0; a <= g->P && g->weight[line] > 0; a++) {
            const int j = layer * g->P + a;
            double u = plane_of(g, velocity(s, c), j)[line];
            if (has_psi)
                u += psi_at(wall, c, line, y, &slope) -
                     psi_at(wall, c, line, g->axis[Y].at[j], &slope);
            mean += g->weight[line] * value[a] * u;
        }
    return mean;
}

/* u = Σ φ (Iu − Iψ + ψ), where ψ is that of the node's line, at the point's height. The φ of a line
 * add up to the φ_i φ_k of (49). The result lasts until the next call. */
static const Flow *flow_at(const Solver *s, Element e, const double xi[3]) {
    static Flow flow;
    const Grid *g = &s->grid;
    const Axis *across = &g->axis[Y];
    const Wall *wall = wall_of_layer(s->wall, e.index[Y]);
    const double y = across->at[e.index[Y] * g->P] + across->size[e.index[Y]] * (1 + xi[Y]) / 2;
    flow.element = e;
    find_basis(g, xi, &flow);
    for (int c = X; c <= Z; c++) {
        const Field *Iu = velocity(s, c);
        double u = 0, gradient[3] = {0};
        for (const Phi *phi = flow.phi; phi < flow.phi + flow.nodes; phi++) {
            double on_line = plane_of(g, Iu, phi->plane)[phi->in_plane], psi_slope = 0;
            if (wall && wall_is_enriched(wall)) {
                on_line -= psi_at(wall, c, phi->in_plane, across->at[phi->plane], &psi_slope);
                on_line += psi_at(wall, c, phi->in_plane, y, &psi_slope);
            }
            u += phi->value * on_line;
            for (int d = X; d <= Z; d++)
                gradient[d] += phi->gradient[d] * on_line;
            gradient[Y] += phi->value * psi_slope;
        }
        flow.u[c] = u;
        flow.mean[c] =
            c != Y && s->setup.form == SKEW_SYMMETRIC ? mean_at(s, c, e.index[Y], xi[Y], y) : 0;
        memcpy(flow.gradient[c], gradient, sizeof gradient);
    }
    return &flow;
}

/* ---- The two terms at a point ---- */

/* Vreman's B is the sum of the squared 2 × 2 minors of Δ_d ∂_d u_c, by the Cauchy–Binet formula. */
static double naive_viscosity(const Solver *s, const Flow *flow) {
    const Grid *g = &s->grid;
    double scaled[3][3];
    double norm = 0;
    double least = HUGE_VAL;
    for (int d = X; d <= Z; d++)
        least = fmin(least, g->axis[d].size[flow->element.index[d]]);
    for (int c = X; c <= Z; c++)
        for (int d = X; d <= Z; d++) {
            const double width = fmin(g->axis[d].size[flow->element.index[d]], 2.5 * least) / g->P;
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
    const double share =
        wall_of_layer(s->wall, flow->element.index[Y]) ? s->setup.subgrid.wall_share : 1;
    return share * s->setup.subgrid.constant * sqrt(B / norm);
}

/* A term of the form (φ, force) + (∇φ, stress). */
typedef struct {
    double force[3];
    double stress[3][3];
} Integrand;

/* a·∇u, where a is the velocity relative to the grid. The skew form adds ½ (∇·u) (u − ⟨u⟩). */
static Integrand convection(const Solver *s, const Flow *flow) {
    const double a[3] = {flow->u[X] - s->setup.frame, flow->u[Y], flow->u[Z]};
    Integrand term = {.force = {0}};
    for (int c = X; c <= Z; c++)
        for (int d = X; d <= Z; d++) {
            term.force[c] += a[d] * flow->gradient[c][d];
            if (s->setup.form == SKEW_SYMMETRIC)
                term.force[c] += flow->gradient[d][d] * (flow->u[c] - flow->mean[c]) / 2;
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
    for (const Phi *phi = flow->phi; phi < flow->phi + flow->nodes; phi++)
        for (int c = X; c <= Z; c++) {
            double tested = phi->value * term->force[c];
            for (int d = X; d <= Z; d++)
                tested += phi->gradient[d] * term->stress[c][d];
            vector_plane(g, sum, c, phi->plane)[phi->in_plane] += weight * tested;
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
                const Flow *flow = flow_at(s, e, (double[]){term->xi[i], term->xi[j], term->xi[k]});
                const Integrand integrand = term->integrand(s, flow);
                const double weight = term->weight[i] * term->weight[j] * term->weight[k];
                test_against_basis(g, flow, &integrand, jacobian * weight, sum);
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
            const Flow *flow = flow_at(s, e, (double[]){g->xi[i], g->xi[j], g->xi[k]});
            mean += g->w[i] / 2 * g->w[k] / 2 * subgrid_stress(s, flow).stress[X][Y];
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
