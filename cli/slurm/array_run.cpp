#include "cli/slurm/array_run.hpp"

#include "cli/core/command.hpp"
#include "cli/core/console.hpp"
#include "cli/core/interruption.hpp"
#include "cli/core/output.hpp"
#include "cli/slurm/scheduler.hpp"
#include "cli/verify/report_files.hpp"

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <mutex>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::cli::slurm {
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

std::string write_script(const std::string& folder, const ArrayRun& run) {
    std::string path = folder + "/shard.sh";
    write_file(path, [&](std::ostream& out) {
        out << "#!/bin/sh\ncd " << shell_word(fs::current_path().string()) << " || exit 2\nexec "
            << shell_word(fs::read_symlink("/proc/self/exe").string())
            << " verify --shard \"$SLURM_ARRAY_TASK_ID\"/" << run.shards
            << " --format json --output " << shell_word(folder)
            << "/shard-\"$SLURM_ARRAY_TASK_ID\".json";
        for (const std::string& argument : run.verify_arguments) {
            out << ' ' << shell_word(argument);
        }
        out << '\n';
    });
    return path;
}

bool has_reported(const std::string& folder, std::size_t shard) {
    try {
        return read_report(report_of(folder, shard)).shard.has_value();
    } catch (const UsageError&) {
        return false;
    }
}

void run_shards(const ArrayRun& run, const std::string& folder,
                const std::vector<std::size_t>& shards) {
    std::vector<std::string> options = {"--chdir=" + folder, "--output=shard-%a.log"};
    options.insert(options.end(), run.sbatch_options.begin(), run.sbatch_options.end());
    std::mutex submitting;
    std::string job;
    const Interruption interruption([&] {
        const std::scoped_lock guard(submitting);
        if (!job.empty()) {
            cancel(job);
            print_error("interrupted; job " + job + " is cancelled");
        }
    });
    {
        const std::scoped_lock guard(submitting);
        job = submit(write_script(folder, run), shards, options);
    }
    std::cerr << fmt::format("Submitted {} as job {}.\n", report::counted(shards.size(), "shard"),
                             job);
    await(job);
}

} // namespace

report::Report run_array(const ArrayRun& run) {
    const std::string folder = new_folder_in(run.work_folder);
    std::vector<std::size_t> lost(run.shards);
    std::iota(lost.begin(), lost.end(), 1);
    for (std::size_t attempt = 0; attempt <= run.retries && !lost.empty(); ++attempt) {
        if (attempt > 0) {
            print_warning(
                fmt::format("no report from shard {}; submitting again", fmt::join(lost, ", ")));
        }
        try {
            run_shards(run, folder, lost);
        } catch (const UsageError&) {
            if (std::distance(fs::directory_iterator(folder), {}) <= 1) { // nothing but the script
                fs::remove_all(folder);
            }
            throw;
        }
        std::erase_if(lost, [&](std::size_t shard) { return has_reported(folder, shard); });
    }
    if (!lost.empty()) {
        throw UsageError(fmt::format(
            "no report from shard {} after {}; the logs and the other reports are in {}",
            fmt::join(lost, ", "), report::counted(run.retries + 1, "attempt"), folder));
    }
    std::vector<std::string> paths;
    for (std::size_t shard = 1; shard <= run.shards; ++shard) {
        paths.push_back(report_of(folder, shard));
    }
    report::Report whole = merge_reports(paths);
    std::error_code ignored;
    fs::remove_all(folder, ignored);
    return whole;
}

} // namespace uriel::cli::slurm
