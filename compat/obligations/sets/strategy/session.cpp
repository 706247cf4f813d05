#include "obligations/sets/strategy/session.hpp"

#include "obligations/prover.hpp"

#include <algorithm>
#include <ctime>
#include <iterator>
#include <sstream>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::obligations::sets {
namespace {

double seconds_of_work() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

std::string key_of(const Prover& prover, std::size_t key) {
    return fmt::format("course {} of {}", static_cast<int>(prover.options().solvers), key);
}

} // namespace

Session::Session(Prover& solvers, double allowed, std::optional<Course> earlier)
    : prover(solvers), seconds(allowed), earlier_(std::move(earlier)),
      work_before_(seconds_of_work()) {}

double Session::seconds_spent() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

double Session::seconds_left() const {
    const bool has_ended =
        earlier_ &&
        (asked_a_solver_ || (earlier_->ran_out && given.size() >= earlier_->seconds.size()));
    return prover.is_cancelled() || has_ended ? 0 : seconds - seconds_spent();
}

FirstOrderAnswer Session::ask(FirstOrderQuery query, double most) {
    const bool is_repeated = earlier_ && given.size() < earlier_->seconds.size();
    query.seconds = is_repeated ? earlier_->seconds[given.size()] : std::min(seconds_left(), most);
    const double before = seconds_spent();
    FirstOrderAnswer answer = prover.decide(query);
    waited_ += seconds_spent() - before;
    given.push_back(query.seconds);
    asked_a_solver_ = asked_a_solver_ || !answer.cached;
    return answer;
}

bool Session::was_stalled() const {
    return seconds_spent() - waited_ - (seconds_of_work() - work_before_) > seconds / 2;
}

std::optional<Course> recall_course(const Prover& prover, std::size_t key, double seconds) {
    constexpr double clearly_more = 1.25;
    const ProverOptions& options = prover.options();
    const std::optional<std::string> record = options.store && options.emit_smt_to.empty()
                                                  ? options.store->find(key_of(prover, key))
                                                  : std::nullopt;
    std::istringstream in(record.value_or(""));
    double allowed = 0;
    Course course;
    if (!(in >> allowed >> course.proved >> course.ran_out) || seconds > allowed * clearly_more) {
        return std::nullopt;
    }
    course.seconds.assign(std::istream_iterator<double>(in), {});
    return course;
}

void remember_course(const Session& session, std::size_t key, bool proved) {
    const bool ran_out = !proved && session.seconds_left() <= 0;
    const Prover& prover = session.prover;
    if (prover.options().store && !prover.is_cancelled() && !session.was_stalled()) {
        prover.options().store->keep(key_of(prover, key),
                                     fmt::format("{} {:d} {:d} {}", session.seconds, proved,
                                                 ran_out, fmt::join(session.given, " ")));
    }
}

} // namespace uriel::obligations::sets
