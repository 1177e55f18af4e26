# SECTIONS picks from: targets others explicit secp256k1 compact extensions decoding threads
# commands worst. CURVE narrows `targets` to one row, and ECCWIRE_BACKEND forces a back end.

BENCH_ENV = OPENSSL_CONF=/dev/null OPENSSL_MODULES=$(abspath $(BUILD)) ECCWIRE_CURVE=P-256

$(BUILD)/bench: $(call objects,test/bench) $(ARITH_OBJECTS) | $(BUILD)/eccwire.so
	$(CC) $(ALL_LDFLAGS) -pthread -o $@ $^ -lsecp256k1 -lcrypto

.PHONY: bench bench-system bench-openssl35

bench: bench-system bench-openssl35 ## measure us beside OpenSSL 3.0, 3.5 and libsecp256k1

bench-system: $(BUILD)/bench ## only with this machine's OpenSSL; SECTIONS narrows it
	@$(BENCH_ENV) $< $(SECTIONS)

bench-openssl35: $(BUILD)/bench ## only with OpenSSL 3.5
	@root=$$(scripts/openssl35.sh) && $(BENCH_ENV) PATH="$$root:$$PATH" "$$root/loader" \
		--library-path "$$root/libraries" $< $(or $(SECTIONS),targets compact decoding commands)
