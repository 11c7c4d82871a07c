// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "board.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define UART_STARTTX REGISTER(0x40002008)
#define UART_TXDRDY REGISTER(0x4000211c)
#define UART_ENABLE REGISTER(0x40002500)
#define UART_TXD REGISTER(0x4000251c)
#define UART_ENABLED 4
#define AIRCR REGISTER(0xe000ed0c)
#define AIRCR_RESET 0x05fa0004

static void put(char c)
{
	UART_TXDRDY = 0;
	UART_TXD = c;
	while (!UART_TXDRDY)
		;
}

void print(const char *text)
{
	while (*text)
		put(*text++);
}

/* A Cortex-M0 has no instruction to divide, so this subtracts. */
void print_number(uint32_t n)
{
	uint32_t tens = 0;

	for (; n >= 10; n -= 10)
		tens++;
	if (tens)
		print_number(tens);
	put('0' + n);
}

void stop(const char *message)
{
	print(message);
	put('\n');
	AIRCR = AIRCR_RESET;
	for (;;)
		;
}

void reset(void)
{
	for (uint32_t *word = bss_start; word < bss_end; word++)
		*word = 0;
	UART_ENABLE = UART_ENABLED;
	UART_STARTTX = 1;
	main();
	stop("done");
}

static void trap(void)
{
	stop("hard fault");
}

/* The initial stack pointer, then the handlers of reset, NMI and hard faults. */
static const void *const vectors[]
	__attribute__((section(".vectors"), used)) = { stack_top, reset, trap,
						       trap };
