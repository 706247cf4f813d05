#include "driver/proving.hpp"

#include "driver/output.hpp"
#include "driver/status.hpp"
#include "obligations/cache/verdict_cache.hpp"

#include <algorithm>
#include <filesystem>

#include <sched.h>
#include <sys/resource.h>

namespace uriel::driver {
namespace {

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
    check_writable(folder + "/file");
}

} // namespace

std::size_t processors() {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? std::max(CPU_COUNT(&allowed), 1)
                                                               : 1;
}

Proving::Proving(const ProvingOptions& options) {
    for (const std::string& folder : {options.emit_smt_to, options.certify_to}) {
        if (!folder.empty()) {
            make_folder(folder);
        }
    }
    // A cached verdict has no query and no trace.
    if (options.emit_smt_to.empty() && options.certify_to.empty() &&
        !options.cache_folder.empty()) {
        cache_ = std::make_shared<obligations::VerdictCache>(options.cache_folder);
    }
    try {
        prover_ = options.make_prover(
            {.solvers = options.solvers,
             .timeout_seconds = options.timeout_seconds,
             .jobs = affordable(options.jobs == 0 ? processors() : options.jobs),
             .emit_smt_to = options.emit_smt_to,
             .store = cache_,
             .certify_to = options.certify_to});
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

} // namespace uriel::driver
