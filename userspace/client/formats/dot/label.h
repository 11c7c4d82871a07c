/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* From a DOT label to a name. */
#ifndef CLIENT_LABEL_H
#define CLIENT_LABEL_H

#include "base/buffer.h"

enum label_kind { LABEL_PLAIN, LABEL_RECORD, LABEL_HTML };

/*
 * The first line or field that is drawn for the node @name. It lives in @to.
 * Sets *@cut if the text seems to go on in the next line.
 */
struct span label_text(struct span label, enum label_kind kind,
		       struct span name, struct buffer *to, bool *cut);

#endif /* CLIENT_LABEL_H */
