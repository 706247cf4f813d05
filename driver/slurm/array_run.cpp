#include "driver/slurm/array_run.hpp"

#include "driver/output.hpp"
#include "driver/report_files.hpp"
#include "driver/status.hpp"
#include "report/text/style.hpp"

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::driver::slurm {
namespace {

namespace fs = std::filesystem;

std::string new_folder_in(const std::string& parent) {
    std::string folder = (fs::absolute(parent) / "uriel-slurm-XXXXXX").lexically_normal().string();
    if (mkdtemp(folder.data()) == nullptr) {
        throw UsageError("cannot make a folder in " + parent + ": " +
                         std::generic_category().message(errno));
    }
    return folder;
}

std::string report_of(const std::string& folder, std::size_t shard) {
    return fmt::format("{}/shard-{}.json", folder, shard);
}

bool has_reported(const std::string& folder, std::size_t shard) {
    try {
        return read_report(report_of(folder, shard)).shard.has_value();
    } catch (const UsageError&) {
        return false;
    }
}

} // namespace

std::string shard_caches(const std::string& cache_folder) {
    return cache_folder + "/shards";
}

std::string ArrayRun::write_script(std::size_t offset) const {
    std::string path = fmt::format("{}/from-{}.sh", folder_, offset + 1);
    write_file(path, [&](std::ostream& out) {
        out << "#!/bin/sh\nshard=$((SLURM_ARRAY_TASK_ID + " << offset << "))\ncd "
            << shell_word(fs::current_path().string()) << " || exit 2\nexec "
            << shell_word(fs::read_symlink("/proc/self/exe").string()) << " verify --shard $shard/"
            << options_.shards << " --format json --output " << shell_word(folder_)
            << "/shard-$shard.json";
        if (!options_.cache_folder.empty()) {
            out << " --cache " << shell_word(shard_caches(options_.cache_folder)) << "/$shard-of-"
                << options_.shards;
        }
        for (const std::string& argument : options_.verify_arguments) {
            out << ' ' << shell_word(argument);
        }
        out << '\n';
    });
    return path;
}

std::size_t ArrayRun::submit_some(std::size_t attempt, std::span<const std::size_t> shards) {
    const std::scoped_lock guard(submitting_);
    if (cancelled_) {
        throw UsageError("the run is cancelled");
    }
    const std::size_t offset = (shards.front() - 1) / largest_index_ * largest_index_;
    std::vector<std::size_t> indices;
    for (std::size_t i = 0; i < shards.size() && shards[i] - offset <= largest_index_; ++i) {
        indices.push_back(shards[i] - offset);
    }
    std::vector<std::string> options = {
        "--chdir=" + folder_, "--open-mode=append",
        fmt::format("--output=attempt-{}-shard-{}%a.log", attempt,
                    offset == 0 ? "" : std::to_string(offset) + "+")};
    options.insert(options.end(), options_.sbatch_options.begin(), options_.sbatch_options.end());
    const std::optional<ArrayJob> job = submit(write_script(offset), indices, options);
    if (!job) {
        // The refusal does not tell the limit, which several settings of the cluster can lower.
        largest_index_ = indices.back() / 2;
        return 0;
    }
    jobs_.push_back(*job);
    if (options_.submitted) {
        options_.submitted(indices.size(), *job);
    }
    return indices.size();
}

void ArrayRun::run_attempt(std::size_t attempt, std::span<const std::size_t> shards) {
    try {
        while (!shards.empty()) {
            shards = shards.subspan(submit_some(attempt, shards));
        }
    } catch (const UsageError&) {
        if (cancel().empty() && attempt == 1) { // no shard has run, so there is no log to keep
            fs::remove_all(folder_);
        }
        throw;
    }
    for (const ArrayJob& job : jobs_) {
        await(job);
    }
    const std::scoped_lock guard(submitting_);
    jobs_.clear();
}

std::vector<ArrayJob> ArrayRun::cancel() {
    const std::scoped_lock guard(submitting_);
    cancelled_ = true;
    for (const ArrayJob& job : jobs_) {
        slurm::cancel(job);
    }
    return jobs_;
}

report::Report ArrayRun::run() {
    folder_ = new_folder_in(options_.work_folder);
    std::vector<std::size_t> lost(options_.shards);
    std::iota(lost.begin(), lost.end(), 1);
    for (std::size_t attempt = 1; attempt <= options_.retries + 1 && !lost.empty(); ++attempt) {
        if (attempt > 1 && options_.retrying) {
            options_.retrying(lost);
        }
        run_attempt(attempt, lost);
        std::erase_if(lost, [&](std::size_t shard) { return has_reported(folder_, shard); });
    }
    if (!lost.empty()) {
        throw UsageError(fmt::format(
            "no report from shard {} after {}; the logs and the other reports are in {}",
            fmt::join(lost, ", "), report::counted(options_.retries + 1, "attempt"), folder_));
    }
    std::vector<std::string> paths;
    for (std::size_t shard = 1; shard <= options_.shards; ++shard) {
        paths.push_back(report_of(folder_, shard));
    }
    report::Report whole = merge_reports(paths);
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
    return whole;
}

} // namespace uriel::driver::slurm
