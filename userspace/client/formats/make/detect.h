/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Telling a depfile from a makefile. detect.c has is_make() too. */
#ifndef CLIENT_DETECT_H
#define CLIENT_DETECT_H

#include "formats/make/word.h"

/* The dialect of the file at @path, which opens with @start. */
enum dialect dialect_of(const char *path, struct span start);

#endif /* CLIENT_DETECT_H */
