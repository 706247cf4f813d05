#include "obligations/strategy/rounds.hpp"

#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::obligations {

using smt::Attempt;

Terms ways_at(Terms denials, std::size_t position) {
    Terms ways = logic::disjuncts(denials[position]);
    for (Term& way : ways) {
        denials[position] = way;
        way = logic::conjunction(denials);
    }
    return ways;
}

Rounds::Rounds(Session& session, Guidance guidance, kernel::Sequent sequent)
    : session_(&session), guidance_(std::move(guidance)), branch_(std::move(sequent)) {}

Reduction Rounds::normalised() const {
    Reduction reduction(branch_.sequent());
    reduction.then(branch_.normalised());
    return reduction;
}

void Rounds::add_witnesses(const Terms& names) {
    Terms& normal = witnesses_.emplace_back();
    for (const Term name : names) {
        normal.push_back(branch_.normalise(name));
    }
}

std::optional<Theorem> Rounds::by_rounds(int last_round) {
    std::optional<Theorem> proof = branch_.absurd();
    if (proof) {
        return proof;
    }
    if (!saturator_) {
        std::vector<Terms> witnesses = form().witnesses();
        witnesses.insert(witnesses.end(), witnesses_.begin(), witnesses_.end());
        saturator_.emplace(branch_, guidance_, witnesses_);
        if ((proof = ask_about_round())) {
            return proof;
        }
        take_apart(witnesses);
    }
    if (ways_) {
        return by_parts([&](Rounds& part) { return part.by_rounds(last_round); });
    }
    while (!proof && saturator_->round() < last_round && !session_->is_over()) {
        if (saturator_->round() <= 1) {
            early_leaves_.push_back(saturator_->leaf(Arithmetic::Native, Quantifiers::All));
        }
        if (saturator_->advance()) {
            proof = ask_about_round();
        }
    }
    return proof;
}

int Rounds::rounds() const {
    if (!parts_.empty()) {
        return parts_.front().rounds();
    }
    return saturator_ ? saturator_->round() : 0;
}

void Rounds::take_apart(const std::vector<Terms>& witnesses) {
    constexpr std::size_t most_parts = 8;
    const Terms& denials = form().negated_goal();
    const auto several = std::ranges::find_if(denials, [](Term formula) {
        const Terms cases = logic::disjuncts(formula);
        const auto is_quantified = [](Term each) { return each.contains(Op::Forall); };
        return cases.size() <= most_parts && std::ranges::count_if(cases, is_quantified) > 1;
    });
    if (is_part_ || several == denials.end()) {
        return;
    }
    kernel::Inference ways = Rules::ways(
        normalised().open(), ways_at(denials, static_cast<std::size_t>(several - denials.begin())));
    const std::optional<Theorem> exhaustive = Rules::assume(ways.premises().front());
    if (!exhaustive) {
        return;
    }
    std::list<Rounds> parts;
    for (const kernel::Sequent& premise : std::span(ways.premises()).subspan(1)) {
        Rounds& part = parts.emplace_back(*session_, guidance_, premise);
        part.is_part_ = true;
        for (const Terms& names : witnesses) {
            part.add_witnesses(names);
        }
    }
    parts_ = std::move(parts);
    of_parts_ = {*exhaustive};
    ways_ = std::move(ways);
}

std::optional<Theorem>
Rounds::by_parts(const std::function<std::optional<Theorem>(Rounds&)>& method) {
    for (; !parts_.empty(); parts_.pop_front()) {
        const std::optional<Theorem> proof = method(parts_.front());
        if (!proof) {
            return std::nullopt;
        }
        of_parts_.push_back(*proof);
    }
    return normalised().conclude(ways_->conclude(of_parts_));
}

std::optional<Theorem> Rounds::ask_about_round() {
    const int round = saturator_->round();
    const auto effort = static_cast<std::uint32_t>(40 + 60 * round * round);
    const Leaf leaf = saturator_->leaf(Arithmetic::Linear, Quantifiers::Plain);
    std::optional<Theorem> proof = ask(leaf, std::array{Attempt{smt::Method::Z3Linear, effort}});
    // A small query that exhausts Z3 is mostly about divisibility, which cvc5 is better at.
    constexpr std::size_t small_query = 60;
    if (!proof && effort_was_spent_ && leaf.query().assertions.size() <= small_query) {
        proof = ask(leaf, std::array{Attempt{smt::Method::Cvc5, effort / 2}});
    }
    // Z3's own non-linear arithmetic is lost among many instances.
    if (!proof && round == 2 && !saturator_->is_linear() &&
        !saturator_->has(Subject::Application) && !saturator_->has(Subject::Power)) {
        proof = ask(early_leaves_.back(), std::array{Attempt{smt::Method::Z3Matching, 8}});
    }
    return proof;
}

std::optional<Theorem> Rounds::by_portfolio(std::uint32_t effort) {
    if (std::optional<Theorem> proof = by_rounds(0)) {
        return proof;
    }
    if (ways_) {
        return by_parts([&](Rounds& part) { return part.by_portfolio(effort); });
    }
    const std::array attempts{
        Attempt{smt::Method::Z3Models, effort}, Attempt{smt::Method::Cvc5, effort},
        Attempt{smt::Method::Z3Default, effort}, Attempt{smt::Method::Z3Simplex, effort},
        Attempt{smt::Method::Cvc5Enumerating, effort}};
    std::vector<Leaf> leaves = early_leaves_;
    leaves.push_back(saturator_->leaf(Arithmetic::Native, Quantifiers::All));
    std::size_t asked = 0;
    for (const Leaf& leaf : leaves) {
        if (asked > 0 && leaf.query().assertions.size() == asked) {
            continue;
        }
        // The barest query gets every method, and the others the two that differ most.
        if (std::optional<Theorem> proof =
                ask(leaf, std::span(attempts).first(asked == 0 ? attempts.size() : 2))) {
            return proof;
        }
        asked = leaf.query().assertions.size();
    }
    return std::nullopt;
}

std::optional<Theorem> Rounds::ask(const Leaf& leaf, std::span<const Attempt> attempts) {
    smt::Answer answer;
    std::optional<Theorem> theorem = branch_.close(leaf, *session_, attempts, answer);
    effort_was_spent_ = answer.effort_spent || answer.status == smt::Status::OutOfTime ||
                        answer.status == smt::Status::Fault;
    return theorem;
}

void Rounds::emit_as_open() {
    if (saturator_) {
        const Leaf leaf = early_leaves_.empty()
                              ? saturator_->leaf(Arithmetic::Native, Quantifiers::All)
                              : early_leaves_[0];
        session_->emit(smt::Script(leaf.query()), smt::Status::Unknown);
    }
}

} // namespace uriel::obligations
