package spec

var transformFunctions = family{}
