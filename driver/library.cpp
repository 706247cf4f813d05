#include "driver/run.hpp"
#include "driver/status.hpp"
#include "frontend/source/size_limit.hpp"
#include "report/formats.hpp"
#include "uriel/uriel.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

namespace uriel {
namespace {

static_assert(logic::sets::IntegerBounds().min_int == -2'147'483'647 &&
                  logic::sets::IntegerBounds().max_int == 2'147'483'647,
              "`Options` repeats these defaults");

void check(const Options& options) {
    if (!(options.timeout_seconds >= driver::shortest_timeout &&
          options.timeout_seconds <= driver::longest_timeout)) {
        throw std::invalid_argument(fmt::format("timeout_seconds must be from {} to {}",
                                                driver::shortest_timeout, driver::longest_timeout));
    }
    if (options.jobs > driver::most_jobs) {
        throw std::invalid_argument(fmt::format("jobs must be at most {}", driver::most_jobs));
    }
    if (options.min_int > 0 || options.max_int < 1) {
        throw std::invalid_argument("min_int must be at most 0, and max_int at least 1");
    }
}

Report run(driver::Selection selection, const Options& options) {
    using obligations::SolverChoice;
    check(options);
    selection.only = options.only;
    selection.options.bounds = {options.min_int, options.max_int};
    selection.options.rule_files = options.rule_files;
    const driver::ProvingOptions proving{.solvers =
                                             options.solvers == Solvers::Both ? SolverChoice::Both
                                             : options.solvers == Solvers::Z3 ? SolverChoice::Z3
                                                                              : SolverChoice::Cvc5,
                                         .timeout_seconds = options.timeout_seconds,
                                         .jobs = options.jobs,
                                         .cache_folder = options.cache_folder};
    return driver::Run(selection, proving).prove();
}

} // namespace

Report verify(const std::vector<std::string>& paths, const Options& options) {
    return run({.paths = paths}, options);
}

Report verify_text(std::string_view text, const std::string& path, const Options& options) {
    if (const std::uintmax_t limit = frontend::size_limit(path); text.size() > limit) {
        return {
            .errors = {{path,
                        {},
                        fmt::format("the text is too large: the limit is {} MiB", limit >> 20U)}}};
    }
    return run({.text = std::make_shared<const frontend::SourceFile>(path, text)}, options);
}

bool is_verified(const Report& report) {
    return driver::exit_status(report) == driver::Exit::Success;
}

void write_report(std::ostream& out, const Report& report, std::string_view format) {
    const auto known = std::ranges::find(report::formats(), format, &report::Format::name);
    if (known == report::formats().end()) {
        throw std::invalid_argument(fmt::format("there is no format '{}'", format));
    }
    known->write(out, report);
}

} // namespace uriel
