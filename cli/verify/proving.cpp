#include "cli/verify/proving.hpp"

#include "obligations/cache/verdict_cache.hpp"

namespace uriel::cli {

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

driver::ProvingOptions proving_options(const Arguments& arguments,
                                       driver::ProverFactory make_prover) {
    using obligations::SolverChoice;
    const std::string solver = arguments.text("--solver");
    return {.solvers = solver == "both" ? SolverChoice::Both
                       : solver == "z3" ? SolverChoice::Z3
                                        : SolverChoice::Cvc5,
            .timeout_seconds =
                arguments.number("--timeout", driver::shortest_timeout, driver::longest_timeout),
            .jobs = arguments.has("--jobs") ? static_cast<std::size_t>(
                                                  arguments.integer("--jobs", 1, driver::most_jobs))
                                            : 0,
            .cache_folder = arguments.has("--no-cache") ? "" : cache_folder(arguments),
            .emit_smt_to = arguments.text("--emit-smt"),
            .certify_to = arguments.text("--certify"),
            .make_prover = std::move(make_prover)};
}

} // namespace uriel::cli
