/* SPDX-License-Identifier: GPL-2.0 */
#ifndef FACE_H
#define FACE_H

#include <stdbool.h>

#define NO_GRID (-1)

/* tube.c: whether @channel was high when @grid last was. */
bool is_high_with(int grid, int channel);
void draw_face(const char *board);

#endif
