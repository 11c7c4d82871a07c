// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "work.h"

volatile uint64_t blocks_run;

void __sanitizer_cov_trace_pc(void)
{
	blocks_run++;
}
