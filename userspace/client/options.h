/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The command line. */
#ifndef CLIENT_OPTIONS_H
#define CLIENT_OPTIONS_H

#include "formats/formats.h"

enum command { COMMAND_INFO = 1, COMMAND_MARK = 2, COMMAND_TRACE = 4 };

enum print {
	PRINT_DEFAULT,
	PRINT_MARKED,
	PRINT_UNMARKED,
	PRINT_RETAINED,
	PRINT_COUNT,
	PRINT_DOT,
};

struct strings {
	const char **at;
	size_t count;
};

struct options {
	struct source source;
	struct strings roots, root_files, stops;
	const char *marker; /* or NULL */
	const char *svg; /* or NULL */
	enum print print;
	bool local, json, help;
};

/* The words of --format and --print, by their enums. */
extern const char *const format_names[];
extern const char *const print_names[];

/* @argv starts at the command's name. Returns 0 or EXIT_USAGE. */
int options_parse(struct options *o, enum command which, int argc, char **argv);
void options_free(struct options *o);
void options_help(void);

#endif /* CLIENT_OPTIONS_H */
