#pragma once

#include "report/results/results.hpp"

#include <cstddef>
#include <string>
#include <vector>

namespace uriel::cli::slurm {

struct ArrayRun {
    std::vector<std::string> verify_arguments; ///< the same for every shard
    std::size_t shards = 1;
    std::size_t retries = 0;
    std::vector<std::string> sbatch_options;
    std::string work_folder; ///< one that all nodes see
};

/// Verifies each shard as a task of a job array, submits again those that leave no report, and
/// merges. Throws `UsageError` when a shard is lost for good, and then keeps the logs.
report::Report run_array(const ArrayRun& run);

} // namespace uriel::cli::slurm
