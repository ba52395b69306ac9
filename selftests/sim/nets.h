/* SPDX-License-Identifier: GPL-2.0 */
/* The simulated wires. Line N of every simulated GPIO chip is on net N. */
#ifndef SIM_NETS_H
#define SIM_NETS_H

#define NET_SCL		0
#define NET_SDA		1
#define NET_VCLK	2
#define NET_WP		3
#define NET_HPD		4
#define NET_SCL2	5
#define NET_SDA2	6
#define NET_MWP		7
#define NET_CLK		8
#define NET_DIN		9
#define NET_STROBE	10
#define NET_BLANK	11
#define NET_SPARE	12
#define NET_DW_IRQ	16
#define NUM_NETS	32

#endif
