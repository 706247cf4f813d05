#pragma once

#include "smt/process/child.hpp"
#include "smt/script/script.hpp"
#include "smt/solvers/method.hpp"

#include <string>

// Z3 runs through its API, in a process of its own that answers one query after another. A crash or
// a search that never ends then costs a worker, and not the run.
namespace uriel::smt::z3_worker {

/// The worker's `main`.
void serve();

Child::Result ask(const Child& worker, const Script& script, Attempt attempt, Deadline deadline,
                  std::string& transcript);

std::string version();

} // namespace uriel::smt::z3_worker
