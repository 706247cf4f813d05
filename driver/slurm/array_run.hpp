// Private to uriel: not installed.
#pragma once

#include "driver/slurm/scheduler.hpp"
#include "report/results/results.hpp"

#include <cstddef>
#include <functional>
#include <mutex>
#include <span>
#include <string>
#include <vector>

namespace uriel::driver::slurm {

struct ArrayOptions {
    std::vector<std::string> verify_arguments; ///< the same for every shard
    std::size_t shards = 1;
    std::size_t retries = 0;
    std::vector<std::string> sbatch_options;
    std::string work_folder; ///< one that all nodes see
    /// Unless it is empty, each shard has a cache of its own in `shard_caches` of this folder.
    std::string cache_folder;
    std::function<void(std::size_t shards, const ArrayJob&)> submitted;
    std::function<void(const std::vector<std::size_t>& shards)> retrying;
};

std::string shard_caches(const std::string& cache_folder);

/// Verifies each shard as a task of a job array, submits again those that leave no report, and
/// merges. It takes as many arrays as the cluster's limit on their size makes necessary.
class ArrayRun {
public:
    explicit ArrayRun(ArrayOptions options) : options_(std::move(options)) {}

    /// Throws `UsageError` when a shard is lost for good, and then keeps the logs.
    report::Report run();
    /// From any thread. Cancels the jobs under way, and returns them; no more are submitted.
    std::vector<ArrayJob> cancel();

private:
    void run_attempt(std::size_t attempt, std::span<const std::size_t> shards);
    /// Submits as many of the first shards as one array holds, and returns their number.
    std::size_t submit_some(std::size_t attempt, std::span<const std::size_t> shards);
    [[nodiscard]] std::string write_script(std::size_t offset) const;

    ArrayOptions options_;
    std::string folder_;
    std::size_t largest_index_ = 1000; // Slurm's default MaxArraySize, less one
    std::mutex submitting_;
    std::vector<ArrayJob> jobs_;
    bool cancelled_ = false;
};

} // namespace uriel::driver::slurm
