// Private to uriel: not installed.
#pragma once

#include "obligations/prover.hpp"

#include <memory>
#include <string>
#include <vector>

namespace uriel::obligations {
class VerdictCache;
}

namespace uriel::driver {

inline constexpr double shortest_timeout = 0.001;
inline constexpr double longest_timeout = 1e6;
inline constexpr int most_jobs = 1024;

using ProverFactory =
    std::function<std::unique_ptr<obligations::Prover>(obligations::ProverOptions)>;
/// The usual one. A program that does not name it links no strategy.
std::unique_ptr<obligations::Prover> searching_prover(obligations::ProverOptions options);

struct ProvingOptions {
    obligations::SolverChoice solvers = obligations::SolverChoice::Both;
    double timeout_seconds = 10;
    std::size_t jobs = 0;     ///< 0 for one a processor
    std::string cache_folder; ///< empty for no cache
    std::string emit_smt_to;  ///< a folder, which is made; empty for none
    std::string certify_to;   ///< likewise
    ProverFactory make_prover = searching_prover;
};

/// Counts the processors that this process may use, which under a scheduler are not all.
std::size_t processors();

/// A prover with its cache.
class Proving {
public:
    /// Throws `UsageError`.
    explicit Proving(const ProvingOptions& options);

    obligations::Prover& prover() { return *prover_; }
    /// Writes what is decided to the cache, and returns the cache's warnings.
    std::vector<std::string> save();

private:
    std::shared_ptr<obligations::VerdictCache> cache_;
    std::unique_ptr<obligations::Prover> prover_;
};

} // namespace uriel::driver
