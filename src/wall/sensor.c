#include "wall/sensor.h"

static const double HYSTERESIS = 1.25;

bool sensor_wants_psi(double threshold, const enwm_element *element, double u_tau, bool is_on) {
    const double h_plus = element->h * u_tau / element->nu;
    return !(h_plus < (is_on ? threshold : HYSTERESIS * threshold)); /* a NaN stays, and shows */
}
