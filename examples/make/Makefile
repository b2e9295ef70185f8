# Each source assembles alone, so `make -j` may run them together. The .d files that --depfile writes
# tell make about included files, so a change to banner.txt rebuilds banner.tab and nothing else.

BAS ?= bas
OBJECTS = main.tab banner.tab

banner: $(OBJECTS)
	$(BAS) link $^ -o $@

%.tab: %.bas
	$(BAS) asm $< -o $@ --depfile $*.d

clean:
	rm -f banner $(OBJECTS) $(OBJECTS:.tab=.d)

.PHONY: clean
-include $(OBJECTS:.tab=.d)
