// Package channelizer finds the prototype of a channeliser or of a pseudo-QMF bank for
// a specification, and the words with which the integer core keeps it.
//
// A lowpass has the least peak error, with a stopband that falls away so that the leaks of
// many channels do not add up. Past 64 taps a branch it has Kaiser's window. With a length
// and no attenuation, a pair gets a stopband and a round-trip error that are about equal.
package channelizer
