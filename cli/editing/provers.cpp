#include "cli/editing/provers.hpp"

#include <algorithm>
#include <chrono>
#include <future>

namespace uriel::cli::editing {
namespace {

using namespace std::chrono_literals;

constexpr auto poll_period = 20ms;
/// Most queries end within this, and waiting for them is cheaper than starting new solvers.
constexpr auto grace = 150ms;
/// A prover remembers every obligation that it has seen, so none is kept for ever.
constexpr std::size_t most_uses = 200;
constexpr std::size_t most_idle = 2;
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

} // namespace

Provers::Provers(Arguments arguments) : arguments_(std::move(arguments)) {
    if (!arguments_.has("--jobs")) {
        const std::size_t jobs = std::max(prover_options(arguments_).jobs, fewest_jobs);
        arguments_.set("--jobs", {std::to_string(jobs)});
    }
    give_back(take());
}

bool Provers::lend(
    const Abandoned& abandoned,
    const std::function<void(obligations::Prover&, const std::atomic<bool>&)>& work) {
    Warm warm = take();
    obligations::Prover& prover = warm.proving->prover();
    std::atomic<bool> stop = false;
    std::future<bool> cancelled;
    {
        std::promise<void> working; // broken at the end of this block, however it ends
        cancelled = std::async(std::launch::async, [&, over = working.get_future()] {
            while (!stop && over.wait_for(poll_period) == std::future_status::timeout) {
                stop = abandoned();
            }
            const bool lingers = over.wait_for(grace) == std::future_status::timeout;
            if (lingers) {
                prover.cancel();
            }
            return lingers;
        });
        work(prover, stop);
    }
    if (!cancelled.get()) {
        give_back(std::move(warm));
    }
    return !stop;
}

std::optional<report::Report> Provers::check(std::vector<Job> jobs, std::vector<Job> imported,
                                             const BatchObserver& observer,
                                             const Abandoned& abandoned) {
    report::Report report;
    const bool finished = lend(abandoned, [&](obligations::Prover& prover,
                                              const std::atomic<bool>& stop) {
        report = run_batch(std::move(jobs), prover,
                           {.derived = until(stop, observer.derived),
                            .decided = until(stop, observer.decided),
                            .finished = until(stop, observer.finished),
                            .stop = &stop});
        if (!imported.empty()) {
            add_as_errors(run_batch(std::move(imported), prover, {.stop = &stop}), report.errors);
        }
    });
    return finished ? std::optional(std::move(report)) : std::nullopt;
}

Provers::Warm Provers::take() {
    const std::lock_guard guard(lock_);
    if (idle_.empty()) {
        return {std::make_unique<Proving>(arguments_)};
    }
    Warm warm = std::move(idle_.back());
    idle_.pop_back();
    return warm;
}

void Provers::give_back(Warm warm) {
    const std::lock_guard guard(lock_);
    if (++warm.uses < most_uses && idle_.size() < most_idle) {
        idle_.push_back(std::move(warm));
    }
}

} // namespace uriel::cli::editing
