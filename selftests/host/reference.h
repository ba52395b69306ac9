/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The chips once more, from the data sheets and in another shape than the
 * driver's model: it takes whole messages, and keeps a write as a list of bytes.
 */
#ifndef REFERENCE_H
#define REFERENCE_H

#include <stdbool.h>
#include <stdint.h>

#define REF_MAX_SIZE	1024
#define REF_MAX_MESSAGE	64

struct reference {
	const char *part;
	int size;
	uint8_t memory[REF_MAX_SIZE];
	int counter;
	int segment;
	bool vclk, wp_asserted, fuse;
	uint64_t ready_at;

	int pending;
	int pending_address[REF_MAX_MESSAGE];
	uint8_t pending_byte[REF_MAX_MESSAGE];
	bool vclk_stayed_high;
};

/* Each message follows a START. They return whether the address is acknowledged. */
bool ref_write(struct reference *r, int address, const uint8_t *bytes, int len, uint64_t now);
bool ref_read(struct reference *r, int address, uint8_t *bytes, int len, uint64_t now);
bool ref_writable(const struct reference *r);
void ref_stop(struct reference *r, uint64_t now);
void ref_vclk(struct reference *r, bool level);
void ref_power_cycle(struct reference *r);

#endif
