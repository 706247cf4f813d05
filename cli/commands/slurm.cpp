#include "cli/core/console.hpp"
#include "cli/core/interruption.hpp"
#include "cli/verify/proving.hpp"
#include "cli/verify/verification.hpp"
#include "driver/slurm/array_run.hpp"

#include <iostream>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::cli {
namespace {

std::vector<std::string> verify_arguments(const Arguments& arguments) {
    std::vector<std::string> words;
    for (const Parameter& parameter : joined({selection_parameters(), proving_parameters()})) {
        for (const std::string& value : arguments.list(parameter.name)) {
            if (parameter.is_option()) {
                words.push_back(parameter.value.empty() ? parameter.name
                                                        : parameter.name + "=" + value);
            }
        }
    }
    words.emplace_back("--");
    for (const std::string& path : arguments.list("PATH")) {
        words.push_back(path);
    }
    return words;
}

void announce_job(std::size_t shards, const driver::slurm::ArrayJob& job) {
    std::cerr << fmt::format("Submitted {} as job {}{}.\n", report::counted(shards, "shard"),
                             job.id,
                             job.cluster.empty() ? "" : " on " + report::printable(job.cluster));
}

void announce_retry(const std::vector<std::size_t>& lost) {
    print_warning(fmt::format("no report from shard {}; submitting again", fmt::join(lost, ", ")));
}

report::Report run_until_interrupted(driver::slurm::ArrayOptions options) {
    driver::slurm::ArrayRun run(std::move(options));
    const Interruption interruption([&] {
        for (const driver::slurm::ArrayJob& job : run.cancel()) {
            print_error("interrupted; job " + job.id + " is cancelled");
        }
    });
    return run.run();
}

Exit run_slurm(const Arguments& arguments) {
    // A mistake is better found here than by every shard.
    selection_of(arguments);
    const driver::ProvingOptions proving = proving_options(arguments);
    const Delivery delivery(arguments);
    return deliver(
        run_until_interrupted(
            {.verify_arguments = verify_arguments(arguments),
             .shards = static_cast<std::size_t>(arguments.integer("--shards", 1, 1'000'000)),
             .retries = static_cast<std::size_t>(arguments.integer("--retries", 0, 100)),
             .sbatch_options = arguments.list("--sbatch"),
             .work_folder = arguments.text("--work-dir"),
             // The default folder is in the home folder, which all nodes share.
             .cache_folder = arguments.has("--cache") ? "" : proving.cache_folder,
             .submitted = announce_job,
             .retrying = announce_retry}),
        delivery);
}

} // namespace

Commands slurm_commands() {
    const std::vector<Parameter> own = {
        {.name = "--shards",
         .help = "The number of shards, each a task of a job array",
         .value = "N",
         .required = true},
        {"--retries", "How often a lost shard is submitted again", "N", "2"},
        {.name = "--sbatch",
         .help = "An option for sbatch, as in --sbatch=--cpus-per-task=8; may be repeated",
         .value = "OPTION",
         .repeats = true},
        {"--work-dir", "A folder that all nodes see, for the shards' reports", "DIR", "."},
    };
    return {{"slurm", "Verify on a Slurm cluster: submit shards, wait, resubmit and merge",
             joined({selection_parameters(), own, delivery_parameters(), proving_parameters()}),
             run_slurm}};
}

} // namespace uriel::cli
