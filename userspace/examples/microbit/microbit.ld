/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The memory of a micro:bit. The C stack is at the bottom of RAM, so that an
 * overflow faults and does not overwrite the heap.
 */
MEMORY {
	flash (rx) : ORIGIN = 0, LENGTH = 256K
	ram (rw) : ORIGIN = 0x20000000, LENGTH = 16K
}

ENTRY(reset)

SECTIONS {
	.text : { KEEP(*(.vectors)) *(.text* .rodata*) } >flash
	.stack (NOLOAD) : { . += 320; stack_top = .; } >ram
	.bss : { bss_start = .; *(.bss*) . = ALIGN(4); bss_end = .; } >ram
	.data : { *(.data*) } >ram
	ASSERT(SIZEOF(.data) == 0, "reset() does not copy initialised variables")
}
