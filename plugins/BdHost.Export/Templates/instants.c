//@if latches
/* The latches of the clocks that have ticked read their inputs, upstream ones first. */
static void read_latches(model_state *s)
{
    for (int stage = 0; stage < LATCH_STAGES; stage++) {
        if (s->timers[latch_clocks[stage]].is_due) {
//@if switches
            update_switches(s, &s->now);
//@end
            latch(s, &s->now, stage);
        }
    }
}

//@end
//@if timers
/* Passes the instants that have come. The clocks that are due all read their inputs before any changes a state. */
static void pass_timers(model_state *s)
{
//@if ticks
    real next[HELD];
//@end
    for (int timer = 0; timer < TIMERS; timer++) {
        pass_timer(s, timer);
    }
//@if delays
    s->roughness = JUMP_ROUGHNESS;
//@end
//@if ticks|latches
//@if events
    settle(s, 0);
//@end
//@end
//@if ticks
    copy(next, s->held, HELD);
    for (int timer = 0; timer < TIMERS; timer++) {
        if (s->timers[timer].is_due) {
            tick(s, &s->now, timer, next);
        }
    }
    copy(s->held, next, HELD);
//@end
//@if latches
    read_latches(s);
//@end
//@if ticks|latches
    require_finite(s, s->held + FIRST_SAMPLED, HELD - FIRST_SAMPLED, "a sampled state is not finite");
//@end
}

//@end
//@if requirements
static void check_requirements(model_state *s, const model_point *at)
{
    const char *broken = broken_requirement(s, at);
    if (broken) {
        fail(s, MODEL_CHECK_FAILED, broken);
    }
}

//@end
//@if after_step
/* Commits what blocks remember from step to step. */
static void remember(model_state *s)
{
    real next[HELD];
    copy(next, s->held, HELD);
    after_step(s, &s->now, next);
    copy(s->held, next, HELD);
//@if events
    settle(s, 1);
//@end
}

//@end
//@if before_instant
/* Lets blocks note how things stand, before an event, a tick, an input or a param changes them. */
static void begin_instant(model_state *s)
{
    real next[HELD];
    copy(next, s->held, HELD);
    before_instant(s, &s->now, next);
    copy(s->held, next, HELD);
}

//@end
/* Starts an instance that is all zeros but for its params, its inputs and its start. No clock ticks here. */
static void begin(model_state *s)
{
    s->now.t = s->start;
//@if states
    s->origin = s->start;
//@end
    s->message = "";
//@if derived
    derive(s);
//@end
//@if timers
    for (int timer = 0; timer < TIMERS; timer++) {
        seek_timer(s, timer);
        s->timers[timer].is_due = 1;
    }
//@end
//@if initial
    initial_values(s);
//@end
//@if delays
    set_delays(s);
//@end
//@if latches
    read_latches(s);
//@end
//@if events
    settle(s, 0);
//@if latches
    read_latches(s);
//@end
    settle(s, 1);
//@end
//@if requirements
    check_requirements(s, &s->now);
//@end
}

/* Takes up new params in mid-run. */
static void retune(model_state *s, const model_params *params)
{
//@if tunable_timers
    real before[TIMERS][2] = {{0}};
    for (int timer = 0; timer < TIMERS; timer++) {
        for (int i = 0; i < 2 && timer_kinds[timer].is_periodic; i++) {
            before[timer][i] = times_of(s, timer)[i];
        }
    }
//@end
//@if before_instant
    begin_instant(s);
//@end
    s->params = *params;
//@if derived
    derive(s);
//@end
//@if delays
    set_delays(s);
//@end
//@if tunable_timers
    /* A periodic timer that has not changed keeps its exact count. */
    for (int timer = 0; timer < TIMERS; timer++) {
        const real *times = times_of(s, timer);
        if (!timer_kinds[timer].is_periodic || times[0] != before[timer][0] || times[1] != before[timer][1]) {
            seek_timer(s, timer);
        }
    }
//@end
//@if events
    settle(s, 1);
//@end
//@if requirements
    check_requirements(s, &s->now);
//@end
}

