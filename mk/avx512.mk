# The kernels for AVX-512 and VPCLMULQDQ on any CPU with ADX: compiled against SIMDe, with their
# bounds asserted, and linked with the ordinary objects. This checks results, not timing or wiping.

EMULATED := $(BUILD)/avx512
EMULATED_SOURCES := arith/x86/lookup.c $(AVX512_SOURCES)
EMULATED_OBJECTS := $(EMULATED_SOURCES:%.c=$(EMULATED)/%.o)

$(EMULATED_OBJECTS): $(EMULATED)/%.o: %.c
	@mkdir -p $(@D)
	$(call brief,CC $< (emulated))$(CC) $(ALL_CPPFLAGS) -DEMULATE_AVX512 -isystem test/trust/avx512 \
		-std=c11 -O2 -Wno-psabi --coverage -MMD -MP -c -o $@ $<
-include $(EMULATED_OBJECTS:.o=.d)

$(EMULATED)/test-arith: $(call objects,test/arith test/support test/trust/avx512) $(EMULATED_OBJECTS) \
	$(filter-out $(EMULATED_SOURCES:%.c=$(BUILD)/%.o) %/cpu.o,$(ARITH_OBJECTS)) | $(BUILD)/reference.txt
	$(CC) $(ALL_LDFLAGS) --coverage -pthread -o $@ $^ -lcriterion $(LIBS)

.PHONY: check-avx512
check-avx512: $(EMULATED)/test-arith ## run the AVX-512 kernels on any CPU, and reach each one
	find $(EMULATED) -name '*.gcda' -delete
	$(TEST_ENV) $(call short,BEST_BACKENDS=2) $< --filter '@(pari/field*|pari/mult*|named/every*|named/a_key*$(call short,,|toy/*|backends/*))'
	gcov -b -t $(EMULATED_OBJECTS) | scripts/all-reached.sh
