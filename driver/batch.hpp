// Private to uriel: not installed.
#pragma once

#include "frontend/load.hpp"
#include "obligations/prover.hpp"
#include "report/results/results.hpp"

#include <atomic>
#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace uriel::driver {

/// A task, with the names that its result will bear.
struct Job {
    std::string file;
    std::string id;
    engine::Task task;
    /// The places of the steps that are to be proved, from 0; empty for all of them.
    std::vector<std::size_t> steps;
};

/// Moves the file's tasks into jobs. Items of the same name get different ids.
std::vector<Job> take_jobs(frontend::Loaded& file);

struct BatchProgress {
    std::size_t items_done = 0;
    std::size_t items = 0;
    std::size_t obligations_done = 0;
};

/// The callbacks are called under one lock, in any order of items.
struct BatchObserver {
    /// `position` is the job's. The obligations are decided after this call.
    std::function<void(std::size_t position, const engine::Item&)> derived;
    std::function<void(std::size_t position, const obligations::ObligationPtr&,
                       const obligations::Verdict&)>
        decided;
    /// The result is null for a job that ended in an error, and stays valid while the batch runs.
    std::function<void(std::size_t position, const report::ItemResult*)> finished;
    std::function<void(const BatchProgress&)> progressed;
    /// Once this is true no more work is started, and the report lacks the items left.
    const std::atomic<bool>* stop = nullptr;
    /// After a stop, the items that were under way are still judged. Cancel the prover, so that
    /// what they still owe is unproved at once.
    bool salvages = false;
};

/// Derives, proves and judges on as many threads as the prover has jobs. The report's items are in
/// the order of the jobs; a job that passes a limit gives an error instead.
report::Report run_batch(std::vector<Job> jobs, obligations::Prover& prover,
                         const BatchObserver& observer = {});

} // namespace uriel::driver
