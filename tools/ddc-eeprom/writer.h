/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WRITER_H
#define WRITER_H

#include "util.h"

typedef void writer(FILE *out, const struct bytes *image);

writer write_hex;
writer *find_writer(const char *form);

#endif
