/* One wall of the channel, and the seam between it and a wall model. The solver has two walls.
 *
 * A model is one file: what it remembers, which we call its state, and a few functions of that
 * state. The step knows no model by name. docs/recipes.md writes a new one. */
#pragma once

#include "wall/enrichment.h"

typedef struct {
    int model; /* for wall_model() */
    int law;   /* for enwm_law_at() */
    enwm_rule quadrature;
    enwm_projection projection;
    double start;       /* the time at which the model starts */
    double sensor;      /* the threshold of sensor_wants_psi() */
    double upper_speed; /* of the upper wall along x. The lower one is at rest */
    double roughness;   /* the sand-grain height k_s of both walls */
    double window;      /* the time between fits, for a model that fits a mean */
} WallSettings;

/* A vector along the wall, at each node of the wall. */
typedef struct {
    Plane *along[TANGENTS];
} Planes;

static inline Planes planes_take(const Grid *g, Pool *pool) {
    return (Planes){{plane_take(g, pool), plane_take(g, pool)}};
}

static inline Tangential planes_at(Planes planes, int node) {
    return (Tangential){{planes.along[STREAMWISE][node], planes.along[SPANWISE][node]}};
}

static inline void planes_set(Planes planes, int node, Tangential vector) {
    for (Tangent t = 0; t < TANGENTS; t++)
        planes.along[t][node] = vector.along[t];
}

static inline double length_of(Tangential v) {
    return sqrt(v.along[STREAMWISE] * v.along[STREAMWISE] + v.along[SPANWISE] * v.along[SPANWISE]);
}

static inline Tangential scaled(double factor, Tangential v) {
    return (Tangential){{factor * v.along[STREAMWISE], factor * v.along[SPANWISE]}};
}

/* ---- What a model declares ---- */

/* What a wall would do in this step under a trial force. */
typedef struct {
    Tangential unknown; /* that the model has solved for, such as u_τ */
    Tangential stress;  /* τ, which the wall takes */
    Psi at_node[MAX_N]; /* ψ(y_j) */
    Tangential bubble;  /* ∫ b dy, which momentum.c adds */
} WallTrial;

/* What a model does to the wall. Code outside this folder asks for the kind, and never for one of
 * the model's functions. */
typedef enum {
    PLAIN_WALL,    /* nothing: the wall is no-slip */
    SLIPPING_WALL, /* the wall slips, and takes the model's stress from the flow */
    FITTED_PSI,    /* ψ is fitted to the flow, and the velocity is projected onto each new ψ */
    BALANCED_PSI /* ψ is the mean flow of the wall element, and solves the equation of momentum.c */
} ModelKind;

typedef struct {
    const char *name;
    ModelKind kind;
    bool takes_roughness; /* the wall's stress includes the form drag of a rough law */

    /* Flags that it prefers to the program's defaults, and further ones for a wall that slides.
     * Each list is optional, and ends with NULL. */
    const char *const *defaults;
    const char *const *sliding_defaults;

    /* All that it remembers: a struct State without pointers, and this many Planes. Each wall gets
     * them as zeros, and the checkpoint saves them as they are. New members go at the end, where an
     * older checkpoint leaves them zero. */
    size_t state_size;
    int planes;

    /* Brings the state up to date before every step, also before the model has started. Returns
     * whether ψ has changed: the velocity is then projected onto a FITTED_PSI. */
    bool (*prepare)(Wall *wall, const Clock *clock, const Vector *u);

    /* Of both kinds with ψ. A FITTED_PSI may differ from node to node if the model has Planes. */
    PsiOnLine *psi;

    /* Of a SLIPPING_WALL: the stress that it takes from the flow at a node. */
    Tangential (*stress)(const Wall *wall, int node);

    /* Of a BALANCED_PSI. `balance` solves the equation of momentum.c for that supply and driving
     * force. A step may try several forces: `trial` comes in as the step's previous trial, or as
     * zeros. `commit` then sets the state from the last trial's unknown. */
    void (*balance)(const Wall *wall, const Clock *clock, Tangential supply, Tangential force,
                    WallTrial *trial);
    void (*commit)(Wall *wall, const Clock *clock, Tangential force, Tangential unknown);
    bool spanwise; /* the balance covers the spanwise flow too */

    /* Optional: looks at the first field of a run that starts from another. */
    void (*start_from)(Wall *wall, const Vector *u);
} WallModel;

/* The models by number, from 0. NULL past the last one. */
const WallModel *wall_model(int index);
extern const WallModel PAPER_MODEL, SSWM_MODEL, BALANCED_MODEL, UNSTEADY_MODEL;
extern const char *const BALANCED_DEFAULTS[], *const BALANCED_SLIDING_DEFAULTS[];

static inline bool model_has_psi(const WallModel *model) {
    return model->kind == FITTED_PSI || model->kind == BALANCED_PSI;
}

/* Whether ψ may differ from node to node. */
static inline bool psi_varies(const WallModel *model) {
    return model_has_psi(model) && model->planes > 0;
}

static inline bool model_balances(const WallModel *model, Tangent t) {
    return model->kind == BALANCED_PSI && (t == STREAMWISE || model->spanwise);
}

/* The fewest elements in y. Each modelled wall needs its own, and two balanced wall elements must
 * not share a node. */
static inline int model_least_layers(const WallModel *model) {
    return model->kind == PLAIN_WALL ? 1 : model->kind == BALANCED_PSI ? 3 : 2;
}

/* What is wrong with a model's declaration and how to mend it, or NULL. */
const char *wall_model_fault(const WallModel *model);

/* ---- The wall: wall.c ---- */

/* What momentum.c remembers of a wall. */
typedef struct {
    bool resolved;                   /* the sensor has the whole wall's ψ off */
    double bubble[TANGENTS][LEVELS]; /* ∫ b dy at the earlier levels */

    /* Running means in time: */
    double mean_stress;   /* of the streamwise stress that this wall takes */
    double mean_force;    /* of the driving force that this stress balances */
    double mean_friction; /* of |τ| under an unsteady forcing; under a steady one, |mean_stress| */
} BalanceState;

struct Wall {
    const Grid *grid;
    Side side;
    double speed; /* along x. Its ψ and its friction are those of the flow relative to it */
    WallSettings settings;
    enwm_general_law law;
    enwm_element element; /* ν, and the height h of the wall element */
    const WallModel *model;
    void *state;    /* the model's State, */
    Planes *planes; /* and its [model->planes] */
    BalanceState balance;
    bool started; /* until the model starts, the wall is plain no-slip */

    /* What follows from the state. */
    Enrichment enrichment; /* zero without ψ */
    Planes stress;         /* that a slipping wall takes from the flow */
    Tangential taken;      /* the stress of the latest balance of momentum */
};

void wall_init(Wall *wall, Pool *pool, const Grid *g, Side side, const WallModel *model,
               const WallSettings *settings, double nu);

/* Computes `enrichment` and `stress` from the model's state. */
void wall_refresh(Wall *wall);

/* Shows the model the first field of a run that starts from another. */
void wall_start_from(Wall *wall, const Vector *u);

/* Before a step: starts the model when its time has come, lets it prepare at both walls, and
 * projects the velocity onto a new ψ. Returns whether that has changed the velocity. */
bool walls_prepare(Wall wall[SIDES], const Clock *clock, Vector *const velocity[LEVELS]);

/* The wall that a layer of elements touches, or NULL. */
static inline const Wall *wall_of_layer(const Wall wall[SIDES], int layer) {
    const int last = wall[LOWER].grid->axis[Y].elements - 1;
    return layer == 0 ? &wall[LOWER] : layer == last ? &wall[UPPER] : NULL;
}

static inline bool wall_is_enriched(const Wall *wall) {
    return wall->started && model_has_psi(wall->model);
}

static inline bool wall_slips(const Wall *wall) {
    return wall->started && wall->model->kind == SLIPPING_WALL;
}

static inline bool wall_is_balanced(const Wall *wall) {
    return wall->started && wall->model->kind == BALANCED_PSI;
}

/* The wall's terms in the equation of one tangential component, at plane j of the grid. They add
 * nothing outside the wall element. */
void wall_add_mass_term(const Wall *wall, Tangent t, int j, double scale, Plane *plane);
void wall_subtract_viscous_term(const Wall *wall, Tangent t, int j, Plane *plane);

/* ν/h², the rate of diffusion across the wall element, for a slipping wall, and else 0. That wall's
 * stress is explicit in time, so this rate limits the step in a very viscous flow. */
double wall_rate(const Wall *wall);

/* ν ∂U/∂y at the wall along a tangent, for the plane means U[ny] of that component and ψ, with y
 * pointing away from the wall. */
double wall_viscous_stress(const Wall *wall, Tangent t, const double *U);

/* The wall's whole stress: the viscous stress plus the form drag of a rough wall, or the mean
 * stress that a slipping wall applies. */
double wall_stress(const Wall *wall, Tangent t, const double *U);

/* ---- The law of the wall, for models to use: matching.c ---- */

/* Component c of u at the matching points, which lie on top of the wall element. */
const Plane *matching_plane(const Wall *wall, const Vector *u, int c);

/* The velocity relative to the wall at a node's matching point, and its mean over the wall. */
Tangential matching_velocity(const Wall *wall, const Vector *u, int node);
Tangential matching_plane_mean(const Wall *wall, const Vector *u);

/* Solves eq. (51) for such a velocity. Returns the friction: u_τ times the velocity's direction. A
 * fit that fails gives NaN, which stops the run. */
Tangential fit_friction(const Wall *wall, Tangential velocity);

/* The law with that friction, eq. (52), plus the term r y u_τ of a pressure gradient. */
Psi law_of_the_wall(const Wall *wall, Tangential friction, double r, double y);

/* The sensor that the paper's conclusions ask for. It turns ψ off where the polynomial can resolve
 * the wall alone, as it can near separation, where no law of the wall holds. */
bool sensor_wants_psi(const Wall *wall, double u_tau, bool is_on);

/* ---- The momentum of the wall element: momentum.c ---- */

/* Before a step of a balanced model: makes ∫ b dy one level older, and asks the sensor. While the
 * sensor has ψ off, the model's state is zero. */
void momentum_prepare(Wall wall[SIDES], const Clock *clock, const Vector *u);

/* r = −(dp/dx)/τ, from the running means. At a half-height of 1 the total stress falls as 1 − r y:
 * r is 1 in a channel and 0 in Couette flow. It is 0 for a model that is not balanced. */
double stress_gradient(const Wall *wall);

/* The r for law_of_the_wall(): stress_gradient() if the law has the term r y, and else 0. */
double gradient_term(const Wall *wall);

/* The overhang: the part of the top node's assembled mass m_P that the next element contributes.
 * With B = ∫ b dy, Σ m_j ψ(y_j) + B = ∫ ψ dy + overhang · ψ(h). */
double overhang(const Wall *wall);

/* The wall element's momentum, Σ m_j U_j + B, for the velocity u. */
Tangential wall_momentum(const Wall *wall, const Vector *u);

/* Fills the trial for one force, without changing the wall. U[tangent][ny] are the plane means
 * under that force, and `reaction` is the stress that the no-slip condition took from them. A
 * balanced wall sets U to its ψ in the wall element. */
void momentum_try(const Wall *wall, const Clock *clock, Tangential force, Tangential reaction,
                  double *const U[TANGENTS], WallTrial *trial);

/* Adopts the last trial of a step, which had that force. */
void momentum_conclude(Wall wall[SIDES], const Clock *clock, const WallTrial trial[SIDES],
                       Tangential force, bool driven_unsteadily);
