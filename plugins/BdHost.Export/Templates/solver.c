/* One step of the solver. `from`, `to` and `stop` are seconds since the last whole step. */
typedef struct {
    real from, to;
    model_point end;
    real stop;           /* where an event cuts it short, or else `to` */
    model_point arrival; /* the values there */
//@if states
    real first_slope[STATES], last_slope[STATES];
    int is_whole;        /* it has the full length, and no instant is due at its end */
//@end
//@if guards
    int has_event;
//@end
//@if crossings
    real blur[CROSSINGS]; /* how much each function changes between the two times that enclose the event */
//@end
} solver_step;

//@if states
/* Kutta's classical method of order 4. */
static void integrate(model_state *s, solver_step *step)
{
    const real h = step->to - step->from, *x = s->now.x;
    real second[STATES], third[STATES];
    model_point trial;
    derivatives(s, &s->now, step->first_slope);
    trial.t = s->now.t + (step->end.t - s->now.t) / 2;
    for (int i = 0; i < STATES; i++) {
        trial.x[i] = x[i] + h / 2 * step->first_slope[i];
    }
    derivatives(s, &trial, second);
    for (int i = 0; i < STATES; i++) {
        trial.x[i] = x[i] + h / 2 * second[i];
    }
    derivatives(s, &trial, third);
    trial.t = step->end.t;
    for (int i = 0; i < STATES; i++) {
        trial.x[i] = x[i] + h * third[i];
    }
    derivatives(s, &trial, step->last_slope);
    for (int i = 0; i < STATES; i++) {
        step->end.x[i] = x[i] + h / 6 * (step->first_slope[i] + 2 * (second[i] + third[i]) + step->last_slope[i]);
    }
    require_finite(s, step->end.x, STATES, "a state is not finite; the step may be too long for this model");
}

//@end
//@if guards|rows_between|delays
/* The values within a step, on the cubic through both of its ends. */
static void interpolate(const model_state *s, const solver_step *step, real when, model_point *at)
{
    if (when >= step->to) {
        *at = step->end;
        return;
    }
    at->t = s->now.t + (when - step->from);
//@if states
    for (int i = 0; i < STATES; i++) {
        const real h = step->to - step->from, share = (when - step->from) / h;
        const real rise = step->end.x[i] - s->now.x[i];
        const real first = h * step->first_slope[i], last = h * step->last_slope[i];
        at->x[i] = s->now.x[i] + share * (rise + (1 - share) * (first - rise + share * (2 * rise - first - last)));
    }
//@end
}

//@end
