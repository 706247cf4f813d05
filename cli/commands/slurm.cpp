#include "cli/slurm/array_run.hpp"
#include "cli/verify/proving.hpp"
#include "cli/verify/verification.hpp"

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

Exit run_slurm(const Arguments& arguments) {
    // A mistake is better found here than by every shard.
    selection_of(arguments);
    prover_options(arguments);
    const Delivery delivery(arguments);
    return deliver(
        slurm::run_array({verify_arguments(arguments),
                          static_cast<std::size_t>(arguments.integer("--shards", 1, 1'000'000)),
                          static_cast<std::size_t>(arguments.integer("--retries", 0, 100)),
                          arguments.list("--sbatch"), arguments.text("--work-dir")}),
        delivery);
}

} // namespace

Commands slurm_commands() {
    const std::vector<Parameter> own = {
        {.name = "--shards",
         .help = "The number of tasks in the array",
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
