/* @banner@
 * This runs the model's experiment, and prints its results as CSV. */
#include "@name@.h"

#include <stdio.h>
#include <stdlib.h>

//@include printing.c
int main(void)
{
    model_params params;
    model_state state;
    model_outputs out;
//@if inputs
    static const model_inputs in; /* they are zero throughout */
//@end
    model_default_params(&params);
//@if inputs
    model_init(&state, &params, &in, &out);
//@else
    model_init(&state, &params, &out);
//@end
@print_header@
    model_experiment(&state, print_row);
    return finish(&state);
}
