# `make deps demo` installs no more than building takes.
ONLY_BUILDING := $(if $(filter-out deps all demo install,$(MAKECMDGOALS)),,$(word 2,$(MAKECMDGOALS)))

.PHONY: deps deps-all

deps: ## install the Debian packages that building and testing need
	@scripts/deps.sh $(if $(ONLY_BUILDING),build,test)

deps-all: ## and those for Java, nginx, OpenSSL 3.5, the linters, checks and benchmark
	@scripts/deps.sh all

ifneq ($(filter deps deps-all,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif
