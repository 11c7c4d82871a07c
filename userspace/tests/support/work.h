/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Measures work without a clock, for tests of how it grows with the input. */
#ifndef SUPPORT_WORK_H
#define SUPPORT_WORK_H

#include <stdint.h>

/* The basic blocks run so far in code built with -fsanitize-coverage=trace-pc. */
extern volatile uint64_t blocks_run;

void __sanitizer_cov_trace_pc(void);

#endif /* SUPPORT_WORK_H */
