// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Messages and progress. */
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "base/escape.h"
#include "base/report.h"

#define PROGRESS_DELAY_MS 500
#define PROGRESS_PERIOD_MS 100

static bool quiet, progress_shown;
static uint64_t progress_due;

int shown_length(struct span s)
{
	size_t len = SHOWN_BYTES;

	if (s.len <= len)
		return s.len;
	while (len && (s.at[len] & 0xc0) == 0x80)
		len--;
	return len;
}

const char *shown_tail(struct span s)
{
	return s.len > SHOWN_BYTES ? "..." : "";
}

struct shortened shorten(struct span s)
{
	struct shortened result;

	snprintf(result.text, sizeof(result.text), "%.*s%s", shown_length(s),
		 s.at, shown_tail(s));
	return result;
}

static void erase_progress(void)
{
	if (progress_shown)
		fputs("\r\033[K", stderr);
	progress_shown = false;
}

static void say(const char *file, uint64_t line, const char *kind,
		const char *format, va_list args)
{
	char message[2048];

	vsnprintf(message, sizeof(message), format, args);
	erase_progress();
	fputs("swmark: ", stderr);
	if (file) {
		put_visible(stderr, span_of(file));
		if (line)
			fprintf(stderr, ":%" PRIu64, line);
		fputs(": ", stderr);
	}
	fputs(kind, stderr);
	put_visible(stderr, span_of(message));
	fputc('\n', stderr);
}

int fail(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say(NULL, 0, "", format, args);
	va_end(args);
	return -1;
}

int fail_at(const char *file, uint64_t line, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say(file, line, "", format, args);
	va_end(args);
	return -1;
}

int fail_usage(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say(NULL, 0, "", format, args);
	va_end(args);
	fputs("Try 'swmark --help'.\n", stderr);
	return EXIT_USAGE;
}

void warn_at(const char *file, uint64_t line, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say(file, line, "warning: ", format, args);
	va_end(args);
}

void tell(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say(NULL, 0, "", format, args);
	va_end(args);
}

void inform(const char *format, ...)
{
	va_list args;

	if (quiet)
		return;
	va_start(args, format);
	say(NULL, 0, "", format, args);
	va_end(args);
}

void report_quietly(void)
{
	quiet = true;
}

int flush_output(void)
{
	if ((!fflush(stdout) && !ferror(stdout)) || errno == EPIPE)
		return 0;
	return fail("cannot write to standard output: %s", strerror(errno));
}

void progress(const char *file, uint64_t bytes, uint64_t total)
{
	struct timespec ts;
	uint64_t now;

	clock_gettime(CLOCK_MONOTONIC, &ts);
	now = ts.tv_sec * 1000ULL + ts.tv_nsec / 1000000;
	if (!progress_due)
		progress_due = now + PROGRESS_DELAY_MS;
	if (now < progress_due)
		return;
	progress_due = now + PROGRESS_PERIOD_MS;
	if (quiet || !isatty(STDERR_FILENO))
		return;

	/* Without its folders, the name is unlikely to wrap the line. */
	fputs("\rswmark: reading ", stderr);
	put_visible(stderr, span_of(basename(file)));
	fprintf(stderr, ": %.1f MB", bytes / 1e6);
	if (total >= bytes && total)
		fprintf(stderr, ", %" PRIu64 "%%", bytes * 100 / total);
	fputs("\033[K", stderr);
	fflush(stderr);
	progress_shown = true;
}

void progress_end(void)
{
	erase_progress();
	fflush(stderr);
	progress_due = 0;
}
