/* SPDX-License-Identifier: GPL-2.0 */
/* From the FILE or PRESET of a command line to one image. */
#ifndef INPUT_H
#define INPUT_H

#include "commands/commands.h"

struct bytes read_image(const struct options *o, bool any_data);
void describe_image(FILE *out, const struct bytes *image);
void print_image(const struct options *o, const struct bytes *image);

#endif
