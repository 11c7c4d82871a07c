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

#include "base/memory.h"
#include "base/report.h"
#include "trace/draw.h"
#include "trace/frames.h"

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

/* Returns what a program makes of @in, for the caller to free. Closes @in. */
static char *convert(char *const argv[], FILE *in)
{
	FILE *out = scratch();
	char *text = NULL;
	size_t room = 0;

	if (out && !filter(argv, in, out)) {
		rewind(out);
		if (getdelim(&text, &room, '\0', out) <= 0) {
			fail("Graphviz's %s gave no output", argv[0]);
			free(text);
			text = NULL;
		}
	}
	if (out)
		fclose(out);
	fclose(in);
	return text;
}

/* Returns the graph without its closing brace, for the caller to free. */
static char *lay_out(const struct trace *t)
{
	static char *const dot[] = { "dot", "-Tdot", NULL };
	FILE *in = scratch();
	char *layout, *brace;

	if (!in)
		return NULL;
	trace_put_stage(in, t);
	layout = convert(dot, in);
	brace = layout ? strrchr(layout, '}') : NULL;
	if (brace)
		*brace = '\0';
	return layout;
}

static char *render(const struct trace *t, size_t number, const char *layout)
{
	static char *const neato[] = { "neato", "-n2", "-Tsvg", NULL };
	FILE *in = scratch();

	if (!in)
		return NULL;
	fputs(layout, in);
	trace_put_frame(in, t, number);
	fputs("}\n", in);
	return convert(neato, in);
}

static char *frame_path(const char *dir, size_t number)
{
	char *path;

	if (asprintf(&path, "%s/step-%04zu.svg", dir, number) < 0)
		out_of_memory();
	return path;
}

/* Graphviz could write the file, but would not notice a full disk. */
static int save(const char *path, const char *text)
{
	FILE *out = fopen(path, "we");
	bool written = out && fputs(text, out) >= 0;

	if (out && !fclose(out) && written)
		return 0;
	return fail_at(path, 0, "%s", strerror(errno));
}

static int draw_frame(const struct trace *t, size_t number, const char *layout,
		      const char *dir)
{
	char *picture = render(t, number, layout);
	char *path = frame_path(dir, number);
	int err = picture ? save(path, picture) : -1;

	free(picture);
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
