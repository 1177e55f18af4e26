# `make help` lists the targets. The parts under mk/ add the tests, checks and packaging.

VERSION := 0.2.0
BUILD ?= build

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wundef -Wformat=2 -Wwrite-strings -Wimplicit-fallthrough
HARDENING := -D_FORTIFY_SOURCE=2 -fstack-protector-strong -fstack-clash-protection
# VARIANT takes the flags of a checking build, for compiling and for linking.
ALL_CPPFLAGS = -I. -Iinclude -D_DEFAULT_SOURCE -D_FILE_OFFSET_BITS=64 \
	-DECCWIRE_VERSION='"$(VERSION)"' $(CPPFLAGS)
ALL_CFLAGS = -std=c11 -pipe -fPIC -fvisibility=hidden \
	$(WARNINGS) $(HARDENING) $(CFLAGS) $(VARIANT)
ALL_LDFLAGS = -Wl,-z,relro,-z,now,-z,noexecstack,--as-needed $(LDFLAGS) $(VARIANT)
LIBS := -lcrypto -lexpat

# A short line in place of the command, unless V=1 asks for that or -s for nothing.
brief = $(if $(V)$(findstring s,$(firstword -$(MAKEFLAGS))),,@echo '  $(1)'; )

sources = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/%.o,$(call sources,$(1)))

# One CPU's folder is built, with the kernels that rest on it. TUNED_CPU= builds none.
PREDEFINED := $(shell $(CC) $(CFLAGS) -dM -E - </dev/null)
has_macro = $(filter $(1),$(PREDEFINED))
TUNED_CPU ?= $(if $(call has_macro,__LP64__),$(if $(call has_macro,__x86_64__),x86)$(if \
	$(call has_macro,__AARCH64EL__),arm))
PORTABLE_SOURCES := $(filter-out arith/x86/% arith/arm/% arith/tuned/%,$(call sources,arith))
ARITH_SOURCES := $(PORTABLE_SOURCES) $(if $(TUNED_CPU),$(call sources,arith/tuned arith/$(TUNED_CPU)))
# Unrolled for each size, which makes them slow to compile, and too slow to instrument. A build in
# another folder may take them from KERNEL_BUILD.
KERNEL_SOURCES := $(filter %/curve_ifma.c %_vpclmul.c %_vnni.c %_clmul.c %_primes.c \
	%/p384_avx2.c %/p521_avx2.c,$(ARITH_SOURCES))
KERNEL_BUILD ?= $(BUILD)
KERNEL_OBJECTS := $(KERNEL_SOURCES:%.c=$(KERNEL_BUILD)/%.o)
ARITH_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(filter-out $(KERNEL_SOURCES),$(ARITH_SOURCES))) \
	$(KERNEL_OBJECTS) $(BUILD)/built_in.o
CODEC_OBJECTS := $(call objects,codecs)
PROVIDER_OBJECTS := $(call objects,provider)
TOOL_OBJECTS := $(call objects,tool)
MODULE_OBJECTS := $(PROVIDER_OBJECTS) $(CODEC_OBJECTS) $(ARITH_OBJECTS)
AVX512_SOURCES := $(wildcard arith/x86/*ifma*.c arith/x86/*_vpclmul.c arith/x86/*_vnni.c)

# With test/robustness/stack.c, these bounds keep the module within a fibre's stack. They are for
# the optimised product: instrumentation makes frames larger.
FRAME_LIMIT := 1536
$(BUILD)/arith/%: FRAME_LIMIT := 3200
$(addsuffix .%,$(addprefix $(BUILD)/,$(basename $(AVX512_SOURCES)))): FRAME_LIMIT := 4800
# This one runs without AVX-512, and so under the shorter wipe of the stack.
$(BUILD)/arith/x86/ladder_halves_vpclmul.%: FRAME_LIMIT := 1792
$(BUILD)/arith/x86/backends.% $(BUILD)/provider/core/wipe_frames.%: FRAME_LIMIT := 8320
$(BUILD)/arith/% $(BUILD)/codecs/% $(BUILD)/provider/%: WARNINGS += -Wvla \
	$(if $(VARIANT),,$(if $(filter -O2,$(lastword $(filter -O%,$(CFLAGS)))),-Wframe-larger-than=$(FRAME_LIMIT)))

# Tracking variables through unrolled code takes as long as compiling it, so kernels get lines only.
$(KERNEL_OBJECTS): ALL_CFLAGS += $(if $(filter -g,$(CFLAGS)),-g1)

$(BUILD)/arith/backend.%: ALL_CPPFLAGS += $(if $(TUNED_CPU),-DECCWIRE_TUNED)
# Rows live in general registers, and a detour through vectors would stall them.
$(BUILD)/arith/tuned/%: ALL_CFLAGS += -fno-tree-vectorize -fno-tree-slp-vectorize -fno-builtin

.PHONY: all clean help
.DELETE_ON_ERROR:

all: $(BUILD)/eccwire.so $(BUILD)/eccwire ## build the module and the command

$(BUILD)/eccwire.so: $(MODULE_OBJECTS)
	$(call brief,LD $@)$(CC) -shared $(ALL_LDFLAGS) -o $@ $^ $(LIBS)

$(BUILD)/eccwire: $(TOOL_OBJECTS) $(MODULE_OBJECTS)
	$(call brief,LD $@)$(CC) -pie $(ALL_LDFLAGS) -o $@ $^ -lldns $(LIBS)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(call brief,CC $<)$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

# The generators' tables come from a program that runs here, also when cross-compiling. A build in
# another folder may share them through TABLES.
HOSTCC ?= cc
TABLES ?= $(BUILD)/built_in.c
HOST_OBJECTS := $(patsubst %.c,$(BUILD)/host/%.o,mk/make_tables.c $(PORTABLE_SOURCES))

$(HOST_OBJECTS): $(BUILD)/host/%.o: %.c
	@mkdir -p $(@D)
	$(call brief,HOSTCC $<)$(HOSTCC) -std=c11 -I. -MMD -MP -c -o $@ $<

$(BUILD)/built_in.c: $(HOST_OBJECTS)
	$(call brief,GEN $@)$(HOSTCC) -o $(BUILD)/host/make_tables $^ && $(BUILD)/host/make_tables >$@

$(BUILD)/built_in.o: $(TABLES)
	@mkdir -p $(@D)
	$(call brief,CC $<)$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -c -o $@ $<

clean: ## remove all that was built
	rm -rf $(BUILD)

targets = sed -n 's/^\([a-z0-9-]*\):.*\#\# /\1\t/p' Makefile mk/*.mk | grep -E $(1) | \
	expand -t 22 | sed 's/^/  /'

help: ## list the targets
	@echo 'To use eccwire:'; $(call targets,-v '^(test|lint|format|check|fuzz|bench)')
	@echo; echo 'To change it:'; $(call targets,'^(test|lint|format)')
	@echo; echo 'To audit it (FORM=short is what CI runs):'; $(call targets,'^(check|fuzz)')
	@echo; echo 'To measure it:'; $(call targets,'^bench')

include $(sort $(wildcard mk/*.mk))
-include $(patsubst %.o,%.d,$(call objects,arith codecs provider tool test) $(HOST_OBJECTS))
