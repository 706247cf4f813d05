// Private to uriel: not installed.
#pragma once

#include "cli/core/command.hpp"
#include "driver/proving.hpp"

#include <string>
#include <vector>

namespace uriel::cli {

Parameter cache_parameter();
/// What `--cache` names, or the default. Empty when there is neither.
std::string cache_folder(const Arguments& arguments);

/// `--timeout`, `--jobs`, `--solver`, `--cache` and `--no-cache`.
std::vector<Parameter> proving_parameters();
/// What those ask for, and `--emit-smt` if it is declared. Throws `UsageError`.
driver::ProvingOptions
proving_options(const Arguments& arguments,
                driver::ProverFactory make_prover = driver::searching_prover);

} // namespace uriel::cli
