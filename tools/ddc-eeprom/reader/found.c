// SPDX-License-Identifier: GPL-2.0
/* Sorts out what the scanners find: repeats, scraps, padding, and rivals. */
#include <stdlib.h>
#include <string.h>

#include "../edid.h"
#include "reader.h"

/* People quote a row or two of an EDID. More than that was meant as a dump. */
#define LONGEST_QUOTE 32

static void drop(struct found *found, size_t i)
{
	bytes_free(&found->images[i].bytes);
	found->images[i] = found->images[--found->count];
}

void found_free(struct found *found)
{
	while (found->count)
		drop(found, 0);
}

void found_erase(struct found *found, const char *from, const char *to)
{
	for (char *c = found->text + (from - found->text); c < to; c++)
		if (*c != '\n' && *c != '\v')
			*c = ' ';
}

static size_t line_of(struct found *found, const char *where)
{
	if (!found->counted) {
		found->counted = found->text;
		found->line = 1;
	}
	for (; found->counted < where; found->counted++)
		found->line += *found->counted == '\n';
	for (; found->counted > where; found->counted--)
		found->line -= found->counted[-1] == '\n';
	return found->line;
}

static bool is_scrap(const struct image *image)
{
	return image->rank == RANK_SCRAP || image->rank == RANK_EDID_SCRAP;
}

static bool lacks_blocks(const struct image *image)
{
	return image->rank == RANK_EDID && image->bytes.len < edid_declared_size(&image->bytes);
}

/* Whether @part adds nothing to @whole. */
static bool is_covered(const struct image *part, const struct image *whole)
{
	const struct bytes *a = &part->bytes, *b = &whole->bytes;

	if (a->len > b->len || memcmp(a->data, b->data, a->len) || (whole->doubt && !part->doubt))
		return false;
	return a->len == b->len || part->doubt || lacks_blocks(part);
}

static void keep(struct found *found, struct image image)
{
	struct bytes copy = { };

	for (size_t i = found->count; i--;) {
		struct image *old = &found->images[i];
		bool both_scraps = is_scrap(&image) && old->rank == image.rank;

		if (is_covered(&image, old)) {
			found->repeated |= !is_scrap(&image);
			return;
		}
		/* Of scraps, the longest is the one that was meant, if any was. */
		if (both_scraps && image.bytes.len <= old->bytes.len)
			return;
		if (both_scraps || is_covered(old, &image))
			drop(found, i);
	}
	for (size_t i = 0; i < found->count && found->count == MAX_IMAGES; i++) {
		if (found->images[i].rank < image.rank) {
			drop(found, i);
			found->too_many = false;
		}
	}
	if (found->count == MAX_IMAGES) {
		found->too_many |= image.rank == found->images[0].rank;
		return;
	}
	bytes_add(&copy, image.bytes.data, image.bytes.len);
	image.bytes = copy;
	found->images[found->count++] = image;
}

static void keep_edid(struct found *found, struct image image, size_t len)
{
	struct bytes *edid = &image.bytes;
	size_t end, at;

	edid->len = len;
	end = edid_declared_size(edid);
	for (at = end; at < len && edid->data[at] == 0xff;)
		at++;
	if (end < len && at == len) {
		found->padding = len - end;
		edid->len = end;
	}
	if (image.rank != RANK_EDID)
		image.rank = len > LONGEST_QUOTE ? RANK_EDID : RANK_EDID_SCRAP;
	if (image.line && len < EDID_BLOCK && (!image.doubt || is_scrap(&image)))
		image.doubt = DOUBT_SHORT;
	keep(found, image);
}

/* A small chip that is read past its end begins again, so EDIDs are cut at each header. */
static void keep_edids(struct found *found, struct image image)
{
	struct bytes *rest = &image.bytes;

	for (size_t at = EDID_BLOCK; at < rest->len; at += EDID_BLOCK) {
		if (edid_header_score(rest->data + at, rest->len - at) < EDID_HEADER &&
		    (rest->len - at < EDID_BLOCK ||
		     memcmp(rest->data, rest->data + at, EDID_BLOCK)))
			continue;
		keep_edid(found, image, at);
		rest->data += at;
		rest->len -= at;
		at = 0;
	}
	keep_edid(found, image, rest->len);
}

/* @where is in the text, or NULL. The bytes are copied. A rank of RANK_EDID stands. */
void found_add(struct found *found, const char *where, struct image image)
{
	const struct bytes *b = &image.bytes;

	if (!b->len)
		return;
	image.line = where ? line_of(found, where) : 0;
	if (!edid_begins(b->data, b->len)) {
		image.rank = b->len % EDID_BLOCK ? RANK_SCRAP : RANK_BLOCKS;
		keep(found, image);
	} else if (found->whole || edid_is_pair(b)) {
		image.rank = RANK_EDID;
		keep(found, image);
	} else {
		keep_edids(found, image);
	}
}

static int by_line(const void *a, const void *b)
{
	const struct image *x = a, *y = b;

	return (x->line > y->line) - (x->line < y->line);
}

/* A stray block stays beside an EDID that lacks one, since only the user knows whose it is. */
void found_settle(struct found *found)
{
	enum rank best = RANK_SCRAP;
	bool blocks_wanted = false;

	for (size_t i = 0; i < found->count; i++) {
		if (found->images[i].rank > best)
			best = found->images[i].rank;
		blocks_wanted |= lacks_blocks(&found->images[i]);
	}

	/* In place, so that images on one line keep their order. */
	for (size_t i = found->count; i--;) {
		enum rank rank = found->images[i].rank;

		if (rank == best || (rank == RANK_BLOCKS && blocks_wanted))
			continue;
		bytes_free(&found->images[i].bytes);
		memmove(&found->images[i], &found->images[i + 1],
			(--found->count - i) * sizeof(*found->images));
	}
	qsort(found->images, found->count, sizeof(*found->images), by_line);
}
