/* What a case will do, estimated before it runs. The estimates choose the viscosity, the first
 * field and some defaults. No wall model uses them. */
#include "les/case.h"

/* The x in [low, high] at which a rising function reaches the target. */
static double bisect(double (*rising)(double x, const void *data), const void *data, double target,
                     double low, double high) {
    for (int pass = 0; pass < 200; pass++) {
        const double middle = (low + high) / 2;
        if (rising(middle, data) < target)
            low = middle;
        else
            high = middle;
    }
    return high;
}

/* ---- The viscosity that gives a Reynolds number ---- */

/* Lee and Moser's DNS. Their case 550 reached 543, so it stands here under both names. */
static const struct {
    double re_tau, nu;
} DNS[] = {{180, 3.5e-4}, {543, 1e-4}, {550, 1e-4}, {1000, 5e-5}, {2000, 2.3e-5}, {5200, 8e-6}};
enum { LAST_DNS = sizeof DNS / sizeof DNS[0] - 1 };

/* Between the DNS, ν is a power of Re_τ. Above them the logarithmic law gives the bulk velocity.
 * Below them Re_τ = 0.09 (2/ν)^0.88, or the laminar Re_τ² = 3/ν where that is larger. */
double viscosity_of(double re_tau) {
    if (re_tau > DNS[LAST_DNS].re_tau)
        return 1 / (re_tau * (2.54 * log(re_tau) + 2.41));
    if (re_tau < DNS[0].re_tau)
        return fmax(2 * pow(0.09 / re_tau, 1 / 0.88), 3 / (re_tau * re_tau));
    int k = 0;
    while (DNS[k].re_tau < re_tau)
        k++;
    if (DNS[k].re_tau == re_tau)
        return DNS[k].nu;
    const double power = log(DNS[k].nu / DNS[k - 1].nu) / log(DNS[k].re_tau / DNS[k - 1].re_tau);
    return DNS[k].nu * pow(re_tau / DNS[k].re_tau, power);
}

static double inverse_viscosity(double re_tau, const void *unused) {
    (void)unused;
    return 1 / viscosity_of(re_tau);
}

double re_tau_of(double nu) {
    return bisect(inverse_viscosity, NULL, 1 / nu, LEAST_RE_TAU, MOST_RE_TAU);
}

/* ---- The friction, and the flow that a force drives ---- */

double constant_force(const Case *setup) {
    const double u_tau = setup->re_tau * setup->nu;
    return isnan(setup->force) ? u_tau * u_tau : setup->force;
}

/* The mean over 0 < y < 1 of Luchini's law, with its term y of the pressure gradient, is
 * u⁺(1/e) + ½. That is the plain law at y = exp(κ/2 − 1). */
double expected_stress(const Case *setup, double bulk) {
    static const enwm_law LUCHINI = {"luchini", enwm_luchini};
    const enwm_general_law law = {.plain = &LUCHINI, .roughness = setup->wall.roughness};
    enwm_fit fit = {.u_tau = NAN};
    enwm_general_fit(&law, fabs(bulk), 0.447, setup->nu, &fit);
    const double laminar = 3 * setup->nu * fabs(bulk);
    return copysign(fmax(fit.u_tau * fit.u_tau, laminar), bulk);
}

/* The force that holds a bulk velocity against both walls. */
static double force_for(double bulk, const void *data) {
    const Case *setup = data;
    const double past_upper_wall = bulk - setup->wall.upper_speed;
    return (expected_stress(setup, bulk) + expected_stress(setup, past_upper_wall)) / 2;
}

/* Under a force f the laminar flow is f y (2 − y) / 2ν + W y/2, and no turbulent flow is faster. */
double expected_bulk(const Case *setup) {
    const double force = constant_force(setup);
    const double W = setup->wall.upper_speed;
    const double laminar = force / (3 * setup->nu) + W / 2;
    if (setup->forcing == FLOW_RATE)
        return 1;
    if (setup->init == LAMINAR)
        return laminar;
    if (force == 0 && W == 0)
        return 1; /* nothing drives this turbulence, so it is left to decay */
    return bisect(force_for, setup, force, fmin(W / 2, laminar), fmax(W / 2, laminar));
}

/* ---- The range of meshes ---- */

/* The bounds are those of validation/sweep.sh, whose elements are twice as long as wide. Too low a
 * wall element loses friction, and too flat a one gains it. */
const char *mesh_fault(const Case *setup) {
    const Mesh *mesh = &setup->mesh;
    if (wall_model(setup->wall.model)->kind != BALANCED_PSI || setup->init == LAMINAR)
        return NULL;
    const double h = wall_element_height(mesh);
    const double h_plus = h * sqrt(fabs(expected_stress(setup, expected_bulk(setup)))) / setup->nu;
    const double length = fmax(mesh->lx / mesh->elements[X], 2 * mesh->lz / mesh->elements[Z]);
    if (mesh->stretch > 1)
        return "Keep --stretch at 1 or less.";
    if (h_plus < (mesh->order == 2 ? 100 : 30))
        return "The wall element should be 30 wall units high, or 100 at order 2: give --elements fewer in y.";
    if (length > 13 * h)
        return "The wall elements are too flat: give --elements more in x and z, or fewer in y.";
    if (length / mesh->order > 0.45)
        return "The nodes are too far apart: give --elements more in x and z.";
    if (mesh->order > 8 || mesh->elements[Y] < 4 || mesh->elements[Y] > 24)
        return "Keep --order at 8 or less, with 4 to 24 --elements in y.";
    return NULL;
}
