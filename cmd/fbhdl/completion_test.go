package main

import (
	"errors"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/tools/formal"
)

func TestCompletionOffersPathsAndTheirWords(t *testing.T) {
	for typed, want := range map[string]string{
		"input.":          "input.bits= input.complex= input.level_shift= input.signed=",
		"stop":            "stopband_edge=",
		"input.signed=":   "input.signed=true input.signed=false",
		"image.boundary=": "image.boundary=symmetric image.boundary=periodic image.boundary=clamp",
		"input.bits=":     "",
	} {
		if got, _ := completeSetting(nil, nil, typed); strings.Join(got, " ") != want {
			t.Errorf("%s completes to %q, want %q", typed, got, want)
		}
	}
}

func TestClaimsMeetTheirVerdicts(t *testing.T) {
	log := claimLog{progress: new(strings.Builder)}
	for _, line := range []string{"reading x\n", "proving: a\n", "proving: b\n", "proving: c\n"} {
		log.Write([]byte(line))
	}
	refuted, undecided := errors.New("FAIL x"), errors.New("UNDECIDED x")
	c := log.cases("x", []formal.Result{{Claim: "b"}}, errors.Join(refuted, undecided))
	if len(c) != 3 || c[0].Err != refuted || !c[0].Refuted || c[1].Err != nil || c[2].Err != undecided || c[2].Refuted || c[2].Name != "c" {
		t.Errorf("got %+v", c)
	}
}
