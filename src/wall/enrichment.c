#include "wall/enrichment.h"

/* ---- The bubble ---- */

/* A height in the wall element, with the basis functions there. */
typedef struct {
    double y;
    Point basis;
} Height;

static Height height_at(const Enrichment *e, double y) {
    return (Height){y, point_in_element(e->grid, Y, 0, 2 * y / e->element->h - 1)};
}

/* b = ψ − Iψ */
static Psi bubble_of(const Enrichment *e, int node, const Height *height) {
    Psi b = e->on_line(e->wall, node, height->y);
    for (Tangent t = 0; t < TANGENTS; t++)
        for (int j = 0; j <= e->grid->P; j++) {
            const double nodal = sheet_at(e->psi[j][t], node);
            b.value[t] -= height->basis.value[j] * nodal;
            b.slope[t] -= height->basis.slope[j] * nodal;
        }
    return b;
}

static void store_bubble(const Enrichment *e, int node, const Height *height, Bubble *bubble) {
    const Psi b = bubble_of(e, node, height);
    for (Tangent t = 0; t < TANGENTS; t++) {
        bubble->value[t].value[node] = b.value[t];
        bubble->slope[t].value[node] = b.slope[t];
    }
}

void enrichment_bubble_at(const Enrichment *e, double y, Bubble *bubble) {
    const Height height = height_at(e, y);
    if (e->uniform) {
        store_bubble(e, 0, &height, bubble);
        return;
    }
    PARALLEL
    for (int node = 0; node < e->grid->area; node++)
        store_bubble(e, node, &height, bubble);
}

Psi enrichment_bubble_on_line(const Enrichment *e, int node, double y) {
    const Height height = height_at(e, y);
    return bubble_of(e, node, &height);
}

/* ---- The integrals of ψ: with the GLL rule along the wall, an integral in y at each node ---- */

typedef struct {
    double M_psi[MAX_N][TANGENTS]; /* ∫ φ_j ψ dy, eq. (34) */
    double V_psi[MAX_N][TANGENTS]; /* ν ∫ φ_j′ ψ′ dy, eq. (32) */
} LineTerms;

static LineTerms integrate_psi(const Enrichment *e, int node) {
    const enwm_element *element = e->element;
    LineTerms terms = {.M_psi = {{0}}};
    for (int q = 0; q < element->points; q++) {
        const Psi psi = e->on_line(e->wall, node, element->y[q]);
        const double weight = element->weight[q];
        for (int j = 0; j <= element->order; j++)
            for (Tangent t = 0; t < TANGENTS; t++) {
                terms.M_psi[j][t] += weight * element->phi[q][j] * psi.value[t];
                terms.V_psi[j][t] += weight * element->nu * element->dphi[q][j] * psi.slope[t];
            }
    }
    return terms;
}

/* Stores Iψ, M⁻¹M_b and the wall-normal part of M⁻¹V_b on one line. */
static void integrate_line(Enrichment *e, int node) {
    const Grid *g = e->grid;
    const enwm_element *element = e->element;
    const LineTerms terms = integrate_psi(e, node);
    Psi nodal[MAX_N];
    for (int j = 0; j <= g->P; j++)
        nodal[j] = e->on_line(e->wall, node, element->node[j]);

    for (int j = 0; j <= g->P; j++)
        for (Tangent t = 0; t < TANGENTS; t++) {
            const double M_b = terms.M_psi[j][t] - element->mass[j] * nodal[j].value[t];
            double V_b = terms.V_psi[j][t];
            for (int a = 0; a <= g->P; a++)
                V_b -= element->nu * 2 / element->h * g->K[j][a] * nodal[a].value[t];
            e->psi[j][t].value[node] = nodal[j].value[t];
            e->mass_term[j][t].value[node] = M_b / g->axis[Y].mass[j];
            e->viscous_term[j][t].value[node] = V_b / g->axis[Y].mass[j];
        }
}

/* The part of V_b from derivatives along the wall. In x and z, b is a polynomial, so this part is
 * νK M_b. */
static void add_diffusion_along_wall(Enrichment *e) {
    const Grid *g = e->grid;
    PARALLEL_2
    for (int j = 0; j <= g->P; j++)
        for (int t = 0; t < TANGENTS; t++) {
            Plane *term = workspace_mine(&e->along_wall);
            for (Tangent along = 0; along < TANGENTS; along++) {
                const int d = axis_of(along);
                plane_apply(g, d, &g->axis[d].stiffness, e->mass_term[j][t].value, term, &e->room);
                plane_add(g, e->viscous_term[j][t].value, e->element->nu, term);
            }
        }
}

static double coverage(const Enrichment *e) {
    const Sheet *top = e->psi[e->grid->P];
    double covered = 0;
    double whole = 0;
    for (int node = 0; node < (e->uniform ? 1 : e->grid->area); node++) {
        const bool has_psi = top[STREAMWISE].value[node] != 0 || top[SPANWISE].value[node] != 0;
        covered += has_psi ? e->grid->weight[node] : 0;
        whole += e->grid->weight[node];
    }
    return covered / whole;
}

void enrichment_update(Enrichment *e) {
    const Grid *g = e->grid;
    if (e->uniform) {
        integrate_line(e, 0);
    } else {
        PARALLEL
        for (int node = 0; node < g->area; node++)
            integrate_line(e, node);
        add_diffusion_along_wall(e);
    }
    enrichment_bubble_at(e, 0, &e->at_wall);
    for (int q = 0; q < enwm_dealiased_points(g->P); q++) {
        enrichment_bubble_at(e, e->gauss_y[q], &e->at_gauss[q]);
        for (Tangent t = 0; t < TANGENTS; t++)
            e->mean_at_gauss[q].along[t] = sheet_mean(g, e->at_gauss[q].value[t]);
    }

    /* The basis functions sum to 1, so the rows of M_b sum to ∫ b dy. */
    e->momentum = (Tangential){{0, 0}};
    for (int j = 0; j <= g->P; j++)
        for (Tangent t = 0; t < TANGENTS; t++)
            e->momentum.along[t] += g->axis[Y].mass[j] * sheet_mean(g, e->mass_term[j][t]);
    e->coverage = coverage(e);
    e->revision++;
}

/* ---- Set-up ---- */

static void sheets_take(const Enrichment *e, Pool *pool, Sheet sheet[TANGENTS]) {
    for (Tangent t = 0; t < TANGENTS; t++)
        sheet[t] =
            (Sheet){pool_take(pool, e->uniform ? 1 : e->grid->stride, sizeof(double)), e->uniform};
}

Bubble bubble_take(const Enrichment *e, Pool *pool) {
    Bubble bubble;
    sheets_take(e, pool, bubble.value);
    sheets_take(e, pool, bubble.slope);
    return bubble;
}

void enrichment_init(Enrichment *e, Pool *pool) {
    const Grid *g = e->grid;
    const int m = enwm_dealiased_points(g->P);
    e->along_wall = workspace_take(pool, g->stride);
    e->room = workspace_take(pool, 2 * g->stride);
    for (int j = 0; j <= g->P; j++) {
        sheets_take(e, pool, e->psi[j]);
        sheets_take(e, pool, e->mass_term[j]);
        sheets_take(e, pool, e->viscous_term[j]);
    }
    e->at_wall = bubble_take(e, pool);

    double xi[MAX_M];
    double weight[MAX_M];
    enwm_gauss(m, xi, weight);
    for (int q = 0; q < m; q++) {
        e->gauss_y[q] = e->element->h * (1 + xi[q]) / 2;
        e->at_gauss[q] = bubble_take(e, pool);
    }
}
