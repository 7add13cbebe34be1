package engine

// Controls is the sideband that holds those of a kernel with ends. It is on no port, and
// comes last among a job's. The engine need not give it back.
const Controls = "controls"
