# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_HV5812) += hv5812.o
hv5812-y := hv5812-core.o hv5812-wiring.o hv5812-output.o hv5812-scan.o hv5812-leds.o \
	    hv5812-linedisp.o hv5812-text.o

obj-$(CONFIG_HV5812_SPI) += hv5812-spi.o
obj-$(CONFIG_HV5812_GPIO) += hv5812-gpio.o
