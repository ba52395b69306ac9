/* SPDX-License-Identifier: GPL-2.0 */
/* A bus of whole bytes and a virtual clock, with controllers whose interrupts come late. */
#ifndef CONTROLLERS_BUS_H
#define CONTROLLERS_BUS_H

#include <stdbool.h>
#include <stdint.h>

#include "../../drivers/eeprom/core/ddc-event.h"

#define BUS_UNITS 2

struct i2c_client {
	unsigned short addr, flags;
	struct ddc_link link;
};

/* A register model with its driver's handler. @u says which of two such controllers. */
struct controller {
	const char *driver;	/* as the backend's table names it; NULL for our own */
	bool two_addresses;
	bool holds_before_ack;
	/* Its driver hangs if a STOP is still unhandled when the next address comes. */
	bool needs_rest;

	void (*reset)(int u, unsigned int options);
	void (*add)(int u, struct i2c_client *client);
	bool (*interrupts)(int u);
	void (*handle)(int u);
	void (*tick)(int u);			/* optional: time has passed */
	void (*act_as_host)(int u);		/* optional */
	void (*overridden)(int u);		/* optional: SDA is low while it sends a 1 */

	void (*start)(int u);
	bool (*holds_scl)(int u);
	bool (*address)(int u, uint8_t byte);
	void (*receive)(int u, uint8_t byte);
	bool (*acknowledges)(int u);
	uint8_t (*send)(int u);
	void (*answered)(int u, bool ack);
	void (*stop)(int u);
};

/* Each file gives its functions these names. */
#define CONTROLLER_OPS \
	.reset = reset, .add = add, .interrupts = interrupts, .handle = handle, .start = start, \
	.holds_scl = holds_scl, .address = address, .receive = receive, \
	.acknowledges = acknowledges, .send = send, .answered = answered, .stop = stop

extern const struct controller aspeed, designware_6_12, designware_newest, imx, rcar, rp1, stm32f7;
extern const struct dw_block *rp1_block;

extern struct bus {
	const struct controller *controller;
	int units;
	uint64_t now;
	unsigned int byte_ns, most_delay_ns;
	uint64_t due[BUS_UNITS];
	bool acks_last_byte;			/* the host does */
	struct ddc_model model;
	struct ddc_events events;
} bus;

void bus_fail(const char *format, ...) __attribute__((noreturn, format(printf, 1, 2)));
void bus_wait(uint64_t ns);
void bus_settle(void);
bool bus_write(int address, const uint8_t *bytes, int len, int *acked);
bool bus_read(int address, uint8_t *bytes, int len);
void bus_stop(void);

int i2c_slave_event(struct i2c_client *client, int event, uint8_t *val);

#endif
