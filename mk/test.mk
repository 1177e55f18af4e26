# One Criterion program for each layer, and the interop tests, which drive real commands.

PYTEST ?= pytest-3
SUPPORT_OBJECTS := $(call objects,test/support)
TEST_ENV = ECCWIRE_BUILD=$(abspath $(BUILD))

$(BUILD)/test-arith: $(call objects,test/arith) $(SUPPORT_OBJECTS) $(ARITH_OBJECTS)
$(BUILD)/test-codecs: $(call objects,test/codecs) $(SUPPORT_OBJECTS) $(CODEC_OBJECTS) \
	$(ARITH_OBJECTS)
$(BUILD)/test-provider: $(call objects,test/provider) $(SUPPORT_OBJECTS) $(ARITH_OBJECTS) \
	| $(BUILD)/eccwire.so
$(BUILD)/test-arith $(BUILD)/test-codecs $(BUILD)/test-provider:
	$(CC) $(ALL_LDFLAGS) -pthread -o $@ $^ -lcriterion -lssl $(LIBS)

.PHONY: test test-unit test-arith test-codecs test-provider test-interop

test: test-unit test-interop ## run all the tests
test-unit: test-arith test-codecs test-provider ## run the Criterion tests

test-arith test-codecs test-provider: %: $(BUILD)/%
	@$< --list | grep -q . # a program that has lost its tests would pass
	$(TEST_ENV) OPENSSL_CONF=/dev/null $< $(CRITERION_FLAGS)

test-interop: all ## run the commands against openssl and other programs
	$(TEST_ENV) $(PYTEST) -q -rs -p no:cacheprovider test/interop $(PYTEST_FLAGS)

$(BUILD)/test-arith: | $(BUILD)/reference.txt
$(BUILD)/reference.txt: test/arith/reference.gp
	@mkdir -p $(@D)
	gp -q -f -s 200M -D recover=0 $< </dev/null >$@
