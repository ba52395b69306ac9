// SPDX-License-Identifier: GPL-2.0
/* The simulated boards' tubes, drawn in the terminal from their own wiring. */
#include <stdio.h>
#include <string.h>

#include "face.h"

/* For each row of a digit, the segment of each place, from 'a'. Then each segment's stroke. */
struct shape {
	const char *rows[6];
	const char *strokes;
};

static const struct shape seven = { { " a  ", "fgb ", "edch" }, "_||_||_." };
static const struct shape colon = { { "  ", "a ", "b " }, ".." };
static const struct shape sixteen = {
	{ " aa bb  ", "h klm c ", " ii jj  ", "g nop d ", " ee ff  " }, "--||--||--\\|//|\\"
};

#define END (-1)

static const struct board {
	const char *name;
	struct place {
		const struct shape *shape;
		int grid;
	} places[9];
	int segments[17], dots[3];
} boards[] = {
	{ "ivl2", { { &seven, 13 }, { &seven, 0 }, { &colon, 2 }, { &seven, 5 }, { &seven, 9 } },
	  { 8, 6, 1, 4, 10, 7, 11, END }, { 12, 3 } },
	{ "iv17", { { &sixteen, 0 }, { &sixteen, 1 }, { &sixteen, 2 }, { &sixteen, 3 } },
	  { 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19 } },
	/* An IV-18, and the default */
	{ NULL, { { &seven, 7 }, { &seven, 8 }, { &seven, 9 }, { &seven, 6 }, { &seven, 10 },
		  { &seven, 5 }, { &seven, 12 }, { &seven, 4 } },
	  { 19, 17, 14, 13, 15, 18, 16, 11 } },
};

static void draw_row(const struct board *b, const struct place *p, int row)
{
	for (const char *at = p->shape->rows[row]; *at; at++) {
		const int *channels = p->shape == &colon ? b->dots : b->segments;
		int channel = *at == ' ' ? END : channels[*at - 'a'];
		bool lit = channel != END && is_high_with(p->grid, channel);

		putchar(lit ? p->shape->strokes[*at - 'a'] : ' ');
	}
}

/* Four tubes of ten cathodes, each of which glows while its output is low. */
static void draw_nixies(void)
{
	for (int tube = 0; tube < 4; tube++) {
		int glowing = 0;

		putchar('(');
		for (int numeral = 0; numeral < 10; numeral++)
			if (!is_high_with(NO_GRID, 10 * tube + numeral))
				glowing += printf("%d", numeral);
		printf("%s)", glowing ? "" : " ");
	}
	putchar('\n');
}

void draw_face(const char *board)
{
	const struct board *b = boards;

	if (!strcmp(board, "nixie")) {
		draw_nixies();
		return;
	}
	while (b->name && strcmp(b->name, board))
		b++;
	for (int row = 0; b->places[0].shape->rows[row]; row++) {
		for (const struct place *p = b->places; p->shape; p++)
			draw_row(b, p, row);
		putchar('\n');
	}
}
