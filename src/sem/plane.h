/* Arithmetic on planes. Every loop over a field is a loop over its planes that calls these. */
#pragma once

#include "sem/grid.h"

void plane_fill(const Grid *g, Plane *plane, double value);
void plane_copy(const Grid *g, Plane *to, const Plane *from);
void plane_shift(const Grid *g, Plane *plane, double amount);              /* plane += amount */
void plane_add(const Grid *g, Plane *to, double scale, const Plane *from); /* to += scale · from */

/* Means over x and z, by the GLL rule. */
double plane_mean(const Grid *g, const Plane *a);
double plane_mean_product(const Grid *g, const Plane *a, const Plane *b);

/* out = A in, along d = X or Z. Along X, `out` may be `in`. */
void plane_apply(const Grid *g, int d, const Operator *A, const Plane *in, Plane *out);

/* Plane j of A in, along any direction d. */
void field_apply(const Grid *g, int d, const Operator *A, const Field *in, int j, Plane *out);

/* A field, and its derivative in y, at a height between the planes. */
void field_value_at(const Grid *g, const Field *field, const Point *height, Plane *out);
void field_slope_at(const Grid *g, const Field *field, const Point *height, Plane *out);
