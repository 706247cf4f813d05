#include "cli/verify/proving.hpp"

#include "cli/core/output.hpp"
#include "obligations/cache/verdict_cache.hpp"

#include <algorithm>
#include <filesystem>

#include <sched.h>
#include <sys/resource.h>

namespace uriel::cli {
namespace {

constexpr int most_jobs = 1024;

/// Counts the processors that this process may use, which under a scheduler are not all.
std::size_t processors() {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? std::max(CPU_COUNT(&allowed), 1)
                                                               : 1;
}

/// Each job has a deep stack, and under a cap on address space the stacks must leave room for data.
std::size_t affordable(std::size_t jobs) {
    constexpr rlim_t bytes_a_job = rlim_t{1} << 30U;
    rlimit cap{};
    getrlimit(RLIMIT_AS, &cap);
    return std::clamp<std::size_t>(cap.rlim_cur / bytes_a_job, 1, jobs);
}

void make_folder(const std::string& folder) {
    std::error_code fault;
    if (std::filesystem::create_directories(folder, fault); fault) {
        throw UsageError("cannot make the folder " + folder + ": " + fault.message());
    }
    check_writable(folder + "/query.smt2");
}

} // namespace

Parameter cache_parameter() {
    return {"--cache", "The cache's folder (default: ~/.cache/uriel)", "DIR"};
}

std::string cache_folder(const Arguments& arguments) {
    return arguments.has("--cache") ? arguments.text("--cache")
                                    : obligations::VerdictCache::default_folder();
}

std::vector<Parameter> proving_parameters() {
    return {
        {"--timeout", "The time allowed for one obligation", "SECONDS", "10"},
        {"--jobs", "How many to prove at once (default: one a processor)", "N"},
        {"--solver", "The solvers to use", "NAME", "both", {"z3", "cvc5", "both"}},
        cache_parameter(),
        {"--no-cache", "Neither read nor write the cache"},
    };
}

obligations::ProverOptions prover_options(const Arguments& arguments) {
    using obligations::SolverChoice;
    const std::string solver = arguments.text("--solver");
    return {.solvers = solver == "both" ? SolverChoice::Both
                       : solver == "z3" ? SolverChoice::Z3
                                        : SolverChoice::Cvc5,
            .timeout_seconds = arguments.number("--timeout", 0.001, 1e6),
            .jobs =
                affordable(arguments.has("--jobs")
                               ? static_cast<std::size_t>(arguments.integer("--jobs", 1, most_jobs))
                               : processors()),
            .emit_smt_to = arguments.text("--emit-smt")};
}

Proving::Proving(const Arguments& arguments) {
    obligations::ProverOptions options = prover_options(arguments);
    const std::string folder = cache_folder(arguments);
    if (!options.emit_smt_to.empty()) {
        make_folder(options.emit_smt_to); // and no cache, for a cached verdict has no query
    } else if (!arguments.has("--no-cache") && !folder.empty()) {
        options.store = cache_ = std::make_shared<obligations::VerdictCache>(folder);
    }
    try {
        prover_ = std::make_unique<obligations::Prover>(std::move(options));
    } catch (const std::runtime_error& missing) {
        throw UsageError(missing.what());
    }
}

std::vector<std::string> Proving::save() {
    if (!cache_) {
        return {};
    }
    cache_->flush();
    return cache_->warnings();
}

} // namespace uriel::cli
