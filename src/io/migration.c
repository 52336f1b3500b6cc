#include "io/migration.h"

/* Its columns had no names, and stood in these orders. */
static const int PROFILE_ORDER[] = {MEAN_U, MEAN_V, MEAN_W,   UU,      VV,
                                    WW,     UV,     MEAN_PSI, VISCOUS, SUBGRID};
static const Recorded HISTORY_ORDER[] = {TIME, DT,           TAU_WALL, TAU_FORCE,
                                         BULK, TAU_GRADIENT, CFL,      CROSS_FLOW};
enum {
    PROFILE_COLUMNS = sizeof PROFILE_ORDER / sizeof PROFILE_ORDER[0],
    HISTORY_COLUMNS = sizeof HISTORY_ORDER / sizeof HISTORY_ORDER[0],
};

/* Both walls shared their counters, and a uniform friction filled a whole plane. */
static void read_wall(Archive *archive, Wall *wall) {
    const Grid *g = wall->grid;
    double bubble[1 + LEVELS][SIDES]; /* the present value, then the earlier ones */
    move_count(archive, "fits", &wall->fits);
    wall->started = wall->fits > 0;
    move_doubles(archive, "matching_time", &wall->matching.time, 1);
    move_heading(archive, "bubble", sizeof bubble);
    move_bytes(archive, bubble, sizeof bubble);
    for (int level = 0; level < LEVELS; level++)
        wall->bubble_momentum[level] = bubble[1 + level][wall->side];

    if (wall->model->enriched && !wall->model->psi_varies) {
        const size_t plane = (size_t)(g->nx * g->nz) * sizeof(double);
        move_heading(archive, format("friction.%d.x", wall->side).text, plane);
        move_bytes(archive, wall->enrichment.friction[STREAMWISE].value, sizeof(double));
    }
}

/* It held the mean of both halves, which each half now takes. */
static void read_profile(Archive *archive, Profile *profile) {
    double time;
    double sums[PROFILE_COLUMNS];
    move_doubles(archive, "profile_time", &time, 1);
    move_heading(archive, "profile", (size_t)profile->rows * sizeof sums);
    for (int row = 0; row < profile->rows; row++) {
        move_bytes(archive, sums, sizeof sums);
        for (int column = 0; column < PROFILE_COLUMNS; column++) {
            const int quantity = PROFILE_ORDER[column];
            profile->sum[quantity][LOWER][row] = sums[column];
            profile->sum[quantity][UPPER][row] = quantity_at(quantity)->parity * sums[column];
            profile->time[quantity] = time;
        }
    }
}

static void read_history(Archive *archive, History *history) {
    double values[HISTORY_COLUMNS];
    move_heading(archive, "history", (size_t)history->steps * sizeof values);
    for (int step = 0; step < history->steps; step++) {
        move_bytes(archive, values, sizeof values);
        for (int column = 0; column < HISTORY_COLUMNS; column++)
            history->record[step].of[HISTORY_ORDER[column]] = values[column];
    }
}

void read_rest_of_version_1(Archive *archive, Solver *s) {
    double bulk[1 + LEVELS]; /* the present value, then the earlier ones */
    move_doubles(archive, "bulk", bulk, 1 + LEVELS);
    for (int level = 0; level < LEVELS; level++)
        s->mean.earlier_bulk[level] = bulk[1 + level];
    for (Side side = LOWER; side < SIDES; side++)
        read_wall(archive, &s->wall[side]);
    read_profile(archive, &s->statistics.profile);
    read_history(archive, &s->statistics.history);
}
