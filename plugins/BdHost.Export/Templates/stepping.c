/* Works out one step from the present: no longer than STEP, and no further than `limit`, an instant or an event. */
static void solve_step(model_state *s, real limit, solver_step *step)
{
    const real slack = rounding(s) + (real)1e-9 * STEP;
//@if timers
    const int timer = first_timer(s);
    const real instant = wait_of(s, timer);
    limit = instant < limit - rounding(s) ? instant : limit;
//@end
//@if delays
    if (s->part + wait_for_break(s) < limit - 4 * rounding(s)) {
        limit = s->part + wait_for_break(s);
    }
//@end
//@if switches
    if (s->short_steps > 0 && s->part + SHORT_STEP + slack < limit) {
        limit = s->part + SHORT_STEP;
    }
//@end
//@if after_step
    remember(s);
//@end
    step->from = s->part;
    step->to = s->part + STEP + slack < limit ? s->part + STEP : limit > s->part ? limit : s->part;
    step->end.t = s->start + ((real)s->steps * STEP + step->to);
//@if states
    /* The times round just as the simulator's do, since a plain `if` on the time may have its edge on one of them. */
    step->is_whole = fabs(step->to - (s->part + STEP)) <= rounding(s);
    step->end.t = step->is_whole ? s->origin + (real)(s->points + 1) * STEP : step->end.t;
//@end
//@if timers
    if (instant <= step->to + rounding(s)) {
        step->end.t = next_time(s, timer);
//@if states
        step->is_whole = 0;
//@end
    }
//@end
//@if states
    integrate(s, step);
//@end
    step->stop = step->to;
    step->arrival = step->end;
//@if guards
    step->has_event = 0;
    if (s->status == MODEL_OK) {
        find_event(s, step);
    }
//@end
}

/* Moves to the end of a step, and runs the event that has cut it short, if one has. */
static void arrive(model_state *s, const solver_step *step)
{
//@if delays
    record(s, step);
//@end
    s->now = step->arrival;
    s->part = step->stop;
//@if states
    if (step->is_whole && step->stop == step->to) {
        s->points++;
    } else {
        s->origin = s->now.t;
        s->points = 0;
    }
//@end
    while (s->part >= STEP) {
        s->part -= STEP;
        s->steps++;
//@if timers
        for (int timer = 0; timer < TIMERS; timer++) {
            s->timers[timer].wait -= s->timers[timer].per_step;
        }
//@end
//@if guards
        s->events = 0;
//@end
    }
//@if switches
    count_short_step(s);
//@end
//@if before_instant
    begin_instant(s);
//@end
//@if guards
    if (step->has_event) {
//@if crossings
        for (int i = 0; i < CROSSINGS; i++) {
            if (step->blur[i] >= 0) {
                cross(s, i, step->blur[i]);
            }
        }
//@end
        settle(s, 1);
//@if delays
        s->roughness = JUMP_ROUGHNESS;
//@end
    }
//@end
//@if delays
    pass_breaks(s);
//@end
}

//@if timers|events|requirements
/* Does all else that happens while time stands still. */
static void pass_instant(model_state *s)
{
//@if timers
    if (has_come(s, first_timer(s))) {
        pass_timers(s);
    }
//@end
//@if events
    settle(s, 1);
//@end
//@if requirements
    check_requirements(s, &s->now);
//@end
}

//@end
/* The outputs, by name and by number. */
typedef union {
    model_outputs named;
    real all[sizeof(model_outputs) / sizeof(real)];
} output_values;

/* Says whether the outputs at a point can be used. */
static int find_outputs(model_state *s, const model_point *at, output_values *values)
{
    outputs(s, at, &values->named);
    require_finite(s, values->all, OUTPUTS, "an output is not finite");
    return s->status == MODEL_OK || s->status == MODEL_STOPPED;
}

