# SPDX-License-Identifier: GPL-2.0
project = "ddc-vfd"
highlight_language = "none"
html_show_copyright = False
