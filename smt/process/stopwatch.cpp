#include "smt/process/stopwatch.hpp"

#include <algorithm>
#include <ctime>

namespace uriel::smt {
namespace {

thread_local double charged = 0;

double read_clock(clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

double work_so_far() {
    return read_clock(CLOCK_THREAD_CPUTIME_ID) + charged;
}

} // namespace

Stopwatch::Stopwatch() : work_at_start_(work_so_far()) {}

bool Stopwatch::was_stalled() const {
    constexpr double least_share = 0.3;
    return work_so_far() - work_at_start_ < least_share * -seconds_until(start_);
}

void Stopwatch::charge(double seconds) {
    charged += std::max(seconds, 0.0);
}

double processor_seconds(pid_t process) {
    clockid_t clock{};
    return clock_getcpuclockid(process, &clock) == 0 ? read_clock(clock) : 0;
}

} // namespace uriel::smt
