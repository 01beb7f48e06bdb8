/* Arm's MPS2 board with a Cortex-M4 (AN386), as QEMU has it. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 4M
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 4M
}

/* The firmware has no variables outside its stack, so nothing is copied or cleared at reset. */
SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) *(.ARM.exidx*) } > FLASH
  .data : { *(.data*) *(.bss*) *(COMMON) } > RAM
  ASSERT(SIZEOF(.data) == 0, "the program has global variables")
  stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
