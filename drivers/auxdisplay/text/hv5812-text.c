// SPDX-License-Identifier: GPL-2.0
/* Which cell each character of a message goes to. */
#include <linux/string.h>

#include "hv5812-text.h"

enum hv5812_fit {
	HV5812_AS_TYPED,
	HV5812_SQUEEZED,	/* colon and point replace each other; a space is an unlit colon */
	HV5812_BARE,		/* and a separator between two numerals may be left out */
	HV5812_SCROLLING,	/* every place passes a wired colon in its turn */
};

/* One way of laying a message out. */
struct hv5812_layout {
	enum hv5812_fit fit;
	size_t indent;
	size_t count;		/* of cells, with the indent */
	size_t on_colons;	/* characters that found a wired colon */
};

static bool hv5812_colon_follows(const struct hv5812_line *line, const struct hv5812_layout *s)
{
	if (s->fit == HV5812_SCROLLING)
		return line->colons;
	return s->count <= line->width && line->colons & BIT(s->count - 1);
}

/* Returns whether @c, which follows @before, has found room in the last of @cells. */
static bool hv5812_join(struct hv5812_line *line, struct hv5812_layout *s, u8 before, u8 c,
			u32 *cells)
{
	u32 point = hv5812_point_bit(&line->font), colon = hv5812_colon_bit(&line->font);
	bool squeezed = s->fit == HV5812_SQUEEZED || s->fit == HV5812_BARE;
	u32 *last = &cells[s->count - 1];
	bool at_colon = hv5812_colon_follows(line, s) && !(*last & colon);
	bool fits_colon = (c == ' ' && before != ' ') || (c == '.' && !line->point);

	if (at_colon && (c == ':' || (squeezed && fits_colon))) {
		*last |= c == ' ' ? 0 : colon;
		s->on_colons++;
		return true;
	}
	if (line->point && !(*last & point) && (c == '.' || (c == ':' && squeezed))) {
		*last |= point;
		return true;
	}
	return false;
}

/* A Nixie can show no separator at all. Elsewhere, only a colon's loss changes no number. */
static bool hv5812_is_separator(const struct hv5812_line *line, const u8 *at)
{
	if (!hv5812_between_numerals(at))
		return false;
	if (line->font.segments == HV5812_NUMERALS)
		return *at && strchr(":.-/ ", *at);
	return *at == ':';
}

/* Returns whether the text fits, and gives up early if it cannot. */
static bool hv5812_try_layout(struct hv5812_line *line, struct hv5812_layout *s, const u8 *plain,
			      size_t len, u32 *cells)
{
	memset(cells, 0, s->indent * sizeof(*cells));
	s->count = s->indent;
	s->on_colons = 0;

	for (size_t i = 0; i < len; i++) {
		if (i && hv5812_join(line, s, plain[i - 1], plain[i], cells))
			continue;
		if (s->fit == HV5812_BARE && i && i + 1 < len &&
		    hv5812_is_separator(line, plain + i))
			continue;
		if (s->count == line->width && s->fit != HV5812_SCROLLING)
			return false;
		if (plain[i] == '.' && line->point)
			cells[s->count++] = hv5812_point_bit(&line->font);
		else
			cells[s->count++] = hv5812_glyph(&line->font, plain[i]);
	}
	return true;
}

/* How far a layout that fits is from the alignment. */
static size_t hv5812_misalignment(const struct hv5812_line *line, const struct hv5812_layout *s)
{
	size_t spare = line->width - (s->count - s->indent), wanted = 0;

	if (line->align == HV5812_RIGHT)
		wanted = spare;
	else if (line->align == HV5812_CENTER)
		wanted = spare / 2;
	return wanted > s->indent ? wanted - s->indent : s->indent - wanted;
}

/* Wired colons count for more than alignment, so that 9:05 lies under 12:34. */
static bool hv5812_is_better(const struct hv5812_line *line, const struct hv5812_layout *s,
			     const struct hv5812_layout *best)
{
	if (best->fit == HV5812_SCROLLING)
		return true;
	if (s->fit != best->fit)
		return false;
	if (s->on_colons != best->on_colons)
		return s->on_colons > best->on_colons;
	return hv5812_misalignment(line, s) < hv5812_misalignment(line, best);
}

/* Returns the number of cells, which is at most the greater of @len and the width. */
size_t hv5812_text_layout(struct hv5812_line *line, const u8 *plain, size_t len, u32 *cells)
{
	struct hv5812_layout best = { .fit = HV5812_SCROLLING }, s;

	for (s.fit = HV5812_AS_TYPED; s.fit != HV5812_SCROLLING; s.fit++)
		for (s.indent = 0; s.indent < line->width; s.indent++)
			if (hv5812_try_layout(line, &s, plain, len, cells) &&
			    hv5812_is_better(line, &s, &best))
				best = s;

	hv5812_try_layout(line, &best, plain, len, cells);
	return best.count;
}

/* Text that fits is padded on the right. Longer text is a ring, shown from @first. */
void hv5812_text_window(const struct hv5812_line *line, const u32 *cells, size_t count,
			size_t first, u32 *digits)
{
	for (size_t i = 0; i < line->width; i++) {
		if (count > line->width)
			digits[i] = cells[(first + i) % count];
		else
			digits[i] = i < count ? cells[i] : 0;
		if (!(line->colons & BIT(i)))
			digits[i] &= ~hv5812_colon_bit(&line->font);
	}
}

/* Whether the display has all that @cell would light, and can light it at once. */
bool hv5812_cell_fits(const struct hv5812_line *line, unsigned int digit, u32 cell)
{
	if (line->point)
		cell &= ~hv5812_point_bit(&line->font);
	if (line->colons & BIT(digit))
		cell &= ~hv5812_colon_bit(&line->font);
	if (line->font.segments == HV5812_NUMERALS && cell & (cell - 1))
		return false;
	return cell < BIT(line->font.segments);
}
