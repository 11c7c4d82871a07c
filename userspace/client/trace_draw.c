// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Has Graphviz lay the graph out once, and then draw each frame on that layout.
 * It runs as a program, so that only those who draw need it.
 */
#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "report.h"
#include "trace_dot.h"

/* Runs a program on what has been written to @in. */
static int filter(char *const argv[], FILE *in, FILE *out)
{
	posix_spawn_file_actions_t actions;
	int err, status;
	pid_t pid;

	if (fflush(in) || ferror(in) || fseek(in, 0, SEEK_SET))
		return fail("cannot write a temporary file: %s",
			    strerror(errno));
	if (posix_spawn_file_actions_init(&actions) ||
	    posix_spawn_file_actions_adddup2(&actions, fileno(in), 0) ||
	    posix_spawn_file_actions_adddup2(&actions, fileno(out), 1))
		out_of_memory();
	err = posix_spawnp(&pid, argv[0], &actions, NULL, argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	if (err)
		return fail("cannot run %s: %s; --svg needs Graphviz", argv[0],
			    strerror(err));
	if (waitpid(pid, &status, 0) < 0)
		return fail("cannot wait for %s: %s", argv[0], strerror(errno));
	return status ? fail("Graphviz's %s failed", argv[0]) : 0;
}

static FILE *scratch(void)
{
	FILE *file = tmpfile();

	if (!file)
		fail("cannot make a temporary file: %s", strerror(errno));
	return file;
}

/* Returns the graph without its closing brace, for the caller to free. */
static char *read_layout(FILE *file)
{
	char *layout = NULL, *end = NULL;
	size_t room = 0;

	rewind(file);
	if (getdelim(&layout, &room, '\0', file) > 0)
		end = strrchr(layout, '}');
	if (!end) {
		fail("Graphviz's dot gave no layout");
		free(layout);
		return NULL;
	}
	*end = '\0';
	return layout;
}

static char *lay_out(const struct trace *t)
{
	static char *const dot[] = { "dot", "-Tdot", NULL };
	char *layout = NULL;
	FILE *in, *out;

	in = scratch();
	if (!in)
		return NULL;
	out = scratch();
	if (out) {
		trace_put_stage(in, t);
		if (!filter(dot, in, out))
			layout = read_layout(out);
		fclose(out);
	}
	fclose(in);
	return layout;
}

static char *frame_path(const char *dir, size_t number)
{
	char *path;

	if (asprintf(&path, "%s/step-%04zu.svg", dir, number) < 0)
		out_of_memory();
	return path;
}

static int render(const struct trace *t, size_t number, const char *layout,
		  FILE *out)
{
	static char *const neato[] = { "neato", "-n2", "-Tsvg", NULL };
	FILE *in = scratch();
	int err;

	if (!in)
		return -1;
	fputs(layout, in);
	trace_put_frame(in, t, number);
	fputs("}\n", in);
	err = filter(neato, in, out);
	fclose(in);
	return err;
}

static int draw_frame(const struct trace *t, size_t number, const char *layout,
		      const char *dir)
{
	char *path = frame_path(dir, number);
	FILE *out = fopen(path, "we");
	int err;

	if (out) {
		err = render(t, number, layout, out);
		fclose(out);
	} else {
		err = fail_at(path, 0, "%s", strerror(errno));
	}
	free(path);
	return err;
}

/* The end of an earlier, longer trace would pass for the end of this one. */
static void remove_frames(const char *dir, size_t number)
{
	char *path;
	int err;

	do {
		path = frame_path(dir, number++);
		err = unlink(path);
		free(path);
	} while (!err);
}

int trace_draw(const struct trace *t, const char *dir)
{
	char *layout = lay_out(t);
	size_t number;
	int err = 0;

	if (!layout)
		return -1;
	if (mkdir(dir, 0777) && errno != EEXIST)
		err = fail_at(dir, 0, "cannot make the directory: %s",
			      strerror(errno));
	for (number = 0; number < t->count && !err; number++)
		err = draw_frame(t, number, layout, dir);
	if (!err)
		remove_frames(dir, t->count);
	free(layout);
	return err;
}
