# SECTIONS picks from: targets others explicit secp256k1 compact extensions decoding threads
# first handshake commands zones worst. CURVE narrows `targets` to one row, and ECCWIRE_BACKEND forces a back end.

BENCH_ENV = OPENSSL_CONF=/dev/null ECCWIRE_SYSTEM_CONF=/dev/null OPENSSL_MODULES=$(abspath $(BUILD))

$(BUILD)/bench: $(filter-out %/count/derive.o,$(call objects,test/bench)) $(ARITH_OBJECTS) | all
	$(CC) $(ALL_LDFLAGS) -pthread -o $@ $^ -lsecp256k1 -lssl -lcrypto

.PHONY: bench bench-system bench-openssl35 bench-aarch64

bench: bench-system bench-openssl35 ## measure us beside OpenSSL 3.0, 3.5 and libsecp256k1

bench-system: $(BUILD)/bench ## only with this machine's OpenSSL; SECTIONS narrows it
	@$(BENCH_ENV) $< $(SECTIONS)

bench-openssl35: $(BUILD)/bench ## only with OpenSSL 3.5
	@root=$$(scripts/openssl35.sh) && $(BENCH_ENV) PATH="$$root:$$PATH" "$$root/loader" \
		--library-path "$$root/libraries" $< $(or $(SECTIONS),targets compact decoding handshake commands)

bench-aarch64: $(TABLES) ## count instructions under qemu-user
	$(MAKE) --no-print-directory TABLES=$(TABLES) BUILD=$(BUILD)/aarch64 CC=aarch64-linux-gnu-gcc \
		CFLAGS=-O2 $(BUILD)/aarch64/derive
	@scripts/count-instructions.sh $(BUILD)/aarch64/derive

$(BUILD)/derive: $(BUILD)/test/bench/count/derive.o $(ARITH_OBJECTS)
	$(CC) -static -o $@ $^
