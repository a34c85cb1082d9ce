/* Conservation laws u_t + f(u)_x = s. */
#ifndef CUTDG_LAW_H
#define CUTDG_LAW_H

/* What a law's functions may depend on besides u. */
typedef struct {
    double speed; /* the advection speed */
    void *user;   /* for laws of the caller's own */
} cutdg_law_data;

/* The points at which a function turns from rising to falling or back, in rising order. */
typedef struct {
    int count;
    double at[32];
} cutdg_turns;

/* To solve a law of your own, fill one in. The flux need not be convex. */
typedef struct {
    const char *name, *summary;
    double (*flux)(double u, const cutdg_law_data *data);
    /* f'(u). NULL takes it from finite differences. */
    double (*wave_speed)(double u, const cutdg_law_data *data);
    /* All turns of f and of f', where they are known. NULL has them searched for. */
    const cutdg_turns *flux_turns, *speed_turns;
} cutdg_law;

extern const cutdg_law cutdg_law_advection;        /* f = speed * u */
extern const cutdg_law cutdg_law_burgers;          /* f = u^2 / 2 */
extern const cutdg_law cutdg_law_buckley_leverett; /* f = 4u^2 / (4u^2 + (1 - u)^2) */

/* The largest |f'(u)| for u in [lower, upper]; NaN if f is not finite there. */
double cutdg_law_max_speed(const cutdg_law *law, const cutdg_law_data *data, double lower,
                           double upper);

#endif
