#include "ide/editing/checker.hpp"

#include <algorithm>
#include <chrono>
#include <future>

namespace uriel::ide::editing {
namespace {

using namespace std::chrono_literals;

constexpr auto poll_period = 20ms;
/// More than a small machine has processors, so that a few hard obligations hold up no easy one.
constexpr std::size_t fewest_jobs = 4;

template <class... Parameters>
std::function<void(Parameters...)> until(const std::atomic<bool>& stop,
                                         const std::function<void(Parameters...)>& callback) {
    return [&](Parameters... arguments) {
        if (callback && !stop) {
            callback(arguments...);
        }
    };
}

void add_as_errors(const report::Report& report, frontend::Diagnostics& errors) {
    errors.insert(errors.end(), report.errors.begin(), report.errors.end());
    for (const report::ItemResult& item : report.items) {
        if (item.status != report::Status::Verified) {
            errors.push_back(
                {item.file,
                 {item.line, 1},
                 item.kind + " " + item.name + " is " + std::string(to_string(item.status))});
        }
    }
}

driver::ProvingOptions with_enough_jobs(driver::ProvingOptions options) {
    if (options.jobs == 0) {
        options.jobs = std::max(driver::processors(), fewest_jobs);
    }
    return options;
}

} // namespace

Checker::Checker(driver::ProvingOptions options) : proving_(with_enough_jobs(std::move(options))) {}

std::optional<report::Report> Checker::check(std::vector<driver::Job> jobs,
                                             std::vector<driver::Job> imported,
                                             const driver::BatchObserver& observer,
                                             const Abandoned& abandoned) {
    std::atomic<bool> stop = false;
    std::future<void> polling;
    std::promise<void> working; // broken on the way out, before `polling` is awaited
    polling = std::async(std::launch::async, [&, over = working.get_future()] {
        while (!stop && over.wait_for(poll_period) == std::future_status::timeout) {
            stop = abandoned();
        }
    });
    report::Report report = driver::run_batch(std::move(jobs), prover(),
                                              {.derived = until(stop, observer.derived),
                                               .decided = until(stop, observer.decided),
                                               .finished = until(stop, observer.finished),
                                               .stop = &stop});
    if (!imported.empty()) {
        add_as_errors(driver::run_batch(std::move(imported), prover(), {.stop = &stop}),
                      report.errors);
    }
    return stop ? std::nullopt : std::optional(std::move(report));
}

} // namespace uriel::ide::editing
