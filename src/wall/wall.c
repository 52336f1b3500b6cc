#include "wall/wall.h"

/* ---- The table of models ---- */

/* `poly`: plain spectral elements with a no-slip wall, and no model at all. */
static const WallModel POLY_MODEL = {.name = "poly", .kind = PLAIN_WALL};

/* clang-format off */
static const WallModel *const MODELS[] = {
    &PAPER_MODEL,
    &POLY_MODEL,
    &SSWM_MODEL,
    &BALANCED_MODEL,
    &UNSTEADY_MODEL,
};
/* clang-format on */

const WallModel *wall_model(int index) {
    const int count = sizeof MODELS / sizeof MODELS[0];
    return index >= 0 && index < count ? MODELS[index] : NULL;
}

const char *wall_model_fault(const WallModel *model) {
    const bool balances = model->kind == BALANCED_PSI;
    if (model_has_psi(model) != (model->psi != NULL) ||
        (model->kind == SLIPPING_WALL) != (model->stress != NULL) ||
        balances != (model->balance != NULL) || balances != (model->commit != NULL))
        return "its functions must be those of its .kind: .stress for SLIPPING_WALL, .psi for "
               "FITTED_PSI, and .psi, .balance and .commit for BALANCED_PSI";
    if (model->kind == PLAIN_WALL)
        return model->prepare ? "it does nothing to the flow: give it a .kind" : NULL;
    if (!balances && !model->prepare)
        return "nothing sets its State: give it .prepare";
    if (balances && model->planes > 0)
        return "BALANCED_PSI needs one psi for the whole wall: drop .planes";
    if (model->state_size == 0 && model->planes == 0)
        return "it remembers nothing: give it .state_size = sizeof(State), or .planes";
    return NULL;
}

/* ---- A wall ---- */

void wall_init(Wall *wall, Pool *pool, const Grid *g, Side side, const WallModel *model,
               const WallSettings *settings, double nu) {
    const int the_rules_own_points = 0;
    wall->grid = g;
    wall->side = side;
    wall->speed = side == UPPER ? settings->upper_speed : 0;
    wall->settings = *settings;
    wall->model = model;
    wall->law =
        (enwm_general_law){.plain = enwm_law_at(settings->law), .roughness = settings->roughness};
    enwm_element_init(&wall->element, wall->law.plain, g->P, g->axis[Y].size[0], nu,
                      settings->quadrature, the_rules_own_points);
    wall->state = pool_take(pool, 1, model->state_size);
    wall->planes = pool_take(pool, model->planes, sizeof(Planes));
    for (int k = 0; k < model->planes; k++)
        wall->planes[k] = planes_take(g, pool);
    if (wall->model->kind == SLIPPING_WALL)
        wall->stress = planes_take(g, pool);
    wall->enrichment = (Enrichment){
        .grid = g,
        .element = &wall->element,
        .wall = wall,
        .on_line = wall->model->psi,
        .uniform = !psi_varies(model),
    };
    enrichment_init(&wall->enrichment, pool);
}

static void find_stress(Wall *wall) {
    for (int node = 0; node < wall->grid->area; node++)
        planes_set(wall->stress, node, wall->model->stress(wall, node));
}

void wall_refresh(Wall *wall) {
    if (wall_is_enriched(wall))
        enrichment_update(&wall->enrichment);
    if (wall_slips(wall))
        find_stress(wall);
}

void wall_start_from(Wall *wall, const Vector *u) {
    if (wall->model->start_from)
        wall->model->start_from(wall, u);
}

/* ---- A new ψ: the last line of the paper's Algorithm 1 ----
 *
 * The L2 projection keeps (φ, u) = M Iu + M_b for every test function φ, that is at every node off
 * the wall. So Iu gains M⁻¹M_b of the old bubble, and then loses M⁻¹M_b of the new one. All time
 * levels change alike, so that the time derivative of M_ψ in eq. (35) is zero.
 *
 * The wall node's value is fixed, so ENWM_PROJECTION_L2 drops the wall's row of M_b. That changes
 * the flow's momentum, and the driving force and the pressure spike to restore it.
 * ENWM_PROJECTION_MOMENTUM adds that row to node 1, and every wall-normal line keeps its ∫ u dy. */

/* Iu += sign · M⁻¹M_b */
static void add_bubble_to_nodes(const Wall *wall, double sign, Vector *u) {
    const Grid *g = wall->grid;
    const double *mass = g->axis[Y].mass;
    for (Tangent t = 0; t < TANGENTS; t++)
        for (int row = 1; row <= g->P; row++) {
            Plane *plane = vector_plane(g, u, axis_of(t), from_wall(g, wall->side, row));
            sheet_add(g, plane, sign, wall->enrichment.mass_term[row][t]);
            if (row == 1 && wall->settings.projection == ENWM_PROJECTION_MOMENTUM)
                sheet_add(g, plane, sign * mass[0] / mass[1], wall->enrichment.mass_term[0][t]);
        }
}

static void project(Wall *wall, Vector *const velocity[LEVELS]) {
    for (int level = 0; level < LEVELS; level++)
        add_bubble_to_nodes(wall, 1, velocity[level]);
    enrichment_update(&wall->enrichment);
    for (int level = 0; level < LEVELS; level++)
        add_bubble_to_nodes(wall, -1, velocity[level]);
}

/* Returns whether there is a new ψ to project onto. */
static bool prepare(Wall *wall, const Clock *clock, const Vector *u) {
    const WallModel *model = wall->model;
    const bool starts = !wall->started && clock_has_reached(clock, wall->settings.start);
    wall->started |= starts;
    const bool changed = model->prepare && model->prepare(wall, clock, u);
    if (wall_slips(wall))
        find_stress(wall);
    return (starts || changed) && wall->started && model->kind == FITTED_PSI;
}

/* Both walls look at the flow before either changes it: with two layers they share a plane. */
bool walls_prepare(Wall wall[SIDES], const Clock *clock, Vector *const velocity[LEVELS]) {
    bool new_psi[SIDES];
    if (wall[LOWER].model->kind == BALANCED_PSI)
        momentum_prepare(wall, clock, velocity[0]);
    for (Side side = LOWER; side < SIDES; side++)
        new_psi[side] = prepare(&wall[side], clock, velocity[0]);
    for (Side side = LOWER; side < SIDES; side++)
        if (new_psi[side])
            project(&wall[side], velocity);
    return new_psi[LOWER] || new_psi[UPPER];
}

/* ---- Its terms in the equations, and its friction ---- */

/* plane += scale · M⁻¹M_b */
void wall_add_mass_term(const Wall *wall, Tangent t, int j, double scale, Plane *plane) {
    const Grid *g = wall->grid;
    const int row = from_wall(g, wall->side, j);
    if (row <= g->P)
        sheet_add(g, plane, scale, wall->enrichment.mass_term[row][t]);
}

/* plane −= M⁻¹V_b, and the boundary integral of a slipping wall's stress. */
void wall_subtract_viscous_term(const Wall *wall, Tangent t, int j, Plane *plane) {
    const Grid *g = wall->grid;
    const int row = from_wall(g, wall->side, j);
    if (row <= g->P)
        sheet_add(g, plane, -1, wall->enrichment.viscous_term[row][t]);
    if (row == 0 && wall_slips(wall))
        plane_add(g, plane, -1 / g->axis[Y].mass[0], wall->stress.along[t]);
}

double wall_rate(const Wall *wall) {
    const enwm_element *e = &wall->element;
    return wall_slips(wall) ? e->nu / (e->h * e->h) : 0;
}

double wall_viscous_stress(const Wall *wall, Tangent t, const double *U) {
    const Grid *g = wall->grid;
    const Point on_wall = point_on_wall(g, wall->side);
    const double nodal = away_from(wall->side) * profile_slope(g, U, &on_wall);
    const double bubble = sheet_mean(g, wall->enrichment.at_wall.slope[t]);
    return wall->element.nu * (nodal + bubble);
}

double wall_stress(const Wall *wall, Tangent t, const double *U) {
    if (wall_slips(wall))
        return plane_mean(wall->grid, wall->stress.along[t]);
    if (wall->law.roughness > 0 && wall->enrichment.coverage > 0 && model_balances(wall->model, t))
        return wall->taken.along[t];
    return wall_viscous_stress(wall, t, U);
}
