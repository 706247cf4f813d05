#pragma once

#include "cli/core/command.hpp"
#include "obligations/prover.hpp"

#include <memory>
#include <string>
#include <vector>

namespace uriel::obligations {
class VerdictCache;
}

namespace uriel::cli {

Parameter cache_parameter();
/// What `--cache` names, or the default. Empty when there is neither.
std::string cache_folder(const Arguments& arguments);

/// `--timeout`, `--jobs`, `--solver`, `--cache` and `--no-cache`.
std::vector<Parameter> proving_parameters();
/// What those ask for, short of the cache. Throws `UsageError`.
obligations::ProverOptions prover_options(const Arguments& arguments);

/// The prover and the cache that `proving_parameters` ask for, and `--emit-smt` if it is declared.
class Proving {
public:
    /// Throws `UsageError`.
    explicit Proving(const Arguments& arguments);

    obligations::Prover& prover() { return *prover_; }
    /// Writes what is decided to the cache, and returns the cache's warnings.
    std::vector<std::string> save();

private:
    std::shared_ptr<obligations::VerdictCache> cache_;
    std::unique_ptr<obligations::Prover> prover_;
};

} // namespace uriel::cli
