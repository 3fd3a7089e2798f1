OPENQASM 3.0;
include "stdgates.inc";
qubit[2] q;
h q[0]; t q[0]; t q[0]; h q[0]; // one run
s q[1]; s q[1]; s q[1]; t q[1]; h q[1];
cx q[0], q[1];
t q[0]; x q[0]; t q[0];
rz(0.785398) q[1];
