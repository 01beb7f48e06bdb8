/* Replays recorded inputs through the exported controller on a bare Cortex-M4, and prints through semihosting: the
 * bytes of each output, then the size of an instance and the most stack that the controller has used. */
#include "controller.h"

#include <stddef.h>

static const controller_inputs recording[] = {
#include "recording.inc"
};

enum { WRITE_TEXT = 0x04, EXIT = 0x18, EXIT_DONE = 0x20026, EXIT_FAILED = 0x20023 };
enum { PAINTED_WORDS = 1024, PAINT = 0x5EED5EED };

static void call_host(int operation, const void *argument)
{
    register int r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

static void print_bytes(const void *value, size_t size)
{
    char line[2 * sizeof(double) + 2] = {0};
    for (size_t i = 0; i < size; i++) {
        line[2 * i] = "0123456789abcdef"[((const unsigned char *)value)[i] >> 4];
        line[2 * i + 1] = "0123456789abcdef"[((const unsigned char *)value)[i] & 0xF];
    }
    line[2 * size] = '\n';
    call_host(WRITE_TEXT, line);
}

__attribute__((noinline)) static int replay(void)
{
    controller_params params;
    controller_state state;
    controller_outputs out;
    controller_status status = CONTROLLER_OK;
    uint32_t figures[] = {sizeof state, 0};
    volatile uint32_t *stack;
    __asm__ volatile("mov %0, sp" : "=r"(stack));

    controller_default_params(&params);
    for (size_t k = 0; k < sizeof recording / sizeof *recording && status == CONTROLLER_OK; k++) {
        uint32_t words = PAINTED_WORDS;
        for (int i = 1; i <= PAINTED_WORDS; i++) {
            stack[-i] = PAINT;
        }
        status = k == 0 ? controller_init(&state, &params, &recording[k], &out)
                        : controller_step(&state, &recording[k], &out);
        while (words > 0 && *(stack - words) == PAINT) {
            words--;
        }
        figures[1] = sizeof *stack * words > figures[1] ? sizeof *stack * words : figures[1];
        print_bytes(&out.torque, sizeof out.torque);
    }
    print_bytes(figures, sizeof figures);
    return status == CONTROLLER_OK;
}

void reset(void)
{
    /* Gives access to coprocessors 10 and 11, which are the floating-point unit. */
    *(volatile uint32_t *)0xE000ED88 |= 0xFu << 20;
    __asm__ volatile("dsb\n isb" ::: "memory");
    call_host(EXIT, (const void *)(replay() ? EXIT_DONE : EXIT_FAILED));
}

static void trap(void)
{
    call_host(EXIT, (const void *)EXIT_FAILED);
}

extern char stack_top[];

__attribute__((section(".vectors"), used)) static const struct {
    void *stack;
    void (*reset)(void), (*interrupt)(void), (*hard_fault)(void);
} vectors = {stack_top, reset, trap, trap};
