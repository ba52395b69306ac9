# SPDX-License-Identifier: GPL-2.0
obj-m += sim.o sim-readers.o sim-bench.o
sim-y := sim-main.o sim-boards.o sim-wires.o sim-gpio.o sim-pattern.o sim-i2c.o sim-hv5812.o \
	 sim-spi.o sim-power.o
