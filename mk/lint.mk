# Linters and type checks. FILES narrows them to some files.

FILES ?= $(shell find arith codecs provider tool include test docs mk scripts .ci -type f \
	! -path 'test/vectors/*' 2>/dev/null)
C_FILES = $(filter %.c %.h,$(FILES))
ARM_FILES = $(filter arith/arm/%.c,$(FILES))
SHELL_FILES = $(filter %.sh %.bash .ci/run,$(FILES))
PYTHON_FILES = $(filter %.py,$(FILES))
TYPED_PYTHON_FILES = $(filter-out test/%,$(PYTHON_FILES))
# The analyzer's budget for each function; this is its default. Its time grows in proportion.
ANALYZER_NODES ?= 225000

.PHONY: lint format

lint: ## run the linters and type checks
	scripts/check-layers.py
	$(if $(C_FILES),clang-format --dry-run --Werror $(C_FILES))
	$(if $(SHELL_FILES),shellcheck -x $(SHELL_FILES))
	$(if $(PYTHON_FILES),flake8 $(PYTHON_FILES))
	$(if $(TYPED_PYTHON_FILES),mypy --strict --cache-dir=$(BUILD)/mypy $(TYPED_PYTHON_FILES))
	echo $(filter-out arith/arm/%,$(filter %.c,$(FILES))) | xargs -r -n 1 -P "$$(nproc)" sh -c \
		'clang-tidy --quiet "$$0" -- -std=c11 -fno-caret-diagnostics \
		-Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_NODES) \
		$(subst ",\",$(subst ',,$(ALL_CPPFLAGS))) $(WARNINGS)'
	$(if $(ARM_FILES),clang-tidy --quiet $(ARM_FILES) -- -std=c11 --target=aarch64-linux-gnu -I. $(WARNINGS))

format: ## lay out the C code
	clang-format -i $(C_FILES)
