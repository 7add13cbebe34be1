// Package sequencer is the engine for a sample every few clocks: an accumulator
// works through a table of steps, with its words and the bank's delays in block
// RAM. docs/rates.md describes the machine.
//
// # Rounding
//
//	floor            nothing
//	half_up          the last bit shifted out is the carry
//	half_down, ceil  one less at the start, then as half_up, or a carry of one
//	the other four   a sticky bit finds the tie; the sign or parity settles it
//	thirds and such  a reciprocal that is exact over the word's range
//
// Saturation and wrapping happen on the way to memory. A core has only the shifts, carries
// and limits that its table uses. The shifter is the smallest that meets the rate: up to 1,
// 2, 3 or 5 bits a step. A smaller one needs a longer table. In a chain, each unit takes a
// run of the operations, and its results are the next one's input buffer. There is no
// select, so a graph with one is built digit-serial.
//
// # The tables
//
// Two ROMs hold the program: step has a row a clock, and access a row for each read or
// write. A field with only one choice has no bits.
//
//	step    fetch   take the next row of access
//	        source  the operand: zero, the word last read, its complement, or an input
//	        shift   how far the accumulator moves right, or a restart
//	        carry   none, one, or a rounding
//	        factor  with DSP blocks, what the operand is multiplied by
//	access  place   a lane of a buffer, or a slot of words
//	        age     how many blocks ago the word was written
//	        kind    read, store a word, or store a result
//	        limit   the format to saturate or wrap to
//
// A step's fields lie in different rows, each in the one that is read just in time for its
// stage. Sums that do not depend on each other alternate, which hides the time that a
// result takes through memory.
//
// # Delays and streams
//
// The address of a word is its slot plus the count of blocks, so a value's past lies in the
// next slots and a delay takes no step. Reset cannot clear RAM: a word whose age is more
// than the blocks since reset reads as zero. Each stream has its own count and its own part
// of words, with the number of streams rounded up to a power of two.
package sequencer
