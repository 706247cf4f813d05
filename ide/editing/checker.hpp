// Private to uriel: not installed.
#pragma once

#include "driver/batch.hpp"
#include "driver/proving.hpp"

#include <functional>
#include <optional>
#include <vector>

namespace uriel::ide::editing {

/// Whether the one who asked has moved on. It is polled from another thread.
using Abandoned = std::function<bool()>;

/// A prover whose solvers stay warm from one edit to the next.
class Checker {
public:
    /// Throws `driver::UsageError`.
    explicit Checker(driver::ProvingOptions options);

    obligations::Prover& prover() { return proving_.prover(); }
    void save_cache() { proving_.save(); }

    /// `driver::run_batch`, which starts no more work and gives nothing once it is abandoned. The
    /// imported jobs come last, unobserved, and one that is not verified is an error.
    std::optional<report::Report> check(std::vector<driver::Job> jobs,
                                        std::vector<driver::Job> imported,
                                        const driver::BatchObserver& observer,
                                        const Abandoned& abandoned);

private:
    driver::Proving proving_;
};

} // namespace uriel::ide::editing
