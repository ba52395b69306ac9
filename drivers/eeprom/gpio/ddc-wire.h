/* SPDX-License-Identifier: GPL-2.0 */
/* The I2C protocol: from STARTs, STOPs and bits to the model's bytes, and back to SDA. */
#ifndef DDC_WIRE_H
#define DDC_WIRE_H

#include "../chip/ddc-model.h"

#define DDC_BYTE_BITS 8

enum ddc_wire_state {
	DDC_WIRE_IDLE,		/* after a STOP */
	DDC_WIRE_IGNORE,	/* a transfer that we have no part in */
	DDC_WIRE_ADDRESS,
	DDC_WIRE_RECEIVE,
	DDC_WIRE_SEND,
	DDC_WIRE_RESYNC,	/* waits for the ACK that ends a byte which we could not send */
	DDC_WIRE_SENT,		/* the host has ended a read with a NACK */
};

struct ddc_wire {
	struct ddc_model *model;
	enum ddc_wire_state state;
	int bits;		/* of this byte's nine; -1 until SCL falls after a START */
	unsigned int bytes;	/* received since the START, the control byte included */
	u8 byte;
	bool low;		/* I2C, as opposed to DDC1, is pulling SDA down */
	bool aborted;		/* part of this transaction went unseen */
};

void ddc_wire_init(struct ddc_wire *w, struct ddc_model *model);
void ddc_wire_start(struct ddc_wire *w, bool may_hide_stop);
void ddc_wire_stop(struct ddc_wire *w, u64 now);
void ddc_wire_fall(struct ddc_wire *w, bool bit, u64 now);
void ddc_wire_abort(struct ddc_wire *w);
void ddc_wire_resync(struct ddc_wire *w);
int ddc_wire_pulses_to_ack(const struct ddc_wire *w);

/* Whether the message in progress is ours, or may turn out to be, and is not yet over. */
static inline bool ddc_wire_engaged(const struct ddc_wire *w)
{
	return w->state >= DDC_WIRE_ADDRESS && w->state != DDC_WIRE_SENT;
}

/* Whether we have acknowledged the address of the transfer in progress. */
static inline bool ddc_wire_acked(const struct ddc_wire *w)
{
	return w->state > DDC_WIRE_ADDRESS;
}

/* Whether the host may go on with a repeated START or a STOP. */
static inline bool ddc_wire_between_bytes(const struct ddc_wire *w)
{
	return (w->state == DDC_WIRE_RECEIVE && !w->bits) || w->state == DDC_WIRE_SENT;
}

static inline bool ddc_wire_in_byte(const struct ddc_wire *w)
{
	return ddc_wire_acked(w) && w->bits;
}

/* Whether the bit on the wire is one of a byte that we send, or our acknowledge. */
static inline bool ddc_wire_bit_is_ours(const struct ddc_wire *w)
{
	if (w->bits == DDC_BYTE_BITS)
		return w->state == DDC_WIRE_RECEIVE;
	return w->state == DDC_WIRE_SEND;
}

/* Whether a STOP would end a write. */
static inline bool ddc_wire_has_data(const struct ddc_wire *w)
{
	return w->model->page_filled;
}

static inline bool ddc_wire_pulls_sda(const struct ddc_wire *w)
{
	return (w->low && w->model->phase != DDC_IGNORE) || w->model->ddc1_low;
}

#endif
