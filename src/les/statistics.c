/* Taking the statistics: the record of each step, and the samples of the profile. */
#include "les/statistics.h"

/* ---- Stations ---- */

void station_init(Station *station, Pool *pool, const Wall wall[SIDES], double y, Point basis) {
    *station = (Station){.y = y, .basis = basis};
    if (model_has_psi(wall[LOWER].model))
        station->wall = wall_of_layer(wall, basis.element);
    if (station->wall)
        station->bubble = bubble_take(&station->wall->enrichment, pool);
}

void station_refresh(Station *station) {
    const Wall *wall = station->wall;
    if (!wall || station->revision == wall->enrichment.revision)
        return;
    const double distance = wall->side == LOWER ? station->y : 2 - station->y;
    enrichment_bubble_at(&wall->enrichment, distance, &station->bubble);
    station->revision = wall->enrichment.revision;
}

void station_velocity(const Station *station, const Grid *g, const Vector *nodal, Field *u) {
    const Point *basis = &station->basis;
    for (int c = X; c <= Z; c++)
        field_combine(g, field_of(g, nodal, c), basis->element, basis->value, plane_of(g, u, c));
    if (station->wall)
        for (Tangent t = 0; t < TANGENTS; t++)
            sheet_add(g, plane_of(g, u, axis_of(t)), 1, station->bubble.value[t]);
}

/* The plane mean of the streamwise ψ = Iψ + b, in a wall element. */
static double station_mean_psi(const Station *station) {
    const Wall *wall = station->wall;
    const Grid *g = wall->grid;
    double psi = sheet_mean(g, station->bubble.value[STREAMWISE]);
    for (int a = 0; a <= g->P; a++) {
        const int row = from_wall(g, wall->side, station->basis.element * g->P + a);
        psi += station->basis.value[a] * sheet_mean(g, wall->enrichment.psi[row][STREAMWISE]);
    }
    return psi;
}

/* ---- The quantities of the profile ---- */

/* The flow at one height. */
struct Slice {
    const Grid *grid;
    double mean[BASIC_QUANTITIES]; /* the plane mean of each basic quantity that is no product */
    Field *u; /* 3 planes: the whole velocity, less its plane means if the profile is central */
};

static double mean_of(const Slice *slice, const int c[2]) {
    return slice->mean[c[0]];
}

static double product_of(const Slice *slice, const int c[2]) {
    const Grid *g = slice->grid;
    return plane_mean_product(g, plane_of(g, slice->u, c[0]), plane_of(g, slice->u, c[1]));
}

static const Quantity QUANTITIES[] = {
    [MEAN_U] = {"U", EVEN, mean_of, {MEAN_U}},
    [MEAN_V] = {"V", ODD, mean_of, {MEAN_V}},
    [MEAN_W] = {"W", EVEN, mean_of, {MEAN_W}},
    [UU] = {"uu", EVEN, product_of, {X, X}},
    [VV] = {"vv", EVEN, product_of, {Y, Y}},
    [WW] = {"ww", EVEN, product_of, {Z, Z}},
    [UV] = {"uv", ODD, product_of, {X, Y}},
    [MEAN_PSI] = {"psi", EVEN, mean_of, {MEAN_PSI}},
    [VISCOUS] = {"tau_viscous", ODD, mean_of, {VISCOUS}},
    [SUBGRID] = {"tau_subgrid", ODD, mean_of, {SUBGRID}},
};

int quantity_count(void) {
    enum { COUNT = sizeof QUANTITIES / sizeof QUANTITIES[0] };
    _Static_assert((int)COUNT <= (int)MAX_QUANTITIES, "raise MAX_QUANTITIES");
    return COUNT;
}

const Quantity *quantity_at(int index) {
    return &QUANTITIES[index];
}

/* ---- The rows of the profile ---- */

/* A row's place: its layer, counted from the wall, and the part of that layer below it. */
typedef struct {
    int layer;
    double part;
} Place;

/* In the wall element the rows crowd towards the wall. Every other layer has 2P equal intervals. */
static Place place_of(const Grid *g, int row) {
    if (row < WALL_ROWS) {
        const double reach = fmin(1, 1 / g->axis[Y].size[0]); /* one layer spans both halves */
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
    station_init(&profile->station[LOWER][row], pool, wall, distance,
                 point_in_element(g, Y, place.layer, xi));
    station_init(&profile->station[UPPER][row], pool, wall, 2 - distance,
                 point_in_element(g, Y, y->elements - 1 - place.layer, -xi));
}

static void profile_init(Profile *profile, Pool *pool, const Wall wall[SIDES]) {
    const Grid *g = wall[LOWER].grid;
    const int outer_layers = g->axis[Y].elements > 2 ? g->axis[Y].elements - 2 : 0;
    profile->grid = g;
    profile->nu = wall[LOWER].element.nu;
    profile->rows = WALL_ROWS + outer_layers * g->P;
    for (Side side = LOWER; side < SIDES; side++) {
        profile->station[side] = pool_take(pool, profile->rows, sizeof(Station));
        for (int quantity = 0; quantity < quantity_count(); quantity++)
            profile->sum[quantity][side] = pool_take(pool, profile->rows, sizeof(double));
    }
    profile->velocity = workspace_take(pool, 3 * g->stride);
    for (int row = 0; row < profile->rows; row++)
        place_row(profile, pool, wall, row);
}

/* ---- The samples of the profile ---- */

static Slice slice_at(Profile *profile, const Station *station, const Vector *u, const double *U,
                      const Elements *elements) {
    const Grid *g = profile->grid;
    Slice slice = {.grid = g, .u = workspace_mine(&profile->velocity)};
    double slope = profile_slope(g, U, &station->basis);
    if (station->wall) {
        slope += away_from(station->wall->side) * sheet_mean(g, station->bubble.slope[STREAMWISE]);
        slice.mean[MEAN_PSI] = station_mean_psi(station);
    }
    slice.mean[VISCOUS] = profile->nu * slope;
    slice.mean[SUBGRID] = mean_subgrid_stress(elements, &station->basis);
    station_velocity(station, g, u, slice.u);
    for (int c = X; c <= Z; c++) {
        slice.mean[MEAN_U + c] = plane_mean(g, plane_of(g, slice.u, c));
        plane_shift(g, plane_of(g, slice.u, c), profile->central ? -slice.mean[MEAN_U + c] : 0);
    }
    return slice;
}

/* Adds the flow u, with the plane means U[ny], as a sample that stands for the time `weight`. */
static void profile_sample(Profile *profile, const Vector *u, const double *U,
                           const Elements *elements, double weight) {
    for (Side side = LOWER; side < SIDES; side++)
        for (int row = 0; row < profile->rows; row++)
            station_refresh(&profile->station[side][row]);
    PARALLEL_2
    for (int side = LOWER; side < SIDES; side++)
        for (int row = 0; row < profile->rows; row++) {
            const Slice slice = slice_at(profile, &profile->station[side][row], u, U, elements);
            for (int q = 0; q < quantity_count(); q++)
                profile->sum[q][side][row] +=
                    weight * QUANTITIES[q].sample(&slice, QUANTITIES[q].c);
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

/* ---- After each step ---- */

enum { SAMPLE_EVERY = 10 }; /* steps: far shorter than the time over which a plane mean changes */

/* Under a pulsation every tenth step could have the same phase. So a period gets this many samples,
 * or one at every step. */
enum { SAMPLES_PER_PERIOD = 25 };

/* An unsteady forcing changes the plane means in time. That change is not turbulence, so the
 * moments are then taken about each sample's own plane means. */
void statistics_init(Statistics *statistics, Pool *pool, const Wall wall[SIDES],
                     const Case *setup) {
    statistics->start = setup->stats_start;
    statistics->longest_gap =
        setup->pulse == 0 ? HUGE_VAL : setup->pulse_period / SAMPLES_PER_PERIOD;
    statistics->profile.central = is_driven_unsteadily(setup);
    statistics->spectra.central = is_driven_unsteadily(setup);
    profile_init(&statistics->profile, pool, wall);
    spectra_init(&statistics->spectra, pool, wall);
}

static Record record_of(const Clock *clock, const Wall wall[SIDES], const MeanFlow *mean,
                        double rate) {
    const double lower = wall_stress(&wall[LOWER], STREAMWISE, mean->U);
    const double upper = wall_stress(&wall[UPPER], STREAMWISE, mean->U);
    const double lower_gradient = wall_viscous_stress(&wall[LOWER], STREAMWISE, mean->U);
    const double upper_gradient = wall_viscous_stress(&wall[UPPER], STREAMWISE, mean->U);
    const double lower_z = wall_stress(&wall[LOWER], SPANWISE, mean->W);
    const double upper_z = wall_stress(&wall[UPPER], SPANWISE, mean->W);
    const double felt = mean_flow_stress(mean, clock); /* by each wall, on average */
    const bool alike = wall[UPPER].speed == 0;
    return (Record){{
        [TIME] = clock->time,
        [DT] = clock->dt[0],
        [TAU_WALL] = alike ? (lower + upper) / 2 : lower,
        [TAU_FORCE] = alike ? felt : 2 * felt - upper,
        [BULK] = mean->bulk,
        [TAU_GRADIENT] = alike ? (lower_gradient + upper_gradient) / 2 : lower_gradient,
        [CFL] = rate * clock->dt[0],
        [CROSS_FLOW] = profile_mean(mean->grid, mean->cross_flow),
        [TAU_LOWER] = away_from(LOWER) * lower,
        [TAU_UPPER] = away_from(UPPER) * upper,
        [ENRICHED_LOWER] = wall[LOWER].enrichment.coverage,
        [ENRICHED_UPPER] = wall[UPPER].enrichment.coverage,
        [BULK_Z] = mean->bulk_z,
        [TAU_Z] = (lower_z + upper_z) / 2,
    }};
}

void statistics_record(Statistics *statistics, const Clock *clock, const Wall wall[SIDES],
                       const MeanFlow *mean, const Elements *elements, const Vector *u) {
    History *history = &statistics->history;
    history->record[history->steps++] = record_of(clock, wall, mean, elements->rate);
    if (!ends_after(clock->time, clock->dt[0], statistics->start))
        return;

    statistics->pending_time += clock->dt[0];
    const bool first_sample = statistics->profile.time[MEAN_U] == 0;
    const bool can_wait =
        !ends_after(statistics->pending_time + clock->dt[0], clock->dt[0], statistics->longest_gap);
    if (!first_sample && can_wait && clock->step % SAMPLE_EVERY != 0)
        return;
    profile_sample(&statistics->profile, u, mean->U, elements, statistics->pending_time);
    spectra_sample(&statistics->spectra, u, statistics->pending_time);
    statistics->pending_time = 0;
}
