/* One wall of the channel, and the seam between it and a wall model. The solver has two.
 *
 * The step knows no model by name. It asks the functions below for the wall's terms, and they call
 * the model where it has something to say. */
#pragma once

#include "sem/grid.h"
#include "wall/enrichment.h"
#include "wall/matching.h"

typedef struct {
    int model; /* for wall_model() */
    int law;   /* for enwm_law_at() */
    enwm_rule quadrature;
    enwm_projection projection;
    double start;       /* the time at which the model starts */
    double sensor;      /* the threshold of wall/sensor.h */
    double upper_speed; /* of the upper wall along x. The lower one is at rest */
    double window;      /* the time between fits, for a model that fits a mean */
} WallSettings;

typedef struct Wall Wall;

typedef struct {
    const char *name;
    int least_layers;

    /* Flags that it prefers to the program's defaults, and further ones for a wall that slides.
     * Each list is optional, and ends with NULL. */
    const char *const *defaults;
    const char *const *sliding_defaults;

    bool enriched;           /* ψ is part of the velocity */
    bool psi_varies;         /* ψ differs from one wall node to the next */
    bool slips;              /* the wall takes a stress, in place of the no-slip condition */
    bool conserves_momentum; /* it needs a step in which only the walls and the force change that */

    /* Optional. Looks at the flow before every step, also before the model has started. */
    void (*prepare)(Wall *wall, const Clock *clock, const Vector *u);

    /* Optional. Follows `prepare` of both walls. Returns whether it has changed the velocity. */
    bool (*refit)(Wall *wall, const Clock *clock, Vector *const velocity[LEVELS]);

    /* Optional. Corrects the new plane means U[ny] of the streamwise velocity, given the stress
     * that the wall took in solving for them. Returns the stress that the wall takes in
     * the end. It may be called repeatedly in one step. */
    double (*correct)(Wall *wall, const Clock *clock, double reaction, double *U);
} WallModel;

struct Wall {
    const Grid *grid;
    Side side;
    double speed; /* along x. Its ψ and its friction are those of the flow relative to it */
    WallSettings settings;
    const WallModel *model;
    bool started;          /* the model has started: until then the wall is plain no-slip */
    Enrichment enrichment; /* zero without ψ */

    /* Running means of the stress that this wall takes from the flow, and of the driving force. */
    double mean_stress;
    double mean_force;

    /* What models keep from step to step. Each uses some of it. */
    Matching matching;
    Sheet fitted[TANGENTS];         /* the friction that the latest fit found there */
    bool resolved;                  /* the sensor has turned off the whole wall's ψ */
    int fits;                       /* of ψ to the matching points, so far */
    Sheet stress[TANGENTS];         /* that a slipping wall takes from the flow */
    double bubble_momentum[LEVELS]; /* enrichment.momentum at the levels before this step */
};

void wall_init(Wall *wall, Pool *pool, const Grid *g, Side side, const WallModel *model,
               const WallSettings *settings, double nu);

/* Before a step: starts the model when its time has come, and lets both walls prepare and refit.
 * Returns whether that has changed the velocity. */
bool walls_prepare(Wall wall[SIDES], const Clock *clock, Vector *const velocity[LEVELS]);

/* After a step: counts its stress and its force into the running means. */
void wall_remember(Wall *wall, const Clock *clock, double stress, double force);

/* The wall that a layer of elements touches, or NULL. */
static inline const Wall *wall_of_layer(const Wall wall[SIDES], int layer) {
    const int last = wall[LOWER].grid->axis[Y].elements - 1;
    return layer == 0 ? &wall[LOWER] : layer == last ? &wall[UPPER] : NULL;
}

static inline bool wall_is_enriched(const Wall *wall) {
    return wall->started && wall->model->enriched;
}

static inline bool wall_slips(const Wall *wall) {
    return wall->started && wall->model->slips;
}

/* The wall's terms in the equation of one tangential component, at plane j of the grid. They add
 * nothing outside the wall element. */
void wall_add_mass_term(const Wall *wall, Tangent t, int j, double scale, Plane *plane);
void wall_subtract_viscous_term(const Wall *wall, Tangent t, int j, Plane *plane);

/* The rate at which a slipping wall's stress, which is explicit, acts back on its matching points.
 * It limits the step only in a very viscous flow. 0 for other walls. */
double wall_rate(const Wall *wall);

/* ν ∂U/∂y at the wall, for the plane means U[ny] and ψ, with y pointing away from the wall. */
double wall_viscous_stress(const Wall *wall, const double *U);

/* That, or the mean stress that a slipping wall applies. */
double wall_stress(const Wall *wall, const double *U);
