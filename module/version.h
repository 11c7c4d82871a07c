/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The version of the module, the library and the client. */
#ifndef SWM_VERSION_H
#define SWM_VERSION_H

#define SWM_VERSION "1.2.0"

#endif /* SWM_VERSION_H */
