/* The law of the wall with a user's constants. enwm.h gives the formulas. */
#include "sem1d/commands.h"

static const double LIBRARY_KAPPA = 0.41, LIBRARY_C = 7.8, LIBRARY_B = 5.17;

/* An enwm_law takes no data, so its constants stand here. They are NaN for a law that has none. */
static enwm_law law;
static double kappa, constant;

static double reichardt(double y_plus, double *slope) {
    const double rise = -expm1(-y_plus / 11), decay = exp(-y_plus / 3);
    *slope = 1 / (1 + kappa * y_plus) + constant / 11 * (1 - rise - (1 - y_plus / 3) * decay);
    return log1p(kappa * y_plus) / kappa + constant * (rise - y_plus / 11 * decay);
}

/* Spalding's y⁺(u⁺) is convex, so Newton's method inverts it from any start. */
static double spalding(double y_plus, double *slope) {
    const double E = exp(-kappa * constant);
    double u_plus = fmin(y_plus, log1p(y_plus) / kappa + constant); /* the lower asymptote */
    for (int step = 0; step < ENWM_MAX_ITERATIONS; step++) {
        const double a = kappa * u_plus;
        const double tail = expm1(a) - a - a * a / 2;
        *slope = 1 / (1 + kappa * E * tail);
        const double change = (u_plus + E * (tail - a * a * a / 6) - y_plus) * *slope;
        u_plus -= change;
        if (fabs(change) <= 1e-14 * u_plus)
            break;
    }
    return u_plus;
}

const enwm_law *choose_law(int number, double users_kappa, double users_constant) {
    law = *enwm_law_at(number);
    kappa = constant = NAN;
    const bool is_spalding = law.u_plus == enwm_spalding;
    if (is_spalding || law.u_plus == enwm_reichardt) {
        const double library_constant = is_spalding ? LIBRARY_B : LIBRARY_C;
        kappa = isnan(users_kappa) ? LIBRARY_KAPPA : users_kappa;
        constant = isnan(users_constant) ? library_constant : users_constant;
        if (kappa != LIBRARY_KAPPA || constant != library_constant)
            law.u_plus = is_spalding ? spalding : reichardt;
    } else if (!isnan(users_kappa) || !isnan(users_constant)) {
        misuse("the law '%s' has fixed constants: drop --kappa and --constant, or choose "
               "--law reichardt or spalding",
               law.name);
    }
    const char *fault = enwm_law_fault(&law);
    if (fault)
        fail("the law '%s' %s: mend it in enwm.c, or choose another --law", law.name, fault);
    return &law;
}

void print_heading(const char *columns) {
    if (isnan(kappa))
        printf("# law %s, with the constants that enwm.h gives\n", law.name);
    else
        printf("# law %s, kappa %.15g, constant %.15g\n", law.name, kappa, constant);
    printf("# %s\n", columns);
}
