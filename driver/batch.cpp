#include "driver/batch.hpp"

#include "logic/deep_stack.hpp"
#include "logic/limits.hpp"
#include "obligations/graph/dependency_graph.hpp"
#include "report/results/item_parts.hpp"
#include "report/results/judge.hpp"

#include <chrono>
#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>
#include <new>
#include <utility>

#include <fmt/core.h>

namespace uriel::driver {
namespace {

/// Threads take the obligations of the items already derived before they derive another. So one
/// large item is shared among them all, and few items are in memory at once.
class Batch {
public:
    Batch(std::vector<Job> jobs, obligations::Prover& prover, const BatchObserver& observer)
        : jobs_(std::move(jobs)), prover_(prover), observer_(observer), results_(jobs_.size()) {
        progress_.items = jobs_.size();
    }

    void work() {
        std::unique_lock guard(lock_);
        while (!is_stopped() || (observer_.salvages && !undecided_.empty())) {
            if (!undecided_.empty()) {
                decide_next(guard);
            } else if (next_job_ < jobs_.size()) {
                derive_next(guard);
            } else if (deriving_ > 0) {
                derived_.wait(guard);
            } else {
                return;
            }
        }
    }

    report::Report take_report() {
        for (auto& result : results_) {
            if (result) {
                report_.items.push_back(std::move(*result));
            }
        }
        report::sort_errors(report_.errors);
        return std::move(report_);
    }

private:
    using Guard = std::unique_lock<std::mutex>;

    struct Derived {
        std::size_t position = 0;
        engine::Item item;
        std::size_t undecided = 0;
        bool faulty = false;
    };
    struct Owed {
        std::shared_ptr<Derived> by;
        obligations::ObligationPtr obligation;
    };

    [[nodiscard]] bool is_stopped() const { return observer_.stop != nullptr && *observer_.stop; }

    /// Runs the action with the lock released. An exception becomes the job's error.
    template <typename Action> void unlocked(Guard& guard, Derived& derived, const Action& action) {
        std::optional<std::string> fault;
        bool internal = false;
        guard.unlock();
        try {
            action();
        } catch (const logic::LimitExceeded& limit) {
            fault = limit.what();
        } catch (const obligations::CircularProof& cycle) {
            fault = cycle.what();
        } catch (const std::bad_alloc&) {
            fault = "out of memory";
        } catch (const std::exception& unforeseen) {
            fault = std::string("internal error: ") + unforeseen.what();
            internal = true;
        }
        guard.lock();
        if (fault) {
            const Job& job = jobs_[derived.position];
            report_.errors.push_back({job.file,
                                      {std::max(job.task.line, 1), 1},
                                      fmt::format("in {}: {}", job.task.name, *fault)});
            report_.internal_error = report_.internal_error || internal;
            derived.faulty = true;
        }
    }

    void derive_next(Guard& guard) {
        const auto derived = std::make_shared<Derived>(Derived{.position = next_job_++});
        Job& job = jobs_[derived->position];
        ++deriving_;
        announce_progress();
        unlocked(guard, *derived, [&] {
            // A batch runs no code, and this too would keep the item's syntax alive.
            job.task.executable = nullptr;
            derived->item = std::exchange(job.task.derive, nullptr)(prover_);
        });
        --deriving_;
        derived_.notify_all();
        if (is_stopped()) { // a step may have failed only because its proofs were cancelled
            return;
        }
        for (std::size_t step = 0; !job.steps.empty() && step < derived->item.steps.size();
             ++step) {
            if (!std::ranges::binary_search(job.steps, step)) {
                derived->item.steps[step].owes.clear();
            }
        }
        if (derived->item.file.empty()) {
            derived->item.file = job.file;
        }
        for (const engine::InputError& error : derived->item.errors) {
            report_.errors.push_back(
                {error.file, {error.line, error.column}, error.message, error.source_line});
        }
        if (observer_.derived && !derived->faulty) {
            observer_.derived(derived->position, derived->item);
        }
        for (const engine::Step& step : derived->item.steps) {
            for (const engine::Owed& owed : step.owes) {
                undecided_.push_back({derived, owed.obligation});
                ++derived->undecided;
            }
        }
        if (derived->undecided == 0) {
            conclude(guard, *derived);
        }
    }

    void decide_next(Guard& guard) {
        const Owed owed = std::move(undecided_.front());
        undecided_.pop_front();
        obligations::Verdict verdict;
        if (!owed.by->faulty) {
            unlocked(guard, *owed.by, [&] { verdict = prover_.prove(owed.obligation); });
        }
        if (observer_.decided) {
            observer_.decided(owed.by->position, owed.obligation, verdict);
        }
        ++progress_.obligations_done;
        announce_progress();
        if (--owed.by->undecided == 0) {
            conclude(guard, *owed.by);
        }
    }

    void conclude(Guard& guard, Derived& derived) {
        auto& result = results_[derived.position];
        if (!derived.faulty) {
            unlocked(guard, derived, [&] {
                const Job& job = jobs_[derived.position];
                result = report::judge(derived.item, prover_, job.id);
                if (!job.steps.empty()) {
                    report::keep_steps(*result, job.steps);
                }
                derived.item = {};
            });
        }
        if (observer_.finished) {
            observer_.finished(derived.position, result ? &*result : nullptr);
        }
        ++progress_.items_done;
        announce_progress();
    }

    void announce_progress() const {
        if (observer_.progressed) {
            observer_.progressed(progress_);
        }
    }

    std::vector<Job> jobs_;
    obligations::Prover& prover_;
    const BatchObserver& observer_;

    std::mutex lock_;
    std::condition_variable derived_;
    std::size_t next_job_ = 0;
    std::size_t deriving_ = 0;
    std::deque<Owed> undecided_;
    BatchProgress progress_;
    std::vector<std::optional<report::ItemResult>> results_;
    report::Report report_;
};

} // namespace

std::vector<Job> take_jobs(frontend::Loaded& file) {
    std::vector<Job> jobs;
    std::map<std::string, int> uses;
    for (engine::Task& task : file.tasks) {
        const std::string path =
            task.imported_from.empty() ? file.source->path() : task.imported_from;
        const int use = ++uses[path + ":" + task.name];
        std::string id = path + ":" + task.name + (use == 1 ? "" : "#" + std::to_string(use));
        jobs.push_back({path, std::move(id), std::move(task)});
    }
    file.tasks.clear();
    return jobs;
}

report::Report run_batch(std::vector<Job> jobs, obligations::Prover& prover,
                         const BatchObserver& observer) {
    const auto start = std::chrono::steady_clock::now();
    const std::size_t queries_before = prover.solver_queries();
    Batch batch(std::move(jobs), prover, observer);
    logic::with_deep_stack([&] { batch.work(); }, prover.options().jobs);
    report::Report report = batch.take_report();
    report.notices = prover.notices();
    report.solver_queries = prover.solver_queries() - queries_before;
    report.seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return report;
}

} // namespace uriel::driver
