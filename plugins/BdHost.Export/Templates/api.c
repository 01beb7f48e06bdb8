/* The interface. */

static model_status give_outputs(model_state *s, model_outputs *out)
{
    output_values values;
    if (find_outputs(s, &s->now, &values)) {
        *out = values.named;
    }
    return s->status;
}

void model_default_params(model_params *params)
{
    default_params(params);
}

//@if inputs
model_status model_init(model_state *s, const model_params *params, const model_inputs *in, model_outputs *out)
{
    *s = (model_state){.params = *params, .inputs = *in, .start = MODEL_START};
//@else
model_status model_init(model_state *s, const model_params *params, model_outputs *out)
{
    *s = (model_state){.params = *params, .start = MODEL_START};
//@end
    begin(s);
    return give_outputs(s, out);
}

//@if inputs
model_status model_step(model_state *s, const model_inputs *in, model_outputs *out)
//@else
model_status model_step(model_state *s, model_outputs *out)
//@end
{
    const int64_t steps = s->steps;
    while (s->status == MODEL_OK && s->steps == steps) {
        solver_step step;
        solve_step(s, STEP, &step);
        if (s->status != MODEL_OK) {
            break;
        }
        arrive(s, &step);
//@if inputs
        if (s->steps != steps) {
            s->inputs = *in;
//@if delays
            s->roughness = JUMP_ROUGHNESS;
//@end
        }
//@end
//@if timers|events|requirements
        pass_instant(s);
//@end
    }
    return give_outputs(s, out);
}

model_status model_tune(model_state *s, const model_params *params)
{
    model_state tuned = *s;
    if (s->status == MODEL_OK) {
        retune(&tuned, params);
    }
    if (tuned.status == MODEL_OK || tuned.status == MODEL_STOPPED) {
        *s = tuned;
    }
    s->message = tuned.message;
    return tuned.status;
}
