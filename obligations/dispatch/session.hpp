// Private to uriel: not installed.
#pragma once

#include "obligations/dispatch/dispatcher.hpp"

namespace uriel::obligations {

/// One obligation's access to the solvers, and what went wrong with it.
class Session {
public:
    Session(Dispatcher& dispatcher, double seconds)
        : dispatcher_(&dispatcher), seconds_(seconds), deadline_(smt::deadline_after(seconds)) {}

    /// Within `most_seconds`, if given. `decisive` gets the attempt that answered.
    smt::Answer check(const smt::Script& script, std::span<const smt::Attempt> attempts,
                      std::optional<double> most_seconds = std::nullopt,
                      smt::Attempt* decisive = nullptr) {
        const smt::Deadline deadline =
            most_seconds ? std::min(deadline_, smt::deadline_after(*most_seconds)) : deadline_;
        smt::Answer answer = dispatcher_->check(script, attempts, deadline, decisive);
        was_late_ = was_late_ || answer.status == smt::Status::OutOfTime;
        had_fault_ = had_fault_ || answer.status == smt::Status::Fault;
        return answer;
    }

    /// Users hear of it, and the finding is not cached.
    void report_fault(std::string sentence) {
        had_fault_ = true;
        dispatcher_->notice(std::move(sentence));
    }
    void emit(const smt::Script& script, smt::Status status) { dispatcher_->emit(script, status); }

    /// Once this is true, the obligation counts as having run out of time.
    bool is_over() {
        const bool over = smt::seconds_until(deadline_) <= 0 || dispatcher_->pool().is_cancelled();
        was_late_ = was_late_ || over;
        return over;
    }

    [[nodiscard]] double seconds() const { return seconds_; }
    [[nodiscard]] double seconds_left() const { return smt::seconds_until(deadline_); }
    [[nodiscard]] bool was_late() const { return was_late_; }
    [[nodiscard]] bool had_fault() const { return had_fault_; }

private:
    Dispatcher* dispatcher_;
    double seconds_;
    smt::Deadline deadline_;
    bool was_late_ = false;
    bool had_fault_ = false;
};

} // namespace uriel::obligations
