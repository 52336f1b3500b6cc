/* Two ways to store one enriched velocity.
 *
 * The paper's form is u = u_p + ψ (24). ψ stops at the top of the wall element and u is continuous,
 * so u_p jumps there by ψ(h): each element keeps its own values.
 *
 * The bubble form, which the 3D solver uses, is u = Iu + b, with I the interpolation at the nodes.
 * The bubble b = ψ − Iψ is zero at every node, so Iu is continuous: one value a node will do. */
#pragma once

#include "lessons/mesh1d.h"

/* A form uses its own member. With ψ off, all zeros are u = 0 in both. */
typedef union {
    double u_p[MAX_ELEMENTS_1D][MAX_LOCAL_1D];
    Vector1D Iu;
} Velocity1D;

typedef struct {
    /* u at node i. */
    double (*at_node)(const Mesh1D *mesh, const Velocity1D *u, int i);
    /* result_i = a(φ_i, u), for every node i. */
    void (*apply)(const Mesh1D *mesh, const Term1D *a, const Velocity1D *u, Vector1D result);
    /* Adds a continuous polynomial, given at the nodes. */
    void (*add)(const Mesh1D *mesh, Velocity1D *u, const Vector1D change);
    /* Keeps u continuous when ψ(h) has grown by `rise`. */
    void (*rejoin)(const Mesh1D *mesh, Velocity1D *u, double rise);
} Form1D;

extern const Form1D PAPER_FORM, BUBBLE_FORM;
