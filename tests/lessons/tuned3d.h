/* The tuned solver for tie3d.c, behind plain arrays: it and sem3d.c use many of the same names. */
#pragma once

typedef struct {
    int elements[3], order;
    double lx, lz, nu, dt, wall_start, wall_window;
} TunedCase;

/* A field is u[component][j][k][i], with every node once. The solver has `--projection l2`. */
void tuned_start(const TunedCase *set, const double *u);

typedef struct {
    double force, wall_stress, fits;
} TunedStep;

/* Takes a step, and writes the new field. */
TunedStep tuned_step(double *u);

void tuned_end(void);
