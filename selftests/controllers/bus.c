// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "bus.h"

#define STEP_NS		2000
#define HUNG_NS		20000000

struct bus bus;
static int addressed;

/* What the host did, in brackets, and the events: the last of them go with a failure. */
static char history[64][16];
static unsigned int noted;

static void note(const char *what, int address, int value)
{
	snprintf(history[noted++ % 64], sizeof(*history), what, address, value);
}

void bus_fail(const char *format, ...)
{
	va_list args;

	for (unsigned int i = 0; i < 64; i++)
		fprintf(stderr, "%s ", history[(noted + i) % 64]);
	va_start(args, format);
	verrx(1, format, args);
}

/* As the backend's callback does. */
int i2c_slave_event(struct i2c_client *client, int event, uint8_t *val)
{
	if (ddc_event_stream(&client->link, event, val))
		return 0;
	note("%02x:%c", client->addr, "RWrwPSU"[event]);
	bus.events.now = bus.now;
	return ddc_event(&bus.events, &client->link, event, val) ? 0 : -1;
}

void bus_wait(uint64_t ns)
{
	const struct controller *c = bus.controller;

	for (uint64_t until = bus.now + ns; bus.now < until; bus.now += STEP_NS) {
		for (int u = 0; u < bus.units; u++) {
			if (c->tick)
				c->tick(u);
			if (!bus.due[u] && c->interrupts(u))
				bus.due[u] = bus.now + 1 + rand() % bus.most_delay_ns;
			if (!bus.due[u] || bus.due[u] > bus.now)
				continue;
			bus.due[u] = 0;
			if (c->interrupts(u))
				c->handle(u);
		}
	}
}

/* Until every handler and timer has had its turn. */
void bus_settle(void)
{
	bus_wait(3 * bus.most_delay_ns + 100000);
}

static void wait_for_scl(void)
{
	uint64_t began = bus.now;

	for (int u = 0; u < bus.units; u++) {
		while (bus.controller->holds_scl(u)) {
			if (bus.now - began > HUNG_NS)
				bus_fail("SCL is held for ever");
			bus_wait(STEP_NS);
		}
	}
}

static bool send_address(int address, bool read)
{
	wait_for_scl();
	for (int u = 0; u < bus.units; u++)
		bus.controller->start(u);
	bus_wait(bus.byte_ns);
	addressed = -1;
	for (int u = 0; u < bus.units; u++)
		if (bus.controller->address(u, address << 1 | read))
			addressed = u;
	return addressed >= 0;
}

/* Returns whether the address was acknowledged, and in @acked how many bytes were. */
bool bus_write(int address, const uint8_t *bytes, int len, int *acked)
{
	*acked = 0;
	note("[%02x w%d]", address, len);
	if (!send_address(address, false))
		return false;
	for (; *acked < len; ++*acked) {
		wait_for_scl();
		bus_wait(bus.byte_ns);
		bus.controller->receive(addressed, bytes[*acked]);
		if (bus.controller->holds_before_ack)
			wait_for_scl();
		if (!bus.controller->acknowledges(addressed))
			break;
	}
	return true;
}

bool bus_read(int address, uint8_t *bytes, int len)
{
	note("[%02x r%d]", address, len);
	if (!send_address(address, true))
		return false;
	for (int i = 0; i < len; i++) {
		wait_for_scl();
		bytes[i] = bus.controller->send(addressed);
		bus_wait(bus.byte_ns);
		bus.controller->answered(addressed, i + 1 < len || bus.acks_last_byte);
	}
	/* The target begins another byte, and the host's STOP pulls SDA low under its first bit. */
	if (bus.acks_last_byte) {
		wait_for_scl();
		if (bus.controller->send(addressed) & 0x80)
			bus.controller->overridden(addressed);
	}
	return true;
}

void bus_stop(void)
{
	wait_for_scl();
	bus_wait(bus.byte_ns / 9);
	note("[P]", 0, 0);
	for (int u = 0; u < bus.units; u++)
		bus.controller->stop(u);
	if (bus.controller->needs_rest)
		bus_settle();
}
