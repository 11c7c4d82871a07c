/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Start-up and serial output for QEMU's microbit machine, with no C library. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

void print(const char *text);
void print_number(uint32_t n);

/* Prints the message and resets the board, which ends "qemu -no-reboot". */
_Noreturn void stop(const char *message);

/* The processor starts in reset(), which sets up the board and calls main(). */
void reset(void);
int main(void);

/* These addresses come from microbit.ld. */
extern uint32_t stack_top[], bss_start[], bss_end[];

#endif /* BOARD_H */
