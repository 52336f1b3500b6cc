/* The wall models. Each matches the law of the wall to the flow at the top of the wall element. */
#include "les/solver.h"

static const double *matching_plane(const Solver *s, int wall, int t) {
    return s->now.u[0][tangent(t)] + from_wall(&s->grid, wall, s->grid.P) * s->grid.stride;
}

/* Fits u_τ and a direction at every wall node: to the mean velocity since the last fit if there is
 * one, else to the present velocity. A failed fit gives NaN, which stops the run. */
static void fit_friction(Solver *s) {
    const Grid *g = &s->grid;
    const enwm_element *e = &s->enrichment.element;
    State *now = &s->now;
    PARALLEL for (int task = 0; task < 2 * g->nz; task++) {
        const int wall = task / g->nz, first = task % g->nz * g->pitch;
        for (int node = first; node < first + g->nx; node++) {
            double u[2];
            for (int t = 0; t < 2; t++) {
                u[t] = now->matching_time > 0 ? now->matching[wall][t][node] / now->matching_time
                                              : matching_plane(s, wall, t)[node];
                now->matching[wall][t][node] = 0;
            }
            const double speed = sqrt(u[0] * u[0] + u[1] * u[1]);
            enwm_fit fit = {.u_tau = NAN};
            enwm_fit_u_tau(&e->law, speed, e->h, e->nu, &fit);
            for (int t = 0; t < 2; t++)
                now->friction[wall][t][node] = speed == 0 ? 0 : fit.u_tau * u[t] / speed;
        }
    }
    now->matching_time = 0;
}

/* The L2 projection onto a new ψ keeps M Iu + M_b at every node off the wall: call this with +1
 * before ψ changes and with −1 after. All time levels move, so BDF sees no jump in ψ. */
static void project(Solver *s, double sign) {
    PARALLEL for (int j = 1; j < s->grid.ny - 1; j++) {
        for (int k = 0; k < 2 * LEVELS; k++) {
            double *plane = s->now.u[k / 2][tangent(k % 2)] + j * s->grid.stride;
            enrichment_add(s, s->enrichment.mass, sign, k % 2, j, plane);
        }
    }
}

/* The paper's model: a new ψ at wall_start and after every window, from that window's mean. */
static void refit_when_due(Solver *s) {
    const Case *set = &s->set;
    State *now = &s->now;
    const double due = set->wall_start + now->fits * set->wall_window;
    if (now->time > due - set->wall_window && now->step > 0) {
        now->matching_time += now->dt[0];
        for (int wall = 0; wall < 2; wall++)
            for (int t = 0; t < 2; t++)
                plane_add(&s->grid, now->matching[wall][t], now->dt[0], matching_plane(s, wall, t));
    }
    if (!has_reached(now, due)) return;
    project(s, 1);
    fit_friction(s);
    now->fits++;
    enrichment_tabulate(s);
    project(s, -1);
    for (int wall = 0; wall < 2; wall++) {
        now->bubble[0][wall] = 0;
        for (int j = 0; j <= s->grid.P; j++)
            now->bubble[0][wall] +=
                s->grid.axis[Y].mass[j] * enrichment_mean(s, wall, s->enrichment.mass + j);
    }
    measure_planes(s);
}

/* The shear-stress model: at every step, the stress u_τ² along the present velocity. */
static void fit_stress(Solver *s) {
    if (s->now.fits == 0) return;
    fit_friction(s);
    PARALLEL for (int task = 0; task < 4; task++) {
        double *const *friction = s->now.friction[task / 2];
        double *term = enrichment_plane(s, task / 2, task % 2, s->enrichment.viscous);
        for (int i = 0; i < s->grid.area; i++) {
            const double u_tau =
                sqrt(friction[0][i] * friction[0][i] + friction[1][i] * friction[1][i]);
            term[i] = u_tau * friction[task % 2][i] / s->grid.axis[Y].mass[0];
        }
    }
}

/* The balanced model. The mean flow in a wall element is the law, with the u_τ that leaves the
 * element the momentum it would have if the wall had taken u_τ² and not `stress`:
 *     γ (Σ m_j ψ_j + ∫b) + u_τ² = γ Σ m_j U_j − Σ_k (β_k/Δt) ∫b^{n−k} + stress.
 * The left side is convex and rises with u_τ, so Newton's method converges from any start. */
static void balance_wall(Solver *s, int wall, double *U, double stress) {
    const Grid *g = &s->grid;
    const enwm_element *e = &s->enrichment.element;
    const double *mass = g->axis[Y].mass, gamma = s->beta[0], overhang = mass[g->P] - e->mass[g->P];
    double target = stress, slope = 0;
    for (int j = 0; j <= g->P; j++) target += gamma * mass[j] * U[from_wall(g, wall, j)];
    for (int k = 1; k <= LEVELS; k++) target -= s->beta[k] * s->now.bubble[k][wall];

    double u_tau = s->now.friction[wall][WALL_X][0];
    if (!(u_tau > 0)) u_tau = e->nu / e->h;
    for (int iteration = 1;; iteration++) {
        s->now.bubble[0][wall] = enrichment_bubble(s, u_tau);
        double momentum = s->now.bubble[0][wall], top = 0;
        for (int j = 0; j <= g->P; j++) {
            top = U[from_wall(g, wall, j)] = enwm_psi(e, u_tau, e->node[j], &slope);
            momentum += mass[j] * top;
        }
        /* d(momentum)/du_τ: by similarity, that of ∫ψ dy is h ψ(h) / u_τ. */
        const double rise = (e->h * top + overhang * (top + e->h * slope)) / u_tau;
        const double change =
            (gamma * momentum + u_tau * u_tau - target) / (gamma * rise + 2 * u_tau);
        if (!(fabs(change) > 4e-15 * u_tau) || iteration == ENWM_MAX_ITERATIONS) break;
        u_tau = fmax(u_tau - change, u_tau / 2);
    }
    plane_fill(g, s->now.friction[wall][WALL_X], u_tau);
}

const WallModel *wall_model(int index) {
    static const WallModel models[] = {
        [ENWM] = {"enwm", .enriched = true, .layers = 2, .prepare = refit_when_due},
        [POLY] = {"poly", .layers = 1},
        [SSWM] = {"sswm", .slips = true, .layers = 2, .prepare = fit_stress},
        [BALANCED] = {"balanced", .enriched = true, .layers = 3, .correct = balance_wall},
    };
    return index >= 0 && index <= BALANCED ? &models[index] : NULL;
}

void prepare_wall(Solver *s) {
    if (s->set.model != ENWM && has_reached(&s->now, s->set.wall_start)) s->now.fits = 1;
    if (s->model->prepare) s->model->prepare(s);
}
