# The checks that docs/security.md describes. FORM=short picks the forms that CI runs.
# Each check builds in a folder of its own under $(BUILD), by a second make that runs a rule below.

FORM ?= long
export FORM
short = $(if $(filter short,$(FORM)),$(1),$(2))

COMPILERS := gcc clang
# A cross compiler's prefix, then Debian's and qemu's names for its target.
CROSS_aarch64 := aarch64-linux-gnu arm64 aarch64
CROSS_arm := arm-linux-gnueabihf armhf arm
CROSS_s390x := s390x-linux-gnu s390x s390x
CROSS_TARGETS := aarch64 arm s390x

.PHONY: check-trust check-constant-time check-wiping check-portability check-sanitizers \
	check-timing check-planted check-msan check-old-cpu

check-trust: ## sanitizers, constant time, wiping, portability, AVX-512 and the stack
check-trust: check-sanitizers check-constant-time check-wiping check-portability check-avx512 check-stack
check-constant-time: $(COMPILERS:%=check-taint-%) $(call short,,check-msan) ## taint and trace secrets
check-wiping: $(COMPILERS:%=check-wiping-%) ## search the stack and freed memory for secrets
check-portability: $(CROSS_TARGETS:%=check-cross-%) check-clang check-old-cpu ## other compilers and CPUs

# Constant time and wiping

REFERENCE ?= $(BUILD)/reference.txt
SHARED := $(REFERENCE) $(TABLES)
with_tables = --no-print-directory TABLES=$(TABLES)
with_marks = $(with_tables) REFERENCE=$(REFERENCE) CPPFLAGS=-DECCWIRE_TAINT
# Valgrind 3.19 cannot read clang's DWARF 5.
by_compiler = $(with_marks) BUILD=$(BUILD)/taint-$(1) CC=$(1) KEEP_ASSEMBLY=1 \
	CFLAGS='-O2 -gdwarf-4 -g1 $(WERROR)'
WERROR ?= -Werror

# The checks of one compiler share its folder, so one make builds for all of them first.
build-taint-%: $(SHARED)
	$(MAKE) $(call by_compiler,$*) trust-programs
check-trace-%: build-taint-%
	$(MAKE) $(call by_compiler,$*) run-trace
check-taint-%: check-trace-%
	$(MAKE) $(call by_compiler,$*) run-taint
check-wiping-%: check-trace-%
	$(MAKE) $(call by_compiler,$*) run-wiping

# MemorySanitizer reports any secret that enters assembly, so the empty barriers are defined away.
check-msan: $(SHARED)
	$(MAKE) $(with_marks) BUILD=$(BUILD)/msan CC=clang CFLAGS='-O2 -g1' HARDENING= \
		CPPFLAGS="-DECCWIRE_TAINT '-D__asm__(...)='" \
		VARIANT='-fsanitize=memory -fsanitize-recover=memory' run-msan

check-timing: $(BUILD)/timing $(REFERENCE) ## time signatures with short and long nonces
	$< $(REFERENCE) test/trust/timing.list

trust = $(patsubst %,$(BUILD)/test/trust/%.o,verdict $(1))
PROBED_OBJECTS := $(patsubst %.c,$(BUILD)/%.probed.o,$(ARITH_SOURCES) test/trust/planted.c)
TRUST_PROGRAMS := $(addprefix $(BUILD)/,trace taint-arith taint-provider wiping-arith wiping-provider)

$(BUILD)/trace: $(call trust,trace subjects painted) $(PROBED_OBJECTS) $(BUILD)/built_in.o
$(BUILD)/timing: $(call trust,timing subjects painted) $(ARITH_OBJECTS)
$(BUILD)/taint-arith: $(call trust,taint_arith subjects planted painted) $(ARITH_OBJECTS)
$(BUILD)/wiping-arith: $(call trust,wiping_arith subjects planted painted) $(ARITH_OBJECTS)
$(BUILD)/taint-provider: $(call trust,taint_provider session) $(MODULE_OBJECTS)
$(BUILD)/wiping-provider: $(call trust,wiping_provider session painted) $(MODULE_OBJECTS)
$(TRUST_PROGRAMS) $(BUILD)/timing:
	$(CC) $(ALL_LDFLAGS) $(WRAPS) -o $@ $^ $(LIBS) -lm
$(addprefix $(BUILD)/,trace timing taint-arith wiping-arith): WRAPS := -Wl,--wrap=malloc,--wrap=free
$(BUILD)/wiping-provider: WRAPS := -Wl,--wrap=random_draw

# The probes go into the very assembly that the other checks run.
ifdef KEEP_ASSEMBLY
.SECONDARY:
$(BUILD)/%.s: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -S -o $@ $<
$(PROBED_OBJECTS:.probed.o=.o): %.o: %.s
	$(CC) -c -o $@ $<
$(BUILD)/%.probed.s: $(BUILD)/%.s scripts/add-probes.py
	scripts/add-probes.py $*.c <$< >$@
$(PROBED_OBJECTS): %.o: %.s
	$(CC) -c -o $@ $<
endif

.PHONY: trust-programs run-trace run-taint run-wiping run-msan run-emulated

# The first reports in a log are always those of the planted leaks.
memcheck = valgrind -q --error-limit=no --expensive-definedness-checks=yes --leak-check=no \
	--log-file=$(BUILD)/$(1).log $(BUILD)/$(1) $(2) || { cat $(BUILD)/$(1).log; exit 1; }

SUBJECTS = $(REFERENCE) $(call short,$(BUILD)/cover.list)

trust-programs: $(TRUST_PROGRAMS)
run-trace:
	COVER=$(BUILD)/cover.list $(BUILD)/trace $(REFERENCE)
run-taint:
	$(call memcheck,taint-arith,$(SUBJECTS))
	$(call memcheck,taint-provider)
run-wiping:
	$(BUILD)/wiping-arith $(SUBJECTS)
	$(BUILD)/wiping-provider
run-msan: $(BUILD)/taint-arith
	$< $(REFERENCE)

# The stack

.PHONY: check-stack
check-stack: $(BUILD)/stack ## measure each kind of call on a painted stack
	OPENSSL_CONF=/dev/null $<

$(BUILD)/stack: $(BUILD)/test/robustness/stack.o $(BUILD)/test/provider/evp.o $(call trust,painted) \
	$(MODULE_OBJECTS)
	$(CC) $(ALL_LDFLAGS) -Wl,--wrap=workspace_open -o $@ $^ -lssl $(LIBS)

# Portability

SHORT_TESTS := --filter '@(nat/*|toy/every_secret*|pari/field_operations|prime_field/*|named/nist*|base64/*|signature/der*|compact/*|asn1/version_1*|dns_key/standard*|dns_text/wide*|xml/named*)'

check-clang: build-taint-clang
	cp -p $(REFERENCE) $(BUILD)/taint-clang
	$(MAKE) $(call by_compiler,clang) test-arith test-codecs \
		CRITERION_FLAGS="$(call short,$(SHORT_TESTS))"

check-cross-%: $(SHARED)
	root=$$(scripts/cross-libraries.sh $(word 2,$(CROSS_$*))) && triple=$(word 1,$(CROSS_$*)) && \
	$(TEST_ENV) $(MAKE) $(with_tables) BUILD=$(BUILD)/$* CC=$$triple-gcc CFLAGS='-O2 $(WERROR)' \
		CPPFLAGS="-isystem test/trust/emulated -isystem $$root/usr/include \
			-isystem $$root/usr/include/$$triple" \
		LDFLAGS=-L$$root/usr/lib/$$triple EMULATOR="qemu-$(word 3,$(CROSS_$*)) -L /usr/$$triple" \
		run-emulated

emulated = $(call objects,test/support test/trust/emulated) $(call trust) $(ARITH_OBJECTS)
$(BUILD)/emulated-arith: $(call objects,test/arith) $(emulated)
$(BUILD)/emulated-codecs: $(call objects,test/codecs) $(CODEC_OBJECTS) $(emulated)
$(BUILD)/emulated-arith $(BUILD)/emulated-codecs:
	$(CC) $(ALL_LDFLAGS) -pthread -o $@ $^ $(LIBS) -lm

ifdef EMULATOR
$(BUILD)/test/%.o: ALL_CFLAGS += -O0 -Wno-conversion
endif

# To the codecs, aarch64 differs from x86-64 only as 32-bit Arm does.
run-emulated: $(BUILD)/emulated-arith $(if $(call short,$(findstring aarch64,$(CC))),,$(BUILD)/emulated-codecs)
	for program in $^; do \
		OPENSSL_CONF=/dev/null $(call short,BEST_BACKENDS=1) $(EMULATOR) $$program $(call short,$(SHORT_TESTS)) || exit; done

check-old-cpu: all
	scripts/check-old-cpu.sh $(abspath $(BUILD))

# Sanitizers. Reports go to files, so one fails the check even where a test expects its command to
# fail. Undefined behaviour and a broken bound both trap, and ASan reports the trap.

$(KERNEL_OBJECTS): ALL_CFLAGS += $(KERNEL_FLAGS)

SANITIZED := $(BUILD)/sanitized
REPORTS := $(abspath $(SANITIZED))/reports
SANITIZED_TARGETS ?= test
# A sanitized build is not what is packaged, and the request of curl to nginx hangs with ASan in them.
# PHP loads its modules in a way that ASan refuses, and the other hosts leak or link statically.
LONG_SANITIZED := PYTEST_FLAGS="-k 'not test_install and not nginx and not test_hosts and not php'"
# Large odd fields are slowest. One test of the provider and `fuzz-replay` still take each vector.
SLOW_SANITIZED := pari/field_op*|pari/multiples*|toy/every_nonce*|toy/every_two*|named/a_key*
SLOW_SANITIZED := $(SLOW_SANITIZED)|dns_key/valid_vectors*|keymgmt/every_field*
SHORT_SANITIZED := PYTEST_FLAGS="-k '(test_recipes or test_example) and not php'" \
	CRITERION_FLAGS="--filter '!($(SLOW_SANITIZED))'"

check-sanitizers: $(SHARED) ## the tests under ASan, UBSan and LeakSanitizer, with bounds asserted
	rm -rf $(REPORTS) && mkdir -p $(REPORTS) && cp -p $(REFERENCE) $(SANITIZED)
	ASAN_OPTIONS=log_path=$(REPORTS)/report:handle_sigill=1 \
	LSAN_OPTIONS=suppressions=$(abspath test/trust/leaks.supp):print_suppressions=0 \
	SANITIZER_RUNTIME=$$(gcc -print-file-name=libasan.so) \
	$(MAKE) $(with_tables) BUILD=$(SANITIZED) CC=gcc CPPFLAGS=-DECCWIRE_CHECK HARDENING= \
		CFLAGS='-O1 -g1 -fno-omit-frame-pointer' KERNEL_FLAGS=-fno-sanitize=all \
		VARIANT='-fsanitize=address,undefined -fsanitize-undefined-trap-on-error' \
		$(if $(filter test,$(SANITIZED_TARGETS)),$(call short,$(SHORT_SANITIZED),$(LONG_SANITIZED))) \
		$(SANITIZED_TARGETS); \
	status=$$?; ! find $(REPORTS) -type f -exec cat {} + | grep '' && exit $$status

check-planted: ## plant each fault of test/trust/planted.tsv in a copy, and see it caught
	scripts/check-planted.sh $(BUILD) $(PLANTED)
