#pragma once

#include <string>

namespace uzawa {

/// The whole of the program `uzawa`, with every method that has been registered, a user's own
/// included. It starts and ends MPI, and returns the exit status: 0 done, 1 not converged, 2 bad
/// input, 3 anything else. Given a `problem`, it is the command `run` with that as the default.
int run_program(int argc, char **argv, const std::string &problem = "");

} // namespace uzawa
