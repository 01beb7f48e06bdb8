/* Reads the inputs of each step from standard input, and prints the outputs. */
#include "@name@.h"

#include <stdio.h>
#include <stdlib.h>

//@include printing.c
static int read_numbers(model_real *values, int count)
{
    for (int i = 0; i < count; i++) {
        double value;
        if (scanf("%lf", &value) != 1) {
            return 0;
        }
        values[i] = (model_real)value;
    }
    return 1;
}

int main(void)
{
    union { model_inputs named; model_real all[sizeof(model_inputs) / sizeof(model_real)]; } in;
    union { model_outputs named; model_real all[sizeof(model_outputs) / sizeof(model_real)]; } out;
    model_params params;
    model_state state;
    model_default_params(&params);
    read_numbers(in.all, @input_count@);
    model_init(&state, &params, &in.named, &out.named);
    puts("t");
    while (state.status == MODEL_OK || state.status == MODEL_STOPPED) {
        print_row(state.now.t, out.all, @output_count@);
        if (state.status == MODEL_STOPPED || !read_numbers(in.all, @input_count@)) {
            break;
        }
        model_step(&state, &in.named, &out.named);
    }
    return finish(&state);
}
