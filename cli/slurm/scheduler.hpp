#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

// Slurm, through its commands on `PATH`. A refusal is thrown as `UsageError`.
namespace uriel::cli::slurm {

/// One word of a shell's command, whatever it holds.
std::string shell_word(std::string_view text);

/// Submits an array of the script with these indices, in ascending order, and returns its job id.
std::string submit(const std::string& script, const std::vector<std::size_t>& indices,
                   const std::vector<std::string>& options);

/// Returns once no task of the job is queued or running.
void await(const std::string& job);

void cancel(const std::string& job);

} // namespace uriel::cli::slurm
