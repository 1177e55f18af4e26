# Checks of the module as a guest in other processes, and under newer versions of OpenSSL.

.PHONY: check-faults check-threads check-static-core test-openssl35

ROBUSTNESS := $(BUILD)/test/robustness
EVP_OBJECT := $(BUILD)/test/provider/evp.o
ROBUSTNESS_ENV = ECCWIRE_BUILD=$(abspath $(BUILD)) OPENSSL_CONF=/dev/null

$(BUILD)/faults: $(addprefix $(ROBUSTNESS)/,faults.o allocator.o scenarios.o)
$(BUILD)/threads: $(ROBUSTNESS)/threads.o
$(BUILD)/faults $(BUILD)/threads: $(EVP_OBJECT) | $(BUILD)/eccwire.so
	$(CC) $(ALL_LDFLAGS) -pthread -o $@ $^ -lcrypto

$(BUILD)/static-core: $(ROBUSTNESS)/static_core.o $(EVP_OBJECT) | $(BUILD)/eccwire.so
	$(CC) $(ALL_LDFLAGS) -pthread -o $@ $^ -l:libcrypto.a

# It replaces malloc, so it takes a build without sanitizers.
check-faults: $(BUILD)/faults ## fail each allocation in turn
	$(ROBUSTNESS_ENV) $<

# ThreadSanitizer cannot start where the kernel scatters mappings widely, hence setarch.
check-threads: $(BUILD)/built_in.c $(KERNEL_OBJECTS) ## run sixteen threads on one key under ThreadSanitizer
	$(MAKE) BUILD=$(BUILD)/tsan CFLAGS='-O1 -g1' VARIANT=-fsanitize=thread \
		KERNEL_BUILD=$(BUILD) TABLES=$< $(BUILD)/tsan/threads
	$(ROBUSTNESS_ENV) ECCWIRE_BUILD=$(abspath $(BUILD)/tsan) setarch -R $(BUILD)/tsan/threads

check-static-core: $(BUILD)/static-core ## load the module into a statically linked libcrypto
	$(ROBUSTNESS_ENV) $<

# A program linked with these flags starts on trixie's loader and libraries, so on OpenSSL 3.5.
OPENSSL35 := $(abspath $(BUILD))/openssl35
OPENSSL35_LDFLAGS = -L$(OPENSSL35)/lib -Wl,--allow-shlib-undefined,--disable-new-dtags \
	-Wl,--dynamic-linker=$(OPENSSL35)/root/loader,-rpath,$(OPENSSL35)/root/libraries
OPENSSL35_CC = $(CC) -isystem $(OPENSSL35)/include $(ALL_CPPFLAGS) $(ALL_CFLAGS)

# Of trixie's headers and libraries the compiler sees only OpenSSL's. Debian keeps them in two places.
$(OPENSSL35)/root:
	mkdir -p $(@D)/include/openssl $(@D)/lib
	root=$$(scripts/openssl35.sh) && \
	ln -sf "$$root"/usr/include/openssl/* "$$root"/usr/include/*/openssl/* $(@D)/include/openssl && \
	ln -sf "$$root"/libraries/libcrypto.so "$$root"/libraries/libssl.so $(@D)/lib && \
	ln -sfn "$$root" $@

# The tests of calls that 3.0's headers lack.
OPENSSL35_TESTS := $(addprefix $(OPENSSL35)/,newer_api_test.o tls/quic_test.o)
$(OPENSSL35_TESTS): $(OPENSSL35)/%.o: test/provider/%.c test/provider/evp.h | $(OPENSSL35)/root
	@mkdir -p $(@D)
	$(OPENSSL35_CC) -c -o $@ $<

$(BUILD)/test-provider-35: $(call objects,test/provider test/support) $(ARITH_OBJECTS) \
	$(OPENSSL35_TESTS) | $(BUILD)/eccwire.so
	$(CC) $(OPENSSL35_LDFLAGS) $(ALL_LDFLAGS) -pthread -o $@ $^ -lcriterion -lssl $(LIBS)

test-openssl35: $(BUILD)/test-provider-35 ## run the provider's Criterion tests on OpenSSL 3.5
	$(OPENSSL35_CC) -Werror -fsyntax-only $(call sources,codecs provider tool)
	$(ROBUSTNESS_ENV) $< $(CRITERION_FLAGS)

# OpenSSL 3.6 and 4.0 get a module and tests of their own, built against their headers. Only the
# arithmetic, which needs no OpenSSL, is shared.
.PHONY: test-openssl36 test-openssl40 test-this-openssl

test: $(if $(VARIANT),,test-openssl36 test-openssl40) # a checking build stays on this machine's
test-openssl36: RELEASE := 3.6
test-openssl40: RELEASE := 4.0
test-openssl36: ## run the provider's and the differential tests on OpenSSL 3.6
test-openssl40: ## the same on OpenSSL 4.0
test-openssl36 test-openssl40: $(ARITH_OBJECTS) $(BUILD)/eccwire
	@if root=$$(scripts/openssl-conda.sh $(RELEASE)); then \
		mkdir -p $(BUILD)/openssl-$(RELEASE) && \
		ln -sf ../eccwire $(BUILD)/openssl-$(RELEASE)/eccwire && \
		$(MAKE) --no-print-directory RELEASE=$(RELEASE) BUILD=$(BUILD)/openssl-$(RELEASE) \
			ARITH_OBJECTS='$(ARITH_OBJECTS)' CFLAGS='$(CFLAGS) -O1 -g0' \
			CPPFLAGS="-isystem $$root/include $(CPPFLAGS)" \
			LDFLAGS="-L$$root/lib -Wl,-rpath,$$root/lib $(LDFLAGS)" $(RELEASE_TARGETS); \
	else \
		echo 'SKIPPED: OpenSSL $(RELEASE) is absent'; [ -z "$$CI" ]; \
	fi

RELEASE_TARGETS ?= test-provider test-this-openssl
test-this-openssl: $(BUILD)/eccwire.so
	$(TEST_ENV) ECCWIRE_OPENSSL=$(RELEASE) $(PYTEST) -q -rs -p no:cacheprovider -m every_version \
		test/interop $(PYTEST_FLAGS)
