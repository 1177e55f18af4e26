# Installing and packaging. Nothing here touches openssl.cnf.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
# libcrypto looks for providers in one folder, whatever PREFIX is.
STOCK_MODULESDIR = $(shell pkg-config --variable=modulesdir libcrypto)
MODULESDIR ?= $(or $(STOCK_MODULESDIR),\
	$(error pkg-config does not know libcrypto's modulesdir; set MODULESDIR))
# The openssl.cnf that provider.cnf includes. Empty: the one of `openssl version -d`.
SYSTEM_CONF ?=

all: $(BUILD)/provider.cnf

# Checked each time, as it names the checkout's place.
$(BUILD)/provider.cnf: $(BUILD)/eccwire.so FORCE
	@new=$$(scripts/provider-cnf.sh "$(abspath $<)" "$(SYSTEM_CONF)") && \
	{ [ "$$new" = "$$(cat $@ 2>/dev/null)" ] || printf '%s\n' "$$new" >$@; }

define install_configuration
	module="$(MODULESDIR)/eccwire.so" && stock="$(STOCK_MODULESDIR)" && \
	scripts/provider-cnf.sh "$${module#"$${stock:-none}/"}" \
		"$(SYSTEM_CONF)" >"$(DESTDIR)$(DATADIR)/eccwire/provider.cnf"
endef

# Calls a function with each file's mode, source and destination.
define each_installed
	$(call $(1),644,$(BUILD)/eccwire.so,$(MODULESDIR)/eccwire.so)
	$(call $(1),755,$(BUILD)/eccwire,$(BINDIR)/eccwire)
	$(call $(1),644,provider.cnf,$(DATADIR)/eccwire/provider.cnf)
	$(call $(1),644,include/eccwire.h,$(INCLUDEDIR)/eccwire.h)
	$(call $(1),644,docs/man/eccwire.1,$(MANDIR)/man1/eccwire.1)
	$(call $(1),644,docs/man/provider-eccwire.7,$(MANDIR)/man7/provider-eccwire.7)
	$(call $(1),644,tool/completion.bash,$(DATADIR)/bash-completion/completions/eccwire)
endef
install_file = install -D -m $(1) $(2) "$(DESTDIR)$(3)"
remove_file = rm -f "$(DESTDIR)$(3)"

.PHONY: install uninstall deb check-fresh FORCE

install: all ## install under DESTDIR and PREFIX, and the module in MODULESDIR
	$(call each_installed,install_file)
	$(install_configuration)

uninstall: ## remove what install put there
	$(call each_installed,remove_file)
	rmdir "$(DESTDIR)$(DATADIR)/eccwire" 2>/dev/null || true

deb: override PREFIX := /usr
deb: override DESTDIR := $(BUILD)/deb/debian/eccwire
deb: all ## build build/eccwire_VERSION_ARCH.deb
	rm -rf $(BUILD)/deb
	$(call each_installed,install_file)
	$(install_configuration)
	scripts/deb.sh $(VERSION) $(BUILD)/deb $(BUILD)

check-fresh: ## as root: try a clone, then its package (or only DEB=FILE), in a fresh Debian
	scripts/check-fresh.sh $(DEB)
