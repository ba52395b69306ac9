guest-tools:
	mkdir -p $(O)/bin; touch $(O)/bin/x
