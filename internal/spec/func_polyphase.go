package spec

var polyphaseFunctions = family{}
