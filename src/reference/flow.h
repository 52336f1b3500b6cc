/* The one description of a channel flow: its viscosity, its walls and its forcing. A run, a stored
 * run and a reference each have one, and whatever compares two of them asks flow_difference(). */
#pragma once

#include "util/file.h"

/* In outer units, with the half-height 1. NaN stands for "not known". */
typedef struct {
    double nu;

    double wall_speed; /* of the upper wall */
    double roughness;  /* the sand-grain height: 0 on smooth walls */

    double force; /* along x, without its pulsation; NaN unless it is known to be held */
    double bulk;  /* the bulk velocity, likewise without its pulsation */
    double pulse, pulse_period;
    double span_force;

    /* The friction that results. The re_tau of a run is its target. */
    double re_tau, u_tau; /* of the lower wall */
    double tau_upper;     /* the shear stress at y = 2, which is −u_τ² between walls at rest */
} ChannelFlow;

static const double REYNOLDS_TOLERANCE = 0.05; /* relative, in Re_τ or in ν */
static const double SPEED_TOLERANCE = 0.01;

/* Nothing is known of this flow. */
ChannelFlow flow_unknown(void);

/* Sets a constant force in place of a constant flow rate. A NaN stands for u_τ² = (re_tau ν)². */
void flow_hold_force(ChannelFlow *flow, double force);

/* The last number that a header states as "key = number", "key: number" or the like, or NaN. */
double stated_in(const char *header, const char *key);

/* A line "# key = value" for each known part of the walls and of the forcing. */
Text flow_comment(const ChannelFlow *flow);

/* Sets the parts of the walls and of the forcing that a table's header states in such lines. */
void flow_read(ChannelFlow *flow, const char *header);

/* How flow a differs from flow b, as in "the roughness is 0.01 against 0; the force is 0.006
 * against 0.003". It is empty if they agree in all that is known of both. */
Text flow_difference(const ChannelFlow *a, const ChannelFlow *b);
