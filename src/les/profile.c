#include "les/profile.h"

/* ---- What is sampled ---- */

static double mean_u(const Slice *slice) {
    return plane_mean(slice->grid, slice->u[X]);
}

static double mean_v(const Slice *slice) {
    return plane_mean(slice->grid, slice->u[Y]);
}

static double mean_w(const Slice *slice) {
    return plane_mean(slice->grid, slice->u[Z]);
}

static double mean_uu(const Slice *slice) {
    return plane_mean_product(slice->grid, slice->u[X], slice->u[X]);
}

static double mean_vv(const Slice *slice) {
    return plane_mean_product(slice->grid, slice->u[Y], slice->u[Y]);
}

static double mean_ww(const Slice *slice) {
    return plane_mean_product(slice->grid, slice->u[Z], slice->u[Z]);
}

static double mean_uv(const Slice *slice) {
    return plane_mean_product(slice->grid, slice->u[X], slice->u[Y]);
}

static double mean_psi(const Slice *slice) {
    return slice->psi;
}

static double viscous_stress(const Slice *slice) {
    return slice->viscous_stress;
}

static double subgrid_stress(const Slice *slice) {
    return slice->subgrid_stress;
}

static const Quantity QUANTITIES[] = {
    [MEAN_U] = {"U", mean_u, EVEN},
    [MEAN_V] = {"V", mean_v, ODD},
    [MEAN_W] = {"W", mean_w, EVEN},
    [UU] = {"uu", mean_uu, EVEN},
    [VV] = {"vv", mean_vv, EVEN},
    [WW] = {"ww", mean_ww, EVEN},
    [UV] = {"uv", mean_uv, ODD},
    [MEAN_PSI] = {"psi", mean_psi, EVEN},
    [VISCOUS] = {"tau_viscous", viscous_stress, ODD},
    [SUBGRID] = {"tau_subgrid", subgrid_stress, ODD},
};

int quantity_count(void) {
    enum { COUNT = sizeof QUANTITIES / sizeof QUANTITIES[0] };
    _Static_assert((int)COUNT <= (int)MAX_QUANTITIES, "raise MAX_QUANTITIES");
    return COUNT;
}

const Quantity *quantity_at(int index) {
    return &QUANTITIES[index];
}

/* ---- Where ---- */

/* A row's place: its layer, counted from the wall, and the part of that layer below it. */
typedef struct {
    int layer;
    double part;
} Place;

/* In the wall element the rows crowd towards the wall. Every other layer has 2P equal intervals. */
static Place place_of(const Grid *g, int row) {
    if (row < WALL_ROWS) {
        const double reach = fmin(1, 1 / g->axis[Y].size[0]); /* a lone layer ends at the centre */
        return (Place){0, reach * pow(row / (WALL_ROWS - 1.0), 3)};
    }
    const int per_layer = 2 * g->P;
    const int outer_row = row - WALL_ROWS;
    return (Place){1 + outer_row / per_layer, (outer_row % per_layer + 1.0) / per_layer};
}

static void place_row(Profile *profile, Pool *pool, const Wall wall[SIDES], int row) {
    const Grid *g = profile->grid;
    const Axis *y = &g->axis[Y];
    const Place place = place_of(g, row);
    const double distance = y->at[place.layer * g->P] + place.part * y->size[place.layer];
    const double xi = 2 * place.part - 1;
    Station lower;
    Station upper;
    station_init(&lower, pool, wall, distance, point_in_element(g, Y, place.layer, xi));
    station_init(&upper, pool, wall, 2 - distance,
                 point_in_element(g, Y, y->elements - 1 - place.layer, -xi));
    if (pool->dry)
        return;
    profile->distance[row] = distance;
    profile->station[LOWER][row] = lower;
    profile->station[UPPER][row] = upper;
}

void profile_init(Profile *profile, Pool *pool, const Wall wall[SIDES]) {
    const Grid *g = wall[LOWER].grid;
    const int outer_layers = g->axis[Y].elements > 2 ? g->axis[Y].elements - 2 : 0;
    profile->grid = g;
    profile->nu = wall[LOWER].enrichment.element.nu;
    profile->rows = WALL_ROWS + outer_layers * g->P;
    profile->distance = pool_take(pool, profile->rows, sizeof(double));
    for (Side side = LOWER; side < SIDES; side++) {
        profile->station[side] = pool_take(pool, profile->rows, sizeof(Station));
        for (int quantity = 0; quantity < quantity_count(); quantity++)
            profile->sum[quantity][side] = pool_take(pool, profile->rows, sizeof(double));
    }
    for (int c = X; c <= Z; c++)
        profile->velocity[c] = workspace_take(pool, g->stride);
    for (int row = 0; row < profile->rows; row++)
        place_row(profile, pool, wall, row);
}

/* ---- Sampling ---- */

static Slice slice_at(const Profile *profile, const Station *station, const Vector *u,
                      const double *U, const MeanMomentum *momentum) {
    const Grid *g = profile->grid;
    const double slope = profile_slope(g, U, &station->basis) + station_mean_bubble_slope(station);
    Slice slice = {
        .grid = g,
        .psi = station_mean_psi(station),
        .viscous_stress = profile->nu * slope,
        .subgrid_stress = mean_subgrid_stress(momentum, g, &station->basis),
    };
    for (int c = X; c <= Z; c++)
        slice.u[c] = workspace_mine(&profile->velocity[c]);
    station_velocity(station, g, u, slice.u);
    return slice;
}

void profile_sample(Profile *profile, const Vector *u, const double *U,
                    const MeanMomentum *momentum, double weight) {
    for (Side side = LOWER; side < SIDES; side++)
        for (int row = 0; row < profile->rows; row++)
            station_refresh(&profile->station[side][row]);
    PARALLEL_2
    for (int side = LOWER; side < SIDES; side++)
        for (int row = 0; row < profile->rows; row++) {
            const Slice slice = slice_at(profile, &profile->station[side][row], u, U, momentum);
            for (int quantity = 0; quantity < quantity_count(); quantity++)
                profile->sum[quantity][side][row] += weight * QUANTITIES[quantity].sample(&slice);
        }
    for (int quantity = 0; quantity < quantity_count(); quantity++)
        profile->time[quantity] += weight;
}

double profile_value(const Profile *profile, int quantity, Side side, int row) {
    const double time = profile->time[quantity];
    return time > 0 ? profile->sum[quantity][side][row] / time : (double)NAN;
}

double profile_folded(const Profile *profile, int quantity, int row) {
    const double lower = profile_value(profile, quantity, LOWER, row);
    const double upper = profile_value(profile, quantity, UPPER, row);
    return (lower + QUANTITIES[quantity].parity * upper) / 2;
}
