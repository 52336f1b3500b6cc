#include "reference/flow.h"

#include "util/table.h"

#include <ctype.h>

ChannelFlow flow_unknown(void) {
    return (ChannelFlow){NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
}

void flow_hold_force(ChannelFlow *flow, double force) {
    const double u_tau = flow->re_tau * flow->nu;
    flow->force = isnan(force) ? u_tau * u_tau : force;
    flow->bulk = NAN;
}

/* ---- In a table's header ---- */

/* "1/180" and "543,5" are no numbers. */
double stated_in(const char *header, const char *key) {
    double stated = NAN, value;
    for (const char *at = strstr(header, key); at; at = strstr(at + 1, key)) {
        const char *gap = at + strlen(key), *number = gap + strspn(gap, "=: \t,;\"");
        const char *end = number + strcspn(number, ") \t,;\"\n");
        const bool in_word =
            at > header && (isalnum((unsigned char)at[-1]) || strchr("_/", at[-1]));
        const bool decimal_comma = *end == ',' && isdigit((unsigned char)end[1]);
        parse_number(format("%.*s", (int)(end - number), number).text, &value);
        if (!in_word && number > gap && !decimal_comma && isfinite(value))
            stated = value;
    }
    return stated;
}

static const struct {
    const char *key;
    size_t offset;
} STATED[] = {
    {"wall_speed", offsetof(ChannelFlow, wall_speed)},
    {"roughness", offsetof(ChannelFlow, roughness)},
    {"force", offsetof(ChannelFlow, force)},
    {"bulk_velocity", offsetof(ChannelFlow, bulk)},
    {"pulse", offsetof(ChannelFlow, pulse)},
    {"pulse_period", offsetof(ChannelFlow, pulse_period)},
    {"span_force", offsetof(ChannelFlow, span_force)},
};
enum { STATED_COUNT = sizeof STATED / sizeof *STATED };

Text flow_comment(const ChannelFlow *flow) {
    Text lines = {""};
    for (int k = 0; k < STATED_COUNT; k++) {
        const double *value = (const void *)((const char *)flow + STATED[k].offset);
        if (isfinite(*value))
            lines = format("%s# %s = %.15g\n", lines.text, STATED[k].key, *value);
    }
    return lines;
}

void flow_read(ChannelFlow *flow, const char *header) {
    for (int k = 0; k < STATED_COUNT; k++) {
        double *value = (void *)((char *)flow + STATED[k].offset);
        if (!isnan(stated_in(header, STATED[k].key)))
            *value = stated_in(header, STATED[k].key);
    }
}

/* ---- Differences ---- */

/* The force that is held, or else the one that the two walls' friction balances. */
static double mean_force(const ChannelFlow *flow) {
    const double tau_lower = flow->u_tau * fabs(flow->u_tau);
    return isnan(flow->force) ? (tau_lower - flow->tau_upper) / 2 : flow->force;
}

/* Adds a clause to the list if a and b are both known, and differ by more than `margin` and by more
 * than that `share` of the larger one. */
static void compare(Text *list, const char *name, double a, double b, double share, double margin) {
    if (fabs(a - b) > fmax(share * fmax(fabs(a), fabs(b)), margin))
        *list = joined(*list, "; ", format("%s is %.4g against %.4g", name, a, b).text);
}

/* Compares the forces if either flow holds its force, and else the bulk velocities: two models of
 * one flow rate may need different forces. The force goes as u_τ², so its tolerance is twice that
 * of Re_τ. It is relative to the larger of the force and u_τ², since Couette flow has no force. */
static void compare_drive(Text *list, const ChannelFlow *a, const ChannelFlow *b) {
    const double force_a = mean_force(a), force_b = mean_force(b);
    const double share = 2 * REYNOLDS_TOLERANCE;
    const double friction = fmax(a->u_tau * a->u_tau, b->u_tau * b->u_tau);
    const bool holds_force = !isnan(a->force) || !isnan(b->force);
    if (holds_force && !isnan(force_a) && !isnan(force_b))
        compare(list, "the force", force_a, force_b, share, share * friction);
    else
        compare(list, "the bulk velocity", a->bulk, b->bulk, 0, REYNOLDS_TOLERANCE);
}

Text flow_difference(const ChannelFlow *a, const ChannelFlow *b) {
    const double alike = 0.01; /* for what only a flag sets */
    Text list = {""};
    compare(&list, "the viscosity", a->nu, b->nu, REYNOLDS_TOLERANCE, 0);
    compare(&list, "the wall speed", a->wall_speed, b->wall_speed, 0, SPEED_TOLERANCE);
    compare(&list, "the roughness", a->roughness, b->roughness, alike, 0);
    compare_drive(&list, a, b);
    compare(&list, "the pulse", a->pulse, b->pulse, alike, 0);
    if (a->pulse > 0 && b->pulse > 0)
        compare(&list, "the pulse's period", a->pulse_period, b->pulse_period, alike, 0);
    compare(&list, "the spanwise force", a->span_force, b->span_force, alike, 0);
    return list;
}
