BUILD ?= build
CFLAGS ?= -O3
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
# Fused multiply-adds would make learning depend on the CPU.
REQUIRED := -std=c11 -D_GNU_SOURCE -ffp-contract=off -fno-math-errno -pthread -Iengine -I.
LDLIBS := -lz -lm
SOURCES := $(wildcard engine/*.c engine/*/*.c learn/*.c learn/*/*.c book/*.c tools/*.c)
OBJECTS := $(SOURCES:%.c=$(BUILD)/obj/%.o)

$(BUILD)/engine: $(OBJECTS)
	$(CC) $(CFLAGS) $(REQUIRED) $(LDFLAGS) $^ $(LDLIBS) -o $@

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(REQUIRED) $(WARNINGS) -MMD -MP -c $< -o $@

$(BUILD)/obj/engine/eval/builtin.o: $(wildcard engine/eval/*.gz)

-include $(OBJECTS:.o=.d)
