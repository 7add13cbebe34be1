package hdltext

import (
	"cmp"
	"math"
	"regexp"
	"strings"
)

// Columns is the longest that a line may be.
const Columns = 120

// hanging is how far the rest of a statement stands in from its start.
const hanging = "    "

// deepestIndent leaves room for the longest name or literal, however deep it is nested.
const deepestIndent = 12

// looseness ranks the words after which a line may break: the lowest binds least.
var looseness = map[string]int{
	"<=": 0, "=": 0, "else": 1, ":": 1, "?": 2, "when": 2, "|": 4, "or": 4, "^": 5, "xor": 5,
	"+": 5, "-": 5, "*": 6, "&": 6, "and": 6, "==": 7, "=>": 7,
}

const afterComma, levels, lastResort = 3, 8, math.MaxInt - 1

// wrapCode breaks a line where its expression is loosest, and then the pieces that
// are still too long. Neither language minds which space becomes a new line.
func wrapCode(code, indent string, room int) []string {
	if len(indent+code) <= room || !strings.Contains(code, " ") {
		return []string{indent + code}
	}
	// The pieces of a right side line up, and those inside brackets stand in from them.
	pieces, depth := loosestPieces(code)
	rest := cmp.Or(indent, hanging)
	if indent != "" && depth > 0 && len(indent) < deepestIndent {
		rest += "  "
	}
	var lines []string
	for i, piece := range pieces {
		switch last := len(lines) - 1; {
		case i == 0:
			lines = wrapCode(piece, indent, room)
		case len(lines[last]+" "+piece) <= room && len(rest+pieces[i-1]) <= room:
			lines[last] += " " + piece
		default:
			lines = append(lines, wrapCode(piece, rest, room)...)
		}
	}
	return lines
}

// loosestPieces splits code at all those spaces that bind least, and counts the brackets round them.
func loosestPieces(code string) (pieces []string, brackets int) {
	words, depth, least := strings.Split(code, " "), 0, math.MaxInt
	ranks := make([]int, len(words)-1)
	for i, word := range words[:len(ranks)] {
		for _, c := range word {
			if strings.ContainsRune("({[", c) {
				depth++
			} else if strings.ContainsRune(")}]", c) {
				depth--
			}
		}
		rank, isOperator := looseness[word]
		switch next := words[i+1]; {
		case word == "":
			ranks[i] = math.MaxInt
		case strings.HasSuffix(word, ","):
			ranks[i] = depth*levels + afterComma
		case isOperator && !(word == "=" && strings.HasPrefix(next, "'")): // not VHDL's test of a bit
			ranks[i] = depth*levels + rank
		default:
			ranks[i] = lastResort
		}
		least = min(least, ranks[i])
	}
	start := 0
	for i := range words {
		if i == len(ranks) || ranks[i] == least {
			pieces, start = append(pieces, strings.TrimSpace(strings.Join(words[start:i+1], " "))), i+1
		}
	}
	return pieces, least / levels
}

var (
	// Some tool takes a comment that starts with one of these for a directive.
	directive = regexp.MustCompile(`(?i)^ *(verilator|synthesis|synopsys|pragma|cadence|ambit|exemplar|altera|xilinx|rtl_synthesis|psl)`)
	// A line of a header's table continues under its second column.
	firstColumn = regexp.MustCompile(`^(\w{1,7}  +| *)`)
)

// wrapText breaks a comment between words.
func wrapText(text string, room int) (lines []string) {
	indent := strings.Repeat(" ", len(firstColumn.FindString(text)))
	for len(text) > room {
		cut := room
		for cut > len(indent) && (text[cut] != ' ' || directive.MatchString(text[cut:])) {
			cut--
		}
		if cut <= len(indent) {
			break
		}
		lines, text = append(lines, text[:cut]), indent+strings.TrimLeft(text[cut:], " ")
	}
	return append(lines, text)
}
