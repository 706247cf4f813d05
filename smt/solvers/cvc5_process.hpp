#pragma once

#include "smt/process/child.hpp"
#include "smt/script/script.hpp"
#include "smt/solvers/method.hpp"

#include <memory>
#include <optional>
#include <string>

// cvc5 runs as a process of its own for each query.
namespace uriel::smt::cvc5_process {

/// The program's path, where it is on `PATH`.
std::optional<std::string> locate();

/// Changes whenever the program does, and costs no process start.
std::string version_stamp(const std::string& program);

std::unique_ptr<Child> start(const std::string& program, const Script& script, Attempt attempt);

Child::Result ask(const Child& solver, const Script& script, Deadline deadline,
                  std::string& transcript);

} // namespace uriel::smt::cvc5_process
