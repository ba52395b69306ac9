/* SPDX-License-Identifier: GPL-2.0 */
/* From the levels of SCL and SDA to the model's bytes. As pure as the model. */
#ifndef DDC_WIRE_H
#define DDC_WIRE_H

#include "ddc-model.h"

#define DDC_DATA_CLOCKS 8

enum ddc_wire_state {
	DDC_WIRE_IDLE,		/* after a STOP */
	DDC_WIRE_ASIDE,		/* a transfer that we have no part in */
	DDC_WIRE_ADDRESS,
	DDC_WIRE_RECEIVE,
	DDC_WIRE_SEND,
};

struct ddc_wire {
	struct ddc_model *model;
	enum ddc_wire_state state;
	bool scl;
	bool sda;
	u8 clocks;		/* rising edges so far of this byte's nine */
	u8 byte;
	bool low;		/* I2C, as opposed to DDC1, is pulling SDA down */
	bool gap;		/* part of this transaction went unseen */
};

void ddc_wire_init(struct ddc_wire *w, struct ddc_model *model);
void ddc_wire_rise(struct ddc_wire *w, bool sda);
void ddc_wire_fall(struct ddc_wire *w, u64 now_ns);
void ddc_wire_sda(struct ddc_wire *w, bool sda, u64 now_ns);
void ddc_wire_lose(struct ddc_wire *w);

static inline bool ddc_wire_engaged(const struct ddc_wire *w)
{
	return w->state >= DDC_WIRE_ADDRESS;
}

static inline bool ddc_wire_pulls_sda(const struct ddc_wire *w)
{
	return (w->low && w->model->phase != DDC_IGNORE) || w->model->ddc1_low;
}

#endif
