// SPDX-License-Identifier: GPL-2.0
/* The HV5812's GPIO transport with a pin that fails, which no kernel that we boot can report. */
#include "harness.h"

#define HV5812_TO_STROBE_NS 0
#define HV5812_STROBE_NS 0
#define to_hv5812_gpio(bus) ((struct hv5812_gpio *)(bus))
#define test_bit(bit, bits) ((bits) >> (bit) & 1)
#define hv5812_hold(...)

enum { STROBE, CLOCK, DATA };
static struct gpio_desc { int rises; } pins[3];
struct hv5812_frame { unsigned int bits; };
struct hv5812_gpio { struct gpio_desc *lines[3]; };
struct hv5812_bus { struct hv5812_gpio gpio; struct gpio_desc *strobe; unsigned int channels; };

#include "shift.inc"

static int calls, failing;

static int set(struct gpio_desc *pin, int value)
{
	pin->rises += value;
	return ++calls == failing ? -EREMOTEIO : 0;
}

/* A frame of alternate bits takes one call, three for each of 20 channels, and two for STROBE. */
TEST(any_failed_call_is_reported_and_a_spoilt_frame_is_never_latched)
{
	struct hv5812_bus bus = { { { pins, pins + CLOCK, pins + DATA } }, pins + STROBE, 20 };

	for (failing = 0; failing <= 63; failing++) {
		calls = 0;
		pins[STROBE].rises = 0;
		EXPECT_EQ(failing ? -EIO : 0,
			  hv5812_gpio_shift(&bus, &(struct hv5812_frame) { 0x55555 }, set));
		EXPECT_EQ(!failing || failing > 61, pins[STROBE].rises);
	}
}

TEST_HARNESS_MAIN
