/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM ddc_eeprom

#if !defined(DDC_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define DDC_TRACE_H

#include <linux/tracepoint.h>

#include "ddc-port.h"

TRACE_DEFINE_ENUM(DDC_SENT);
TRACE_DEFINE_ENUM(DDC_STORED);
TRACE_DEFINE_ENUM(DDC_BLOCKED);
TRACE_DEFINE_ENUM(DDC_ABORTED);
TRACE_DEFINE_ENUM(DDC_BUSY);
TRACE_DEFINE_ENUM(DDC_LOADED);
TRACE_DEFINE_ENUM(DDC_PLUGGED);
TRACE_DEFINE_ENUM(DDC_UNPLUGGED);

TRACE_EVENT(ddc_eeprom_transfer,
	    TP_PROTO(const struct device *dev, const struct ddc_transfer *transfer),
	    TP_ARGS(dev, transfer),
	    TP_STRUCT__entry(__array(char, name, 32)
			     __field(u32, outcome)
			     __field(u32, offset)
			     __field(u32, count)),
	    TP_fast_assign(strscpy_pad(__entry->name, dev_name(dev), sizeof(__entry->name));
			   __entry->outcome = transfer->outcome;
			   __entry->offset = transfer->offset;
			   __entry->count = transfer->count;),
	    TP_printk("%s %s offset=0x%02x count=%u", __entry->name,
		      __print_symbolic(__entry->outcome,
				       { DDC_SENT, "read" }, { DDC_STORED, "stored" },
				       { DDC_BLOCKED, "blocked" }, { DDC_ABORTED, "aborted" },
				       { DDC_BUSY, "busy" }, { DDC_LOADED, "loaded" },
				       { DDC_PLUGGED, "plugged" }, { DDC_UNPLUGGED, "unplugged" }),
		      __entry->offset, __entry->count));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
