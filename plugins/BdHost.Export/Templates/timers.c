/* The time of a timer's next instant, which is infinite if it has no more. */
static real next_time(const model_state *s, int timer)
{
    const real *times = times_of(s, timer);
    const int64_t count = s->timers[timer].count;
//@if listed
    if (!timer_kinds[timer].is_periodic) {
        return count < timer_kinds[timer].length ? times[count] : (real)INFINITY;
    }
//@end
    return times[1] + (real)(count + 1) * times[0];
}

/* The seconds from the last whole step to that instant. */
static real wait_of(const model_state *s, int timer)
{
    const model_timer *own = &s->timers[timer];
//@if listed
    if (!timer_kinds[timer].is_periodic) {
        return since_step(s, next_time(s, timer));
    }
//@end
    return (real)own->wait / (real)own->per_step * STEP + own->lag;
}

/* The timer whose instant comes first. */
static int first_timer(const model_state *s)
{
    int first = 0;
    for (int timer = 1; timer < TIMERS; timer++) {
        first = wait_of(s, timer) < wait_of(s, first) ? timer : first;
    }
    return first;
}

static int has_come(const model_state *s, int timer)
{
    return wait_of(s, timer) <= s->part + rounding(s);
}

/* Counts a timer's instant as passed if it has come. */
static void pass_timer(model_state *s, int timer)
{
    model_timer *own = &s->timers[timer];
    own->is_due = has_come(s, timer);
    if (own->is_due) {
        own->count++;
        own->wait += own->per_period;
    }
//@if listed
    while (!timer_kinds[timer].is_periodic && has_come(s, timer)) {
        own->count++;
    }
//@end
//@if schedules
    if (timer_kinds[timer].count_slot >= 0) {
        s->held[timer_kinds[timer].count_slot] = (real)own->count;
    }
//@end
}

static int fits_counter(real value)
{
    return fabs(value) < (real)(@integer_max@ / 2);
}

/* Writes a period as a fraction of a step, to within rounding, by continued fractions. Says whether it can. */
static int divide_step(model_timer *timer, real period)
{
    enum { MOST_TERMS = 48 };
    const real ratio = period / STEP, tolerance = 4 * EPSILON;
    real p = rint(ratio), q = 1, last_p = 1, last_q = 0, rest = ratio - p;
    for (int i = 0; i < MOST_TERMS && fabs(p - ratio * q) > tolerance * fabs(p); i++) {
        const real term = rint(1 / rest), next_p = term * p + last_p, next_q = term * q + last_q;
        rest = 1 / rest - term;
        last_p = p;
        last_q = q;
        p = next_p;
        q = next_q;
    }
    if (!(period > 0 && fits_counter(p) && fits_counter(q))) {
        return 0;
    }
    timer->per_period = (@integer@)fabs(p);
    timer->per_step = (@integer@)fabs(q);
    return 1;
}

/* Sets a periodic timer by its period and offset. Says whether they make sense. */
static int seek_periodic(model_state *s, int timer)
{
    const real period = times_of(s, timer)[0], offset = times_of(s, timer)[1];
    const real passed = floor((s->now.t - offset) / period);
    const int is_clock = timer_kinds[timer].count_slot < 0;
    model_timer *own = &s->timers[timer];
    real next, parts;
    if (!divide_step(own, period) || !fits_counter(passed)) {
        return 0;
    }
    own->count = is_clock && passed < 0 ? 0 : (@integer@)passed;
    next = next_time(s, timer);
    parts = (next - s->now.t + s->part) / STEP * (real)own->per_step;
    if (!fits_counter(parts)) {
        return 0;
    }
    own->wait = (@integer@)rint(parts);
    own->lag = (parts - rint(parts)) / (real)own->per_step * STEP;
    own->lag = fabs(own->lag) > rounding_near(s, fabs(next) + fabs(offset)) ? own->lag : 0;
    return 1;
}

//@if listed
/* Sets a timer back to its first time. Says whether its times ascend. */
static int seek_listed(model_state *s, int timer)
{
    const real *times = times_of(s, timer);
    s->timers[timer].count = 0;
    for (long i = 0; i < timer_kinds[timer].length; i++) {
        const real before = times[i > 0 ? i - 1 : 0];
        if (!(times[i] >= before || times[i] >= before - 4 * rounding_near(s, times[i]))) {
            return 0;
        }
    }
    return 1;
}

//@end
/* Works out a timer's instants from the params, and counts all up to and including the present as passed. */
static void seek_timer(model_state *s, int timer)
{
//@if listed
    if (timer_kinds[timer].is_periodic ? seek_periodic(s, timer) : seek_listed(s, timer)) {
//@else
    if (seek_periodic(s, timer)) {
//@end
        pass_timer(s, timer);
    } else {
        fail(s, MODEL_BAD_TIMING, timing_fault(timer));
    }
}

