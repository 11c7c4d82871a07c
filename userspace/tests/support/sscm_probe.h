/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What the builds of SigScheme for tests and benchmarks have in addition.
 *
 * SSCM_HEAP in the environment is the number of cells by which the heap grows,
 * and so about the most that are allocated between two collections. SSCM_REPORT
 * names a file that gets the number of collections and the nanoseconds that they
 * spent marking.
 */
#ifndef SSCM_PROBE_H
#define SSCM_PROBE_H

struct ScmStorageConf_;

void time_mark(void (*mark)(void));

/* The linker puts the second in place of the first. */
void __real_scm_init_gc(const struct ScmStorageConf_ *conf);
void __wrap_scm_init_gc(const struct ScmStorageConf_ *conf);

#endif /* SSCM_PROBE_H */
