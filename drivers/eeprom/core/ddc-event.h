/* SPDX-License-Identifier: GPL-2.0 */
/* From the events of I2C controllers in target mode to the model. As pure as the model. */
#ifndef DDC_EVENT_H
#define DDC_EVENT_H

#include <linux/compiler.h>
#include <asm/barrier.h>

#include "../chip/ddc-model.h"

/* How a controller's events differ from what happens on the wire. */
#define DDC_AHEAD	BIT(0)	/* asks for one byte more than the host reads */
#define DDC_NACK	BIT(1)	/* an error from us refuses the word address */
#define DDC_LATE_NACK	BIT(2)	/* an error from us refuses only the data after it */
#define DDC_LATE_STOP	BIT(3)	/* STOP may be reported after the next request */
#define DDC_FALSE_STOP	BIT(4)	/* a repeated START is reported as STOP */
#define DDC_CAN_REFUSE	(DDC_NACK | DDC_LATE_NACK)

/* The first five are those of the kernel's slave API. */
enum ddc_event {
	DDC_READ_REQUESTED,
	DDC_WRITE_REQUESTED,
	DDC_READ_PROCESSED,
	DDC_WRITE_RECEIVED,
	DDC_STOP,
	DDC_RESTART,
	DDC_UNSENT,		/* the last byte of the read never reached the host */
	DDC_NO_EVENT,
};

/* The message that a controller is in, by its last event */
enum ddc_link_state {
	DDC_LINK_IDLE,
	DDC_LINK_ADDRESSED,	/* for a write, and no byte has come yet */
	DDC_LINK_WRITING,
	DDC_LINK_REFUSING,	/* a write that came during the write cycle */
	DDC_LINK_READ_FIRST,	/* the last byte went out for DDC_READ_REQUESTED */
	DDC_LINK_READ_NEXT,	/* and here for DDC_READ_PROCESSED */
};

/* Which message the controller's next STOP would belong to */
enum ddc_next_stop {
	DDC_STOP_FOR_NONE,	/* no byte has moved since the last STOP */
	DDC_STOP_FOR_THIS,
	DDC_STOP_FOR_EITHER,	/* this message began with no STOP after the one before */
};

#define DDC_STREAM_BYTES 64

/* One address on one controller. */
struct ddc_link {
	/* The event that may move the next bytes through @bytes, and how many it has. */
	enum ddc_event stream;
	u32 streamed;
	u8 bytes[DDC_STREAM_BYTES];

	const void *controller;		/* only compared */
	u8 addr;
	unsigned int dialect;
	bool requests_writes;		/* no write comes without DDC_WRITE_REQUESTED */

	enum ddc_link_state state;
	enum ddc_next_stop next_stop;
	struct ddc_place paused;	/* DDC_IDLE, or where a message stands that may go on */
	u32 absorbed;			/* of @streamed, by the model */
};

/* All the links of one port. */
struct ddc_events {
	struct ddc_model *model;
	struct ddc_link *active;	/* had the last request */
	u64 now;
	/* Out: the transfers that the last call ended. It collects them at up to three places. */
	struct ddc_transfer ended[3];
	unsigned int num_ended;
};

void ddc_link_init(struct ddc_link *link, const void *controller, u8 addr);
bool ddc_event(struct ddc_events *e, struct ddc_link *link, enum ddc_event event, u8 *val);
void ddc_events_forget(struct ddc_events *e, struct ddc_link *link);

/*
 * Nearly every event is one more byte of a transfer. Those need no lock, as a
 * controller's events come one at a time. Returns false for any other.
 */
static inline bool ddc_event_stream(struct ddc_link *link, enum ddc_event event, u8 *val)
{
	u32 n = link->streamed;

	if (event != READ_ONCE(link->stream) || n >= DDC_STREAM_BYTES)
		return false;
	if (event == DDC_READ_PROCESSED)
		*val = link->bytes[n];
	else
		link->bytes[n] = *val;
	/* Another controller's event may take the byte in ddc_link_absorb(). */
	smp_store_release(&link->streamed, n + 1);
	return true;
}

#endif
