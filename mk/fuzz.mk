# libFuzzer targets, one for each test/fuzz/NAME.c, under ASan and UBSan. A target starts from
# test/fuzz/seeds/NAME/, and the vectors and cases that FUZZ_VECTORS_NAME and FUZZ_CASES_NAME match.
# What it finds goes to test/fuzz/findings/NAME/, to be committed with the mend: every later run
# replays it first.

FUZZ_SECONDS ?= 600
FUZZ_TARGETS ?= $(basename $(notdir $(wildcard test/fuzz/*.c)))
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_FLAGS := -max_len=20000 -timeout=60 -report_slow_units=60 -rss_limit_mb=1024

FUZZ_VECTORS_dns-key := */key.bin invalid/*.bin
FUZZ_VECTORS_reader := p256/key* sect163k1/key* invalid/trunc*
FUZZ_VECTORS_xml := */*.xml
FUZZ_VECTORS_asn1 := p256/key.pem sect163k1/key.pem
FUZZ_VECTORS_signature := p256/sig* p521/sig*

FUZZ_CASES_jwk := jwk* *-json* bind-escaped dns-quoted-rdata
FUZZ_CASES_bare := point-* scalar-*
FUZZ_CASES_wrapping := der-* point-hex scalar-*
FUZZ_CASES_containers := csr
FUZZ_CASES_reader := pem-* der-* bind-* xml-base64 xml-log-line xml-html-escaped cose cng-blob \
	ssh-* openssl-text point-c-array
FUZZ_CASES_signature := sig-*

fuzz_seeds = $(wildcard test/fuzz/seeds/$(1)/* $(addprefix test/vectors/,$(FUZZ_VECTORS_$(1))) \
	$(FUZZ_CASES_$(1):%=test/cases/%/input))
# Runs the target $* with more flags, and shows the end of its log if it fails.
run_fuzzer = $(FUZZ_BUILD)/fuzzer-$* $(FUZZ_FLAGS) -artifact_prefix=test/fuzz/findings/$*/ $(1) \
	2>$(FUZZ_BUILD)/$*.log || { tail -n 150 $(FUZZ_BUILD)/$*.log; exit 1; }

.PHONY: fuzz fuzz-replay fuzzers

fuzz: $(FUZZ_TARGETS:%=fuzz-run-%) ## fuzz each of FUZZ_TARGETS for FUZZ_SECONDS
fuzz-replay: $(FUZZ_TARGETS:%=fuzz-replay-%) ## run the fuzz targets on their seeds and findings

fuzzers: $(BUILD)/built_in.c $(KERNEL_OBJECTS)
	$(MAKE) CC=clang BUILD=$(FUZZ_BUILD) CFLAGS='-O1 -g' VARIANT='$(FUZZ_SANITIZERS)' \
		FUZZ_COVERAGE=-fsanitize=fuzzer-no-link KERNEL_BUILD=$(BUILD) \
		TABLES=$(abspath $(BUILD))/built_in.c \
		$(FUZZ_TARGETS:%=$(FUZZ_BUILD)/fuzzer-%)

# Coverage of the arithmetic would cost most of the runs and steer towards nothing.
$(BUILD)/codecs/%.o: ALL_CFLAGS += $(FUZZ_COVERAGE)

.SECONDARY: $(call objects,test/fuzz) $(BUILD)/test/codecs/round_trip.o
$(BUILD)/fuzzer-%: $(BUILD)/test/fuzz/%.o $(call objects,test/fuzz/support) \
	$(BUILD)/test/codecs/round_trip.o $(CODEC_OBJECTS) $(ARITH_OBJECTS)
	$(CC) $(ALL_LDFLAGS) -fsanitize=fuzzer -o $@ $^ $(LIBS)

# The data of records is read by the command alone.
$(BUILD)/fuzzer-record: $(call objects,tool/rrsig/data)
$(BUILD)/fuzzer-record: LIBS += -lldns
$(BUILD)/tool/rrsig/data/%.o: ALL_CFLAGS += $(FUZZ_COVERAGE)

fuzz-replay-%: fuzzers
	@mkdir -p $(FUZZ_BUILD)/seeds/$* $(FUZZ_BUILD)/corpus/$* test/fuzz/findings/$*
	@for seed in $(call fuzz_seeds,$*); do \
		cp -f $$seed $(FUZZ_BUILD)/seeds/$*/$$(echo $$seed | tr / -); done
	@echo "replaying $*"
	@$(call run_fuzzer,-runs=0 $(FUZZ_BUILD)/seeds/$* test/fuzz/findings/$*)

fuzz-run-%: fuzz-replay-%
	@echo "fuzzing $* for $(FUZZ_SECONDS) s"
	@$(call run_fuzzer,-max_total_time=$(FUZZ_SECONDS) $(FUZZ_BUILD)/corpus/$* $(FUZZ_BUILD)/seeds/$*)
	@tail -n 2 $(FUZZ_BUILD)/$*.log
