#include "les/station.h"

void station_init(Station *station, Pool *pool, const Wall wall[SIDES], double y, Point basis) {
    const Grid *g = wall[LOWER].grid;
    *station = (Station){.y = y, .basis = basis};
    if (!wall[LOWER].model->enriched)
        return;
    if (basis.element == 0)
        station->wall = &wall[LOWER];
    else if (basis.element == g->axis[Y].elements - 1)
        station->wall = &wall[UPPER];
    else
        return;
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

void station_velocity(const Station *station, const Grid *g, const Vector *nodal, Plane *u[3]) {
    for (int c = X; c <= Z; c++)
        field_value_at(g, field_of(g, nodal, c), &station->basis, u[c]);
    if (station->wall)
        for (Tangent t = 0; t < TANGENTS; t++)
            sheet_add(g, u[axis_of(t)], 1, station->bubble.value[t]);
}

/* ψ = Iψ + b */
double station_mean_psi(const Station *station) {
    const Wall *wall = station->wall;
    if (!wall)
        return 0;
    const Grid *g = wall->grid;
    double psi = sheet_mean(g, station->bubble.value[STREAMWISE]);
    for (int a = 0; a <= g->P; a++) {
        const int row = from_wall(g, wall->side, station->basis.element * g->P + a);
        psi += station->basis.value[a] * sheet_mean(g, wall->enrichment.psi[row][STREAMWISE]);
    }
    return psi;
}

double station_mean_bubble_slope(const Station *station) {
    const Wall *wall = station->wall;
    if (!wall)
        return 0;
    return away_from(wall->side) * sheet_mean(wall->grid, station->bubble.slope[STREAMWISE]);
}
