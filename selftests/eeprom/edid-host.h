/* SPDX-License-Identifier: GPL-2.0 */
/* A host reads whole EDIDs, and reads a block again after a NACK or a bad checksum. */
#ifndef EDID_HOST_H
#define EDID_HOST_H

#include <stdbool.h>
#include <stdint.h>

#define EDID_TRIES 5

/* What comes before an EDID. With ANYTHING, each has one of the others by chance. */
enum edid_before {
	NOTHING, HOT_PLUG, PLUG_BOUNCE, DUAL_MODE_READ, HDCP_READ, ANYTHING,
};

enum edid_habit {
	BLOCKS,			/* each in one read */
	PROBE_FIRST,		/* the same, after a read of byte 0 alone, as DRM does */
	SINGLE_BYTES,		/* the first block, in order */
	SECOND_BLOCK,		/* alone */
};

struct edid_trial {
	unsigned int hz;
	int blocks;
	int edids;
	unsigned int idle_us;		/* before each EDID, beside a random 2 to 10 ms */
	enum edid_before before;
	enum edid_habit habit;
	unsigned int retry_us;		/* after a NACK; 0 is anything up to 6 ms */
	unsigned int condition_ns;	/* of START and STOP; 0 is the clock's own minimum */
	unsigned int patience_ns;	/* for a held SCL; 0 waits for ever */

	/* The EDIDs that were right: */
	int first_try;
	int without_nack;		/* as a host for which a NACK is final would have them */
	int in_five_tries;
	/* The rest: */
	int good_checksum;		/* but wrong bytes */
	int uncounted;			/* wrong reads that lost_transfers did not count */
	uint64_t longest_stretch_ns;
};

void run_edid_trial(struct edid_trial *t);

#endif
