# make             channel, sem1d, sem3d, sempipe and libenwm.a, tuned for this CPU
# make libenwm.so  the library for Python and others. It is not installed.
# make run         the default case, with its errors against the DNS, into a new folder; MODEL=enwm for the paper's
# make lessons     builds and runs the four short programs of the course
# make test        the quick tests; DNS=folder adds those that read the DNS files, ONLY=name runs one
# make verify, make paper DNS=folder, make bench; AGAINST=path/channel times that one in turns
# make install PREFIX=... DESTDIR=..., make uninstall, make dist, make clean
# CC and CFLAGS are honoured. OPENMP=0 turns threads off; LANES=2, 4 or 8 sets the vector width.
# GNU make 4.3 and later use every core, unless -j is given.

VERSION := $(shell sed -n 's/.*ENWM_VERSION "\(.*\)"/\1/p' enwm.h)
PREFIX ?= /usr/local
# BUILD takes the objects and BIN the products, so that several builds can stand side by side.
BUILD ?= build
BIN ?= .

# The default -j. Several goals keep their order without it, and so does a calling Makefile. A
# clean that comes first is no such goal, since everything waits for it.
CLEAN_FIRST := $(filter clean,$(firstword $(MAKECMDGOALS)))
SECOND_GOAL := $(word $(if $(CLEAN_FIRST),3,2),$(MAKECMDGOALS))
OWN_JOBS := $(filter -j% --jobs%,$(MAKEFLAGS) $(shell echo "$$MAKEFLAGS $$GNUMAKEFLAGS"))
OLD_MAKE := $(filter 3.% 4.0 4.1 4.2 4.2.%,$(MAKE_VERSION))
ifeq ($(MAKELEVEL)$(SECOND_GOAL)$(OWN_JOBS)$(OLD_MAKE),0)
MAKEFLAGS += $(addprefix -j,$(shell getconf _NPROCESSORS_ONLN))
endif

# The text as one word for the shell.
quote = '$(subst ','\'',$(1))'

# make install installs what was built: a setting that it is not given is the last build's.
SETTINGS := CC CPPFLAGS CFLAGS LDFLAGS OPENMP LANES
unset = $(filter undefined default,$(origin $(1)))
recall = $(if $(wildcard $(BUILD)/settings/$(1)),$(eval $(1) := $$(shell cat $(BUILD)/settings/$(1))))
ifneq ($(filter install,$(MAKECMDGOALS)),)
ifeq ($(filter clean,$(MAKECMDGOALS)),)
$(foreach name,$(SETTINGS),$(if $(call unset,$(name)),$(call recall,$(name))))
endif
endif

# Prints the given flags if the compiler can build a program with them.
accepted = $(shell t=$$(mktemp) && echo 'int main(void) { return 0; }' | \
	$(CC) -Werror $(1) -x c - -o "$$t" 2>/dev/null && echo $(1); rm -f "$$t")

ifeq ($(origin CFLAGS),undefined)
CFLAGS := -O2 $(or $(call accepted,-march=native),$(call accepted,-mcpu=native))
endif
THREADS := $(if $(filter 0,$(OPENMP)),,$(call accepted,-fopenmp))
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wno-psabi \
	$(call accepted,-Wpass-failed -Wno-pass-failed)
# Fused multiply-adds and sqrt without errno keep IEEE arithmetic. Fast math does not: it removes the
# tests for NaN, and lets sums be reordered. So it is taken out of the user's flags.
FAST_MATH := -ffast-math -ffinite-math-only -funsafe-math-optimizations -fassociative-math \
	-freciprocal-math -fno-honor-nans -fno-honor-infinities -ffp-model=fast -ffp-model=aggressive
ieee = $(patsubst -Ofast,-O3,$(filter-out $(FAST_MATH),$(1)))
FLAGS := -std=c11 -D_XOPEN_SOURCE=700 -D_DARWIN_C_SOURCE -I. -Isrc -ffp-contract=fast -fno-math-errno \
	$(if $(LANES),-DLANES=$(LANES)) $(THREADS) $(WARNINGS) $(call ieee,$(CPPFLAGS) $(CFLAGS))
# These passes of GCC take a quarter of its time on the unrolled kernels, and gain nothing there.
KERNELS := src/sem/direct.c src/sem/modes.c src/les/elements.c src/les/subgrid.c
KERNEL_FLAGS := $(call accepted,-fno-gcse -fno-tree-pre -fno-code-hoisting)

objects = $(patsubst %.c,$(BUILD)/%.o,$(1))
PARTS := $(call objects,enwm.c $(filter-out src/sem1d/%,$(wildcard src/*/*.c)))
SUPPORT := $(call objects,$(filter-out %/pack.c,$(wildcard tests/support/*.c)))
UNIT_TESTS := $(filter-out tests/support/%,$(wildcard tests/*/*.c))
# With ONLY, the files that have one of its names, and those that have helpers and no tests.
CHOSEN_TESTS := $(if $(ONLY),$(shell grep -lwF $(foreach name,$(ONLY),-e $(call quote,$(name))) $(UNIT_TESTS); \
	grep -Lw -e TEST -e GROUP $(UNIT_TESTS)))
UNIT := $(BUILD)/unit$(if $(ONLY),-only)
LADDER := $(wildcard lessons/[1-4]_*.c)
SEM1D := $(wildcard src/sem1d/*.c)
PROGRAMS := channel sem1d sem3d sempipe
LINK = $(CC) $(FLAGS) $(call ieee,$(LDFLAGS)) $(filter %.o,$^) -lm -o $@

.PHONY: all run lessons test verify bench paper install uninstall dist clean FORCE
.DELETE_ON_ERROR:

all: $(PROGRAMS:%=$(BIN)/%) $(BIN)/libenwm.a

$(BIN)/channel: $(BUILD)/channel.o $(PARTS)
	$(LINK)
$(BIN)/sem1d: $(call objects,sem1d.c $(SEM1D) enwm.c $(wildcard src/util/*.c))
	$(LINK)
$(BIN)/sem3d: $(call objects,lessons/sem3d.c enwm.c)
	$(LINK)
$(BIN)/sempipe: $(call objects,lessons/sempipe.c enwm.c)
	$(LINK)
$(BIN)/libenwm.a: $(BUILD)/enwm.o
	$(AR) rcs $@ $^
$(BIN)/libenwm.so: $(BUILD)/enwm.o
	$(filter-out $(THREADS),$(LINK)) -shared
$(BUILD)/unit: $(call objects,tests/unit.c $(UNIT_TESTS) $(SEM1D)) $(SUPPORT) $(PARTS)
	$(LINK)
$(BUILD)/unit-only: $(call objects,tests/unit.c $(sort $(CHOSEN_TESTS)) $(SEM1D)) $(SUPPORT) $(PARTS) FORCE
	$(LINK)
$(BUILD)/verify: $(BUILD)/tests/verify.o $(SUPPORT) $(PARTS)
	$(LINK)
$(BUILD)/bench: $(BUILD)/validation/bench.o $(PARTS)
	$(LINK)
$(BUILD)/bench_library: $(call objects,validation/bench_library.c enwm.c src/util/file.c)
	$(LINK)
$(BUILD)/figures: $(call objects,validation/figures.c validation/tables.c validation/runs.c) $(PARTS)
	$(LINK)

$(BUILD)/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(CC) $(if $(filter $(KERNELS),$<),$(KERNEL_FLAGS)) $(FLAGS) $(if $(filter enwm.c,$<),-fPIC) \
		-MMD -MP -c $< -o $@

# Rewritten only when the compiler or its flags change, which then rebuilds everything.
record = printf '%s\n' $(call quote,$(1)) | cmp -s - $(2) || printf '%s\n' $(call quote,$(1)) >$(2)
$(BUILD)/flags: FORCE $(CLEAN_FIRST)
	@mkdir -p $(BUILD)/settings
	@$(foreach name,$(SETTINGS),$(call record,$($(name)),$(BUILD)/settings/$(name));)
	@$(call record,$(CC) $(FLAGS) $(LDFLAGS),$@)

-include $(wildcard $(BUILD)/*.d $(BUILD)/*/*.d $(BUILD)/*/*/*.d)

run: $(BIN)/channel
	@out=out k=1; while [ -e $$out ]; do k=$$((k + 1)); out=out.$$k; done; set -x; \
		$(BIN)/channel $(if $(MODEL),--model $(call quote,$(MODEL))) --reference validation/dns/channel-550.dat --out $$out

RUNGS := $(patsubst %.c,$(BUILD)/%,$(LADDER))
$(RUNGS): %: %.o $(BUILD)/enwm.o
	$(LINK)
lessons: $(RUNGS)
	@for rung in $^; do echo "== $$rung" && $$rung || exit; done

$(BUILD)/pack: $(BUILD)/tests/support/pack.o
	$(LINK)
test: all $(UNIT) $(BUILD)/pack
	@BIN='$(BIN)' BUILD='$(BUILD)' UNIT='$(UNIT)' DNS='$(DNS)' ONLY='$(ONLY)' sh tests/run.sh

verify: $(BUILD)/verify
	$<

bench: $(BUILD)/bench $(BIN)/channel $(BUILD)/bench_library
	CHANNEL=$(BIN)/channel $< $(if $(AGAINST),--against $(call quote,$(AGAINST)))
	$(BUILD)/bench_library

paper: $(BIN)/channel $(BUILD)/figures
	@BIN='$(BIN)' BUILD='$(BUILD)' DNS='$(DNS)' CASES='$(CASES)' FULL='$(FULL)' \
		COMPILE=$(call quote,$(CC) $(FLAGS)) sh validation/paper.sh

# A path made absolute, with a leading ~ that the shell has left. Make would split it at spaces.
space := $(subst ,, )
hide_spaces = $(subst $(space),<space>,$(1))
at_home = $(patsubst ~/%,$(call hide_spaces,$(HOME))/%,$(patsubst ~,~/,$(1)))
refuse_tilde = $(if $(filter ~%,$(1)),$(error cannot expand $(1): give the full path),$(1))
absolute = $(subst <space>, ,$(abspath $(call refuse_tilde,$(call at_home,$(call hide_spaces,$(1))))))

ROOT = $(call quote,$(call absolute,$(DESTDIR))$(call absolute,$(PREFIX)))
SHARED := $(wildcard validation/dns/*.dat) examples/enwm.f90 examples/enwm.usr
install: all
	mkdir -p $(ROOT)/bin $(ROOT)/include $(ROOT)/lib/pkgconfig $(ROOT)/share/enwm
	install -m 755 $(PROGRAMS:%=$(BIN)/%) $(ROOT)/bin
	install -m 644 $(SHARED) $(ROOT)/share/enwm
	install -m 644 enwm.h $(ROOT)/include
	install -m 644 $(BIN)/libenwm.a $(ROOT)/lib
	printf '%s\n' $(call quote,prefix=$(call absolute,$(PREFIX))) \
		'libdir=$${prefix}/lib' 'includedir=$${prefix}/include' '' \
		'Name: enwm' 'Version: $(VERSION)' \
		'Description: Building blocks of the spectral element enrichment wall model' \
		'Cflags: -I"$${includedir}"' 'Libs: -L"$${libdir}" -lenwm -lm' >$(ROOT)/lib/pkgconfig/enwm.pc
	chmod 644 $(ROOT)/lib/pkgconfig/enwm.pc

uninstall:
	rm -f $(foreach name,$(PROGRAMS),$(ROOT)/bin/$(name)) $(ROOT)/include/enwm.h \
		$(ROOT)/lib/libenwm.a $(ROOT)/lib/pkgconfig/enwm.pc \
		$(foreach file,$(notdir $(SHARED)),$(ROOT)/share/enwm/$(file))

dist: $(CLEAN_FIRST)
	rm -rf $(BUILD)/enwm-$(VERSION)
	mkdir -p $(BUILD)/enwm-$(VERSION)
	cp -R enwm.c enwm.h sem1d.c channel.c Makefile README.md CHANGELOG.md CITATION.cff \
		src lessons examples tests validation docs .ci .clang-format .clang-tidy $(BUILD)/enwm-$(VERSION)
	tar -C $(BUILD) -czf enwm-$(VERSION).tar.gz enwm-$(VERSION)

clean:
	rm -rf $(BUILD) $(PROGRAMS:%=$(BIN)/%) $(BIN)/libenwm.a $(BIN)/libenwm.so enwm-$(VERSION).tar.gz
