/* The sensor that the paper's conclusions ask for. It turns ψ off where the polynomial can resolve
 * the wall alone, as it can near separation, where no law of the wall holds. */
#pragma once

#include "enwm.h"

#include <stdbool.h>

/* Whether a wall element with that u_τ needs ψ. ψ goes off when the element is less than
 * `threshold` wall units high, and on again only well above that, so that it does not chatter. A
 * threshold of 0 keeps it on. */
bool sensor_wants_psi(double threshold, const enwm_element *element, double u_tau, bool is_on);
