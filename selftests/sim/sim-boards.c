// SPDX-License-Identifier: GPL-2.0
/*
 * Plugs the nodes under /boards in and out, and edits their properties.
 * Distribution kernels cannot apply overlays at run time.
 */
#include <linux/ctype.h>
#include <linux/gpio/machine.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "sim.h"

struct sim_edit {
	struct list_head node;
	struct device_node *np;
	struct property *old;
	struct property new;
	char name[48];
	__be32 value[200];
};

static DEFINE_MUTEX(sim_edits_lock);
static LIST_HEAD(sim_edits);

/* These nodes are never freed, so the reference is not kept. */
static struct device_node *sim_find(const char *name)
{
	struct device_node *np;
	char path[96];

	snprintf(path, sizeof(path), "%s%s", *name == '/' ? "" : "/boards/", name);
	np = of_find_node_by_path(path);
	of_node_put(np);
	return np;
}

static int sim_plug(char *name)
{
	struct device_node *np = sim_find(name);

	return np && of_platform_device_create(np, np->name, NULL) ? 0 : -ENODEV;
}

static int sim_unplug(char *name)
{
	struct device_node *np = sim_find(name);
	struct platform_device *pdev = np ? of_find_device_by_node(np) : NULL;

	if (!pdev)
		return -ENODEV;
	of_platform_device_destroy(&pdev->dev, NULL);
	put_device(&pdev->dev);
	return 0;
}

/* Returns the length: of a string after '"', else of numbers and &NODE references. */
static int sim_parse_value(struct sim_edit *edit, char *text)
{
	unsigned int cells = 0;
	char *word;
	u32 cell;

	if (text && *text == '"')
		return strscpy((char *)edit->value, text + 1, sizeof(edit->value)) + 1;

	while ((word = strsep(&text, " "))) {
		if (*word == '&' && sim_find(word + 1))
			cell = sim_find(word + 1)->phandle;
		else if (kstrtou32(word, 0, &cell))
			return -EINVAL;
		if (cells == ARRAY_SIZE(edit->value))
			return -E2BIG;
		edit->value[cells++] = cpu_to_be32(cell);
	}
	return cells * sizeof(cell);
}

/* NODE PROPERTY [VALUE], where the value "-" deletes. */
static int sim_set(char *text)
{
	struct device_node *np = sim_find(strsep(&text, " "));
	char *name = strsep(&text, " ");
	bool delete = text && !strcmp(text, "-");
	struct sim_edit *edit;

	if (!np || !name)
		return -ENODEV;
	edit = kzalloc(sizeof(*edit), GFP_KERNEL);
	if (!edit)
		return -ENOMEM;
	edit->new.length = delete ? 0 : sim_parse_value(edit, text);
	if (edit->new.length < 0) {
		kfree(edit);
		return -EINVAL;
	}
	strscpy(edit->name, name, sizeof(edit->name));
	edit->new.name = edit->name;
	edit->new.value = edit->value;
	edit->np = np;

	guard(mutex)(&sim_edits_lock);
	list_add(&edit->node, &sim_edits);
	edit->old = of_find_property(np, name, NULL);
	if (edit->old)
		of_remove_property(np, edit->old);
	return delete ? 0 : of_add_property(np, &edit->new);
}

/* The device tree keeps removed properties on a list, so an edit is never freed. */
static int sim_undo(char *text)
{
	static LIST_HEAD(undone);
	struct sim_edit *edit, *next;

	guard(mutex)(&sim_edits_lock);
	list_for_each_entry_safe(edit, next, &sim_edits, node) {
		struct property *now = of_find_property(edit->np, edit->name, NULL);

		if (now)
			of_remove_property(edit->np, now);
		list_move(&edit->node, &undone);
		if (!edit->old)
			continue;
		now = kzalloc(sizeof(*now), GFP_KERNEL);
		if (!now)
			return -ENOMEM;
		now->name = edit->old->name;
		now->length = edit->old->length;
		now->value = edit->old->value;
		of_add_property(edit->np, now);
	}
	return 0;
}

/* NAME: a platform device on the first bus, as a board file would make it. No name removes it. */
static int sim_board_file(char *name)
{
	static char device[PLATFORM_NAME_SIZE];
	static struct gpiod_lookup_table lines = {
		.dev_id = device,
		.table = {
			GPIO_LOOKUP("soc-gpio", NET_SCL, "scl", GPIO_OPEN_DRAIN),
			GPIO_LOOKUP("soc-gpio", NET_SDA, "sda", GPIO_OPEN_DRAIN),
			{ }
		},
	};
	static struct platform_device *pdev;

	if (!IS_ERR_OR_NULL(pdev)) {
		platform_device_unregister(pdev);
		gpiod_remove_lookup_table(&lines);
	}
	pdev = NULL;
	if (*name) {
		strscpy(device, name, sizeof(device));
		gpiod_add_lookup_table(&lines);
		pdev = platform_device_register_simple(name, PLATFORM_DEVID_NONE, NULL, 0);
	}
	return PTR_ERR_OR_ZERO(pdev);
}

/* A blob applies an overlay; anything shorter than its header removes it. */
static ssize_t sim_overlay_write(struct file *file, const char __user *buf, size_t count,
				 loff_t *pos)
{
#ifdef CONFIG_OF_OVERLAY
	static int id;
	void *blob = memdup_user(buf, count);
	int ret;

	if (IS_ERR(blob))
		return PTR_ERR(blob);
	ret = count < 40 ? of_overlay_remove(&id) : of_overlay_fdt_apply(blob, count, &id, NULL);
	kfree(blob);
	return ret ?: count;
#else
	return -EOPNOTSUPP;
#endif
}

static const struct file_operations sim_overlay_fops = { .write = sim_overlay_write };

void sim_boards_init(void)
{
	sim_add_command("plug", sim_dir, sim_plug);
	sim_add_command("unplug", sim_dir, sim_unplug);
	sim_add_command("set", sim_dir, sim_set);
	sim_add_command("board_file", sim_dir, sim_board_file);
	sim_add_command("undo", sim_dir, sim_undo);
	if (IS_ENABLED(CONFIG_OF_OVERLAY))
		debugfs_create_file("overlay", 0200, sim_dir, NULL, &sim_overlay_fops);
}
