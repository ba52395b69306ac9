# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_DDC_EEPROM) += ddc-eeprom.o
ddc-eeprom-y := ddc-model.o ddc-port.o ddc-image.o ddc-pins.o ddc-hotplug.o ddc-sysfs.o
CFLAGS_ddc-port.o := -I$(src)

obj-$(CONFIG_DDC_EEPROM_SLAVE) += ddc-eeprom-slave.o
ddc-eeprom-slave-y := ddc-slave.o ddc-slave-alias.o ddc-slave-dialect.o ddc-slave-event.o

obj-$(CONFIG_DDC_EEPROM_GPIO) += ddc-eeprom-gpio.o
ddc-eeprom-gpio-y := ddc-gpio.o ddc-gpio-slice.o ddc-gpio-follow.o ddc-wire.o
