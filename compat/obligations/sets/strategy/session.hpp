#pragma once

#include "obligations/dispatch/dispatcher.hpp"

#include <chrono>
#include <optional>
#include <string>
#include <vector>

namespace uriel::obligations {
class Prover;
}

namespace uriel::obligations::sets {

// Deprecated: B has the prover's own `Session` and cache record.

/// How the work on a goal went.
struct Course {
    std::vector<double> seconds; ///< that each query was given
    bool proved = false;
    bool ran_out = false;
};

/// The solvers and the time that one goal has.
class Session {
public:
    /// A session that repeats an earlier course runs out of time where that did, although the cache
    /// answers at once. It also ends at the first answer that is not in the cache.
    Session(Prover& prover, double seconds, std::optional<Course> earlier = std::nullopt);

    [[nodiscard]] double seconds_left() const;
    /// Gives the query at most so many seconds.
    FirstOrderAnswer ask(FirstOrderQuery query, double most);
    /// Whether all the answers came from the cache, and there was one.
    [[nodiscard]] bool is_cached() const { return !given.empty() && !asked_a_solver_; }
    /// Whether much of the time went by while neither this thread nor a solver had work to do.
    [[nodiscard]] bool was_stalled() const;

    Prover& prover;
    double seconds;
    std::string proved_by = "simplifier";
    std::vector<double> given; ///< the seconds for each query so far

private:
    [[nodiscard]] double seconds_spent() const;

    std::optional<Course> earlier_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    double work_before_;
    double waited_ = 0;
    bool asked_a_solver_ = false;
};

/// A course decides nothing: it only says which answers to look for in the cache. So the key may be
/// a weak hash. Nothing is recalled of a session that had clearly less time.
std::optional<Course> recall_course(const Prover& prover, std::size_t key, double seconds);
void remember_course(const Session& session, std::size_t key, bool proved);

} // namespace uriel::obligations::sets
