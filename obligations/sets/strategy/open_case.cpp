#include "obligations/sets/strategy/open_case.hpp"

#include "obligations/sets/premises/applications.hpp"
#include "obligations/sets/strategy/exhaustion.hpp"

#include <algorithm>

namespace uriel::obligations::sets {
namespace {

/// The round's attempts, but for those that would do little more than an earlier one.
std::vector<smt::Attempt> worthwhile(const Round& round, double seconds,
                                     const std::vector<smt::Attempt>& earlier) {
    std::vector<smt::Attempt> attempts;
    for (smt::Attempt attempt : round.attempts) {
        const double factor = round.scaled ? std::clamp(seconds / 2, 0.25, 1000.0) : 1;
        attempt.effort = static_cast<std::uint32_t>(attempt.effort * factor);
        if (std::ranges::none_of(earlier, [attempt](smt::Attempt made) {
                return made.method == attempt.method && made.effort * 3 >= attempt.effort;
            })) {
            attempts.push_back(attempt);
        }
    }
    return attempts;
}

/// Gives the goal with names for the functions and sequences that it takes from other functions.
Term name_function_values(Term goal, Terms assumptions, Premises& premises) {
    constexpr int most_names = 4;
    for (Term& assumption : assumptions) {
        assumption = premises.resolved(assumption);
    }
    Terms formulas{goal};
    formulas.insert(formulas.end(), assumptions.begin(), assumptions.end());
    for (int count = 0; count < most_names; ++count) {
        const std::optional<FunctionValue> found = find_function_value(premises, formulas);
        if (!found) {
            break;
        }
        const Term name = premises.name(found->application, found->space);
        for (Term& formula : formulas) {
            formula = logic::substitute(formula, found->application, name);
        }
    }
    return formulas.front();
}

} // namespace

OpenCase::OpenCase(const Case& shown, Premises premises) {
    const int local_layer = premises.last_layer();
    Terms written = shown.assumptions;
    const bool is_denial = shown.goal.is(Op::Not);
    if (is_denial) {
        written.push_back(shown.goal[0]);
    }
    if (!written.empty()) {
        premises.assume(written);
    }
    problem_.goal = name_function_values(
        is_denial ? logic::boolean(false) : premises.resolved(shown.goal), written, premises);
    for (const PremisePtr& premise : premises.all()) {
        problem_.facts.push_back(premise->formula);
        if (premise->layer > local_layer) {
            problem_.assumptions.push_back(premise->formula);
        }
    }
    if (std::ranges::count(problem_.facts, problem_.goal) != 0) {
        return;
    }
    failures_.push_back(no(problem_.goal));
    Terms near{problem_.goal, shown.goal};
    std::ranges::copy(problem_.assumptions, std::back_inserter(near));
    std::ranges::copy(written, std::back_inserter(near));
    relevance_.emplace(premises.all(), marks_of(near), local_layer);
}

bool OpenCase::exhaust(bool early, Session& session) {
    constexpr double steps_in_a_second = 1.5e6;
    constexpr double usual_steps = 500'000;
    constexpr double steps_for_two_entries = 100;
    constexpr double long_table = 8;
    if (failures_.empty()) {
        return true;
    }
    const auto entries = static_cast<double>(longest_table(problem_));
    const double wanted = !early                  ? usual_steps
                          : entries >= long_table ? steps_for_two_entries * entries * entries
                                                  : 0;
    const double steps = std::min(wanted, session.seconds_left() * steps_in_a_second);
    if (steps <= steps_tried_) {
        return false;
    }
    steps_tried_ = steps;
    if (!holds_by_exhaustion(problem_, static_cast<std::int64_t>(steps))) {
        return false;
    }
    session.proved_by = "evaluator";
    return true;
}

void OpenCase::split() {
    failures_ = failures_of(problem_);
}

bool OpenCase::attempt(const Round& round, Session& session) {
    std::erase_if(failures_, [&](Term failure) {
        return session.seconds_left() > 0 && excludes(failure, round, session);
    });
    return failures_.empty();
}

bool OpenCase::excludes(Term failure, const Round& round, Session& session) {
    const Terms chosen = relevance_->select(round.distance, round.most_premises);
    const Terms assertions = translate(problem_, failure, chosen, round.detail);
    if (std::ranges::count(assertions, logic::boolean(false)) != 0) {
        return true;
    }
    auto before = std::ranges::find(tried_, assertions, &Tried::assertions);
    if (before == tried_.end()) {
        before = tried_.insert(before, {assertions});
    }
    FirstOrderQuery query{.query = {.assertions = assertions},
                          .attempts = worthwhile(round, session.seconds, before->attempts)};
    if (before->satisfiable || query.attempts.empty()) {
        return false;
    }
    std::ranges::copy(query.attempts, std::back_inserter(before->attempts));
    Terms& probes = query.query.probes;
    std::ranges::copy_if(logic::free_names(assertions), std::back_inserter(probes),
                         [](Term name) { return name.type().kind() <= TypeKind::Int; });
    // A solver that does not count its work must leave time for the later rounds.
    const double share = &round == &long_rounds().back() ? 1 : 0.4;
    const FirstOrderAnswer answer = session.ask(query, std::max(session.seconds * share, 0.5));
    before->satisfiable = answer.status == smt::Status::Sat;
    for (std::size_t i = 0; before->satisfiable && i < answer.values.size(); ++i) {
        if (answer.values[i]) {
            hints_.insert_or_assign(probes[i], *answer.values[i]);
        }
    }
    if (answer.status == smt::Status::Unsat) {
        session.proved_by = answer.solver;
    }
    return answer.status == smt::Status::Unsat;
}

} // namespace uriel::obligations::sets
