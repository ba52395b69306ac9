/* SPDX-License-Identifier: GPL-2.0 */
/* Which front end suits a Pi, and whether the watcher gets a core. */
#ifndef FRONT_END_H
#define FRONT_END_H

#include "../commands/commands.h"
#include "wiring.h"

const char *why_not_rp1(const struct overlay *overlay, size_t size);
const char *own_isolcpus(const struct config *config);
bool reserves_cpu(const struct overlay *overlay);
const char *choose_front_end(struct overlay *overlay, bool found, const struct options *o,
			     size_t size);
void choose_watch(struct overlay *overlay, const struct config *config, const char *option);
void explain_gpio(const struct overlay *overlay, const struct config *config, const char *why);

#endif
