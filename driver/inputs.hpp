// Private to uriel: not installed.
#pragma once

#include "driver/batch.hpp"

#include <optional>
#include <string>
#include <vector>

namespace uriel::driver {

/// The paths, with each folder replaced by the inputs beneath it that are not hidden. They are
/// sorted, and no file is there twice.
std::vector<std::string> find_inputs(const std::vector<std::string>& paths,
                                     frontend::Diagnostics& errors);

/// Those beneath one folder, sorted. A file is there as often as links lead to it.
std::vector<std::string> find_files_in(const std::string& folder, frontend::Diagnostics& errors);

struct Selection {
    std::vector<std::string> paths;
    std::vector<std::string> only; ///< names of items; none for all
    std::optional<report::Shard> shard;
    frontend::LoadOptions options;
    frontend::SourcePtr text; ///< one more input, which need not be on disk; may be null
};

struct Inputs {
    std::vector<Job> jobs;
    frontend::Diagnostics errors;
    std::vector<std::string> files;     ///< all that were asked for, imports too
    std::optional<report::Shard> shard; ///< with a position for each job
};

/// Loads the files on several threads, and keeps the jobs that are selected.
Inputs load_inputs(const Selection& selection, std::size_t threads);

} // namespace uriel::driver
