// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The swmark client. See docs/client.md. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/report.h"
#include "commands/commands.h"
#include "libswmark.h"
#include "options.h"
#include "trace/command.h"
#include "track/command.h"

static const struct {
	const char *name;
	enum command command;
	int (*run)(const struct options *o);
} commands[] = {
	{ "info", COMMAND_INFO, info_command },
	{ "mark", COMMAND_MARK, mark_command },
	{ "trace", COMMAND_TRACE, trace_command },
	{ "track", COMMAND_TRACK, track_command },
};

/* @argv starts at the command's name. */
static int dispatch(int argc, char **argv)
{
	struct options o;
	int status;
	size_t i;

	if (span_among(span_of(argv[0]), "--help -h help")) {
		options_help();
		return EXIT_SUCCESS;
	}
	if (!strcmp(argv[0], "--version")) {
		printf("swmark %s\n", swmark_version());
		return EXIT_SUCCESS;
	}
	for (i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(argv[0], commands[i].name))
			break;
	if (i == ARRAY_SIZE(commands))
		return fail_usage(
			"unknown command '%s': choose mark, track, trace or info",
			argv[0]);

	status = options_parse(&o, commands[i].command, argc, argv);
	if (!status && o.help)
		options_help();
	else if (!status)
		status = commands[i].run(&o);
	options_free(&o);
	return status;
}

int main(int argc, char **argv)
{
	static char messages[BUFSIZ];
	int status;

	/* A message is one write, and a closed pipe is not a failure. */
	setvbuf(stderr, messages, _IOLBF, sizeof(messages));
	signal(SIGPIPE, SIG_IGN);

	if (argc < 2)
		return fail_usage(
			"choose a command: mark, track, trace or info");
	status = dispatch(argc - 1, argv + 1);
	if (!status && flush_output())
		status = EXIT_FAILURE;
	return status;
}
