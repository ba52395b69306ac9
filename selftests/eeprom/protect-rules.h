/* SPDX-License-Identifier: GPL-2.0 */
/* The write-protect table and the fuse: cases of bus-rules.c. */

/* @guard is the protecting level of WP: /WP low, or MWP high. Pins that the part lacks are idle. */
static void try_row(struct __test_metadata *_metadata, bool vclk, bool guard, bool fuse)
{
	long stored, blocked;
	bool writable;

	chip_reset();
	ASSERT_EQ(!part.mcu, !chip_set("vclk", vclk));
	ASSERT_EQ(part.mcu || part.fuse, !chip_set("wp", part.mcu ? guard : !guard));
	ASSERT_EQ(part.fuse, !chip_set("fuse", fuse));
	writable = part.mcu ? !guard : vclk && !(part.fuse && fuse && guard);
	stored = chip_get("writes");
	blocked = chip_get("writes_blocked");

	ASSERT_EQ(0, host_write(0x10, data, 2));
	if (writable)
		memcpy(&image[0x10], data, 2);
	EXPECT_TRUE(chip_holds(image));
	EXPECT_EQ(!writable, chip_get("write_protected"));
	EXPECT_EQ(stored + writable, chip_get("writes"));
	EXPECT_EQ(blocked + !writable, chip_get("writes_blocked"));
}

TEST(protection_follows_the_table_for_each_vclk_wp_and_fuse)
{
	for (int row = 0; row < 8 && __test_passed(_metadata); row++) {
		try_row(_metadata, row & 4, row & 2, row & 1);
		if (!__test_passed(_metadata))
			TH_LOG("vclk %d, wp asserted %d, fuse %d", row >> 2, row >> 1 & 1, row & 1);
	}
}

static int protect(bool on)
{
	return part.mcu ? chip_set("wp", on) : chip_set("vclk", !on);
}

TEST(protected_write_is_acknowledged_and_starts_no_cycle)
{
	chip_reset();
	chip_set("write_cycle_us", LONG_CYCLE_US);
	ASSERT_EQ(0, protect(true));
	EXPECT_EQ(0, host_write(0x10, data, 4));
	EXPECT_EQ(0, host_write(0x20, data, 4));
	EXPECT_TRUE(chip_holds(image));
}

TEST(protection_during_the_write_cycle_does_no_harm)
{
	chip_reset();
	chip_set("write_cycle_us", LONG_CYCLE_US);
	ASSERT_EQ(0, host_write(0x10, data, 4));
	ASSERT_EQ(0, protect(true));
	memcpy(&image[0x10], data, 4);
	EXPECT_TRUE(chip_holds(image));
}

TEST(read_only_blocks_hosts_but_not_root)
{
	chip_reset();
	ASSERT_EQ(0, chip_set("read_only", 1));
	ASSERT_EQ(0, host_write(0x10, data, 4));
	EXPECT_TRUE(chip_holds(image));
	ASSERT_EQ(0, chip_put("eeprom", data, 4));
	memcpy(image, data, 4);
	EXPECT_TRUE(chip_holds(image));
}

TEST(write_to_7fh_lands_and_sets_the_fuse_of_the_24lcs21a_alone)
{
	chip_reset();
	if (part.fuse)
		ASSERT_EQ(0, chip_set("wp", 0));
	ASSERT_EQ(0, host_write(0x78, data, 7));
	EXPECT_EQ(part.fuse ? 0 : -1, chip_get("fuse"));
	ASSERT_EQ(0, host_write(0x78, data, 8));
	ASSERT_EQ(0, chip_set("power_cycle", 1));
	EXPECT_EQ(part.fuse ? 1 : -1, chip_get("fuse"));

	ASSERT_EQ(0, host_write(0, data, 1));
	memcpy(&image[0x78], data, 8);
	image[0] = part.fuse ? image[0] : data[0];
	EXPECT_TRUE(chip_holds(image));
}

TEST(blocked_write_leaves_the_fuse_and_a_loaded_image_sets_it)
{
	chip_reset();
	ASSERT_EQ(0, protect(true));
	ASSERT_EQ(0, host_write(0x7f, data, 1));
	EXPECT_EQ(part.fuse ? 0 : -1, chip_get("fuse"));
	ASSERT_EQ(0, chip_put("eeprom", image, part.size));
	EXPECT_EQ(part.fuse ? 1 : -1, chip_get("fuse"));
}
