// Private to uriel: not installed.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Slurm, through its commands on `PATH`. A refusal is thrown as `UsageError`.
namespace uriel::driver::slurm {

struct ArrayJob {
    std::string id;
    std::string cluster; ///< empty unless the job was sent to one by name
};

/// One word of a shell's command, whatever it holds.
std::string shell_word(std::string_view text);

/// Submits an array of the script with these indices, in ascending order. Nothing when the cluster
/// refuses the array as too large, and it is not the smallest.
std::optional<ArrayJob> submit(const std::string& script, const std::vector<std::size_t>& indices,
                               const std::vector<std::string>& options);

/// Returns once no task of the job is queued or running.
void await(const ArrayJob& job);

void cancel(const ArrayJob& job);

} // namespace uriel::driver::slurm
