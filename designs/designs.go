// Package designs is the catalogue: the design files that fbhdl knows by name.
// A file NAME.hcl in this folder is the design NAME.
package designs

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
)

const extension = ".hcl"

//go:embed *.hcl
var files embed.FS

// Names returns the name of every design, sorted.
func Names() []string {
	names, _ := fs.Glob(files, "*"+extension) // only a malformed pattern fails
	for i, file := range names {
		names[i] = strings.TrimSuffix(file, extension)
	}
	slices.Sort(names)
	return names
}

// Source returns a design's file, and whether the catalogue has that name.
func Source(name string) ([]byte, bool) {
	source, err := files.ReadFile(name + extension)
	return source, err == nil
}
