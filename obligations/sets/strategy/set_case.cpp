#include "obligations/sets/strategy/set_case.hpp"

#include "obligations/sets/evaluation/exhaustion.hpp"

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

bool is_space(Term set) {
    return is(set, b::Group::Arrow) || is(set, b::Group::SequenceSpace);
}

/// The innermost spaces of functions that are part of another's description, as `B --> C` is of
/// `A --> (B --> C)`.
Terms inner_spaces(const Terms& formulas) {
    Terms found;
    logic::visit(formulas, [&found](Term part) {
        if (is_space(part)) {
            logic::visit(part.children(), [&found](Term inner) {
                if (is_space(inner) && inner.loose() == 0 &&
                    !logic::find_subterm(inner.children(), is_space) &&
                    !std::ranges::contains(found, inner)) {
                    found.push_back(inner);
                }
                return is(inner, SetOp::Product) || is(inner, b::Group::PowerSet);
            });
        }
        return true;
    });
    return found;
}

/// A hypothesis that the goal repeats, as Rodin's hints do, counts as the goal's own.
std::vector<PremisePtr> with_repeats_as_own(const kernel::SetRules::Simplified& simplified,
                                            const kernel::Sequent& sequent) {
    std::unordered_set<Term> repeated;
    for (const Term formula : sequent.shared ? sequent.shared->own() : Terms()) {
        repeated.insert(simplified.premises.resolved(formula));
    }
    std::vector<PremisePtr> premises = simplified.premises.all();
    for (PremisePtr& premise : premises) {
        if (premise->layer < simplified.shared_layer && repeated.contains(premise->formula)) {
            premise = std::make_shared<const Premise>(Premise{
                premise->formula, premise->marks, premise->subject, simplified.shared_layer});
        }
    }
    return premises;
}

} // namespace

SetCase::SetCase(const kernel::Sequent& sequent, Premises::Functions functions)
    : reduction_(sequent) {
    kernel::SetRules::Simplified simplified = kernel::SetRules::premises(sequent, functions);
    reduction_.then(std::move(simplified.inference));
    defined_ = simplified.premises.definitions().size();
    problem_ = {reduction_.open().local, reduction_.open().goal};
    for (const PremisePtr& premise : simplified.premises.all()) {
        if (premise->layer > simplified.shared_layer) {
            problem_.assumptions.push_back(premise->formula);
        }
    }
    if (reduction_.open().assumes(problem_.goal)) {
        return;
    }
    Terms near{problem_.goal, sequent.goal};
    std::ranges::copy(problem_.assumptions, std::back_inserter(near));
    std::ranges::copy(sequent.local, std::back_inserter(near));
    relevance_.emplace(with_repeats_as_own(simplified, sequent), marks_of(near),
                       simplified.shared_layer);
}

bool SetCase::is_crowded() const {
    constexpr std::size_t many = 100;
    return relevance_ && (relevance_->size() > many || !inner_spaces(problem_.facts).empty());
}

std::optional<Theorem> SetCase::exhaust(bool early, obligations::Session& session) {
    constexpr double steps_in_a_second = 1.5e6;
    constexpr double usual_steps = 500'000;
    constexpr double steps_for_two_entries = 100;
    constexpr double long_table = 8;
    if (!relevance_) {
        return reduction_.conclude(Rules::assume(reduction_.open()));
    }
    const auto entries = static_cast<double>(longest_table(problem_));
    const double wanted = !early                  ? usual_steps
                          : entries >= long_table ? steps_for_two_entries * entries * entries
                                                  : 0;
    const double steps = std::min(wanted, session.seconds_left() * steps_in_a_second);
    if (steps <= steps_tried_) {
        return std::nullopt;
    }
    steps_tried_ = steps;
    return reduction_.conclude(kernel::SetRules::evaluate(reduction_.open(), problem_.assumptions,
                                                          static_cast<std::int64_t>(steps)));
}

void SetCase::split() {
    if (relevance_ && !failures_) {
        failures_ = kernel::SetRules::failures(reduction_.open());
        excluded_.resize(failures_->premises().size());
    }
}

std::optional<Theorem> SetCase::attempt(const Round& round, obligations::Session& session) {
    if (!failures_) {
        return reduction_.conclude(relevance_ ? prove(reduction_.open(), round, session)
                                              : Rules::assume(reduction_.open()));
    }
    std::vector<Theorem> proofs;
    for (std::size_t position = 0; position < excluded_.size(); ++position) {
        if (!excluded_[position] && !session.is_over()) {
            excluded_[position] = prove(failures_->premises()[position], round, session);
        }
        if (excluded_[position]) {
            proofs.push_back(*excluded_[position]);
        }
    }
    return proofs.size() == excluded_.size() ? reduction_.conclude(failures_->conclude(proofs))
                                             : std::nullopt;
}

std::optional<Theorem> SetCase::prove(const kernel::Sequent& sequent, const Round& round,
                                      obligations::Session& session) {
    Terms chosen = relevance_->select(round.distance, round.most_premises);
    if (!round.hides_inner_spaces) {
        return ask(sequent, problem_, chosen, round, session);
    }
    Reduction reduction(sequent);
    reduction.then(Rules::weaken(sequent, chosen));
    chosen.push_back(sequent.goal);
    reduction.then(Rules::generalise(reduction.open(), inner_spaces(chosen), "space"));
    const kernel::Sequent& general = reduction.open();
    return reduction.conclude(
        ask(general, {general.local, general.goal}, general.local, round, session));
}

std::optional<Theorem> SetCase::ask(const kernel::Sequent& sequent, const Problem& problem,
                                    const Terms& chosen, const Round& round,
                                    obligations::Session& session) {
    kernel::SetBranch branch(sequent, properties_for(problem));
    gather(branch, problem, chosen, round.detail);
    if (std::optional<Theorem> theorem = branch.absurd()) {
        return theorem;
    }
    const Terms& assertions = branch.assertions();
    auto before = std::ranges::find(tried_, assertions, &Tried::assertions);
    if (before == tried_.end()) {
        before = tried_.insert(before, {assertions});
    }
    const std::vector<smt::Attempt> attempts =
        worthwhile(round, session.seconds(), before->attempts);
    if (before->satisfiable || attempts.empty()) {
        return std::nullopt;
    }
    std::ranges::copy(attempts, std::back_inserter(before->attempts));
    Terms probes = logic::free_names(assertions);
    std::erase_if(probes, [](Term name) {
        return !name.type().is(TypeKind::Bool) && !name.type().is(TypeKind::Int);
    });
    smt::Answer answer;
    std::optional<Theorem> theorem = branch.close(
        session, attempts, std::max(session.seconds() * round.share, 0.5), probes, answer);
    before->satisfiable = answer.status == smt::Status::Sat;
    for (std::size_t i = 0; before->satisfiable && i < answer.values.size(); ++i) {
        if (answer.values[i]) {
            hints_.insert_or_assign(probes[i], *answer.values[i]);
        }
    }
    return theorem;
}

} // namespace uriel::obligations::sets
