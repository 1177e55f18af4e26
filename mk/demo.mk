.PHONY: demo

demo: all ## show the main job on the samples, through openssl
	@scripts/demo.sh "$(abspath $(BUILD))"
