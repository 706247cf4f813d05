#pragma once

#include "cli/core/command.hpp"
#include "cli/verify/batch.hpp"
#include "cli/verify/proving.hpp"

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

namespace uriel::cli::editing {

/// Whether the one who asked has moved on. It is polled from another thread.
using Abandoned = std::function<bool()>;

/// Keeps solvers warm from one edit to the next, and stops those whose answer nobody awaits. Any
/// thread may use it.
class Provers {
public:
    /// Takes the `proving_parameters`. Throws `UsageError`.
    explicit Provers(Arguments arguments);

    /// Lends a prover that no one else is using. False when the work was abandoned; `work` is then
    /// asked to stop by its flag and, unless it soon does, the prover is cancelled.
    bool lend(const Abandoned& abandoned,
              const std::function<void(obligations::Prover&, const std::atomic<bool>&)>& work);

    /// `run_batch`, with such a prover. The observer hears nothing once the work is abandoned.
    /// The imported jobs come last, unobserved, and one that is not verified is an error.
    std::optional<report::Report> check(std::vector<Job> jobs, std::vector<Job> imported,
                                        const BatchObserver& observer, const Abandoned& abandoned);

private:
    struct Warm {
        std::unique_ptr<Proving> proving;
        std::size_t uses = 0;
    };

    Warm take();
    void give_back(Warm warm);

    Arguments arguments_;
    std::mutex lock_;
    std::vector<Warm> idle_;
};

} // namespace uriel::cli::editing
