#pragma once

#include "smt/process/child.hpp"

namespace uriel::smt {

/// Compares the time that passes with the processor time of this thread and of the solvers that it
/// waits for.
class Stopwatch {
public:
    Stopwatch();

    /// Whether most of the time went by with no work done: a process was stopped, or starved.
    [[nodiscard]] bool was_stalled() const;

    /// Counts a solver's processor time as this thread's.
    static void charge(double seconds);

private:
    Clock::time_point start_ = Clock::now();
    double work_at_start_;
};

/// The processor time that a process has used, or 0 once it is gone.
double processor_seconds(pid_t process);

} // namespace uriel::smt
