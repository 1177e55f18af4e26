# `make help` lists the targets. The parts under mk/ add the tests, checks and packaging.

VERSION := 0.1.0
BUILD ?= build

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wundef -Wformat=2 -Wwrite-strings -Wimplicit-fallthrough
HARDENING := -D_FORTIFY_SOURCE=2 -fstack-protector-strong -fstack-clash-protection
# VARIANT takes the flags of a checking build, for compiling and for linking.
ALL_CPPFLAGS = -I. -Iinclude -D_DEFAULT_SOURCE -D_FILE_OFFSET_BITS=64 \
	-DECCWIRE_VERSION='"$(VERSION)"' $(CPPFLAGS)
ALL_CFLAGS = -std=c11 -fPIC -fvisibility=hidden \
	$(WARNINGS) $(HARDENING) $(CFLAGS) $(VARIANT)
ALL_LDFLAGS = -Wl,-z,relro,-z,now,-z,noexecstack,--as-needed $(LDFLAGS) $(VARIANT)
LIBS := -lcrypto -lexpat

# A short line in place of the command, unless V=1 asks for that or -s for nothing.
brief = $(if $(V)$(findstring s,$(firstword -$(MAKEFLAGS))),,@echo '  $(1)'; )

sources = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/%.o,$(call sources,$(1)))

ARITH_OBJECTS := $(call objects,arith)
CODEC_OBJECTS := $(call objects,codecs)
PROVIDER_OBJECTS := $(call objects,provider)
TOOL_OBJECTS := $(call objects,tool)
MODULE_OBJECTS := $(PROVIDER_OBJECTS) $(CODEC_OBJECTS) $(ARITH_OBJECTS)
# Unrolled for each size, which makes them slow to instrument.
KERNEL_OBJECTS := $(filter %/curve_ifma.o %_vpclmul.o %_vnni.o %_clmul.o,$(ARITH_OBJECTS))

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

clean: ## remove all that was built
	rm -rf $(BUILD)

help: ## list the targets
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1\t/p' Makefile mk/*.mk | expand -t 22

include $(sort $(wildcard mk/*.mk))
-include $(patsubst %.o,%.d,$(call objects,arith codecs provider tool test))
