package spec

var latticeFunctions = family{}
