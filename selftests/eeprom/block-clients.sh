#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The same clients on the two drivers for a DesignWare block.
FRONT_ENDS='designware rp1' ONLY=${ONLY:-:} exec "$(dirname "$0")/clients.sh"
