#include "obligations/strategy/goal.hpp"

#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::obligations {

using smt::Attempt;
using smt::Method;

void Proof::add(const Proof& other) {
    // The costliest prover that was needed gets the credit.
    if (by == "simplifier" || other.by == "cvc5") {
        by = other.by;
    }
    statements.insert(statements.end(), other.statements.begin(), other.statements.end());
    std::sort(statements.begin(), statements.end());
    statements.erase(std::unique(statements.begin(), statements.end()), statements.end());
}

Goal::Goal(Background background, const Terms& hypotheses, Term conclusion)
    : background_(std::move(background)),
      sequent_(*background_.definitions, hypotheses, conclusion) {}

std::optional<Proof> Goal::by_rounds(int last_round) {
    if (sequent_.is_plainly_true()) {
        return Proof{"simplifier"};
    }
    std::optional<Proof> proof;
    if (!saturation_) {
        const std::vector<Terms> witnesses = sequent_.witnesses();
        saturation_.emplace(sequent_, background_.statements, background_.folds);
        if ((proof = ask_about_round())) {
            return proof;
        }
        take_apart(witnesses);
    }
    if (of_parts_) {
        return by_parts([&](Goal& part) { return part.by_rounds(last_round); });
    }
    while (!proof && saturation_->round() < last_round && !background_.session->is_over()) {
        if (saturation_->round() <= 1) {
            early_queries_.push_back(saturation_->query(Arithmetic::Native, Quantifiers::All));
        }
        if (saturation_->advance()) {
            proof = ask_about_round();
        }
    }
    return proof;
}

Terms Goal::known() {
    Terms formulas = sequent_.equations();
    formulas.insert(formulas.end(), sequent_.hypotheses().begin(), sequent_.hypotheses().end());
    return formulas;
}

int Goal::rounds() const {
    if (!parts_.empty()) {
        return parts_.front().rounds();
    }
    return saturation_ ? saturation_->round() : 0;
}

void Goal::take_apart(const std::vector<Terms>& witnesses) {
    constexpr std::size_t most_parts = 8;
    Terms denials = sequent_.negated_goal();
    const auto several = std::ranges::find_if(denials, [](Term formula) {
        const Terms cases = logic::disjuncts(formula);
        const auto is_quantified = [](Term each) { return each.contains(Op::Forall); };
        return cases.size() <= most_parts && std::ranges::count_if(cases, is_quantified) > 1;
    });
    if (is_part_ || several == denials.end()) {
        return;
    }
    const Terms hypotheses = known();
    std::list<Goal> parts;
    for (const Term denial : logic::disjuncts(*several)) {
        *several = denial;
        Goal& part = parts.emplace_back(background_, hypotheses, !logic::conjunction(denials));
        part.is_part_ = true;
        for (const Terms& names : witnesses) {
            part.sequent_.add_witnesses(names);
        }
    }
    parts_ = std::move(parts);
    of_parts_ = Proof{"simplifier"};
}

std::optional<Proof> Goal::by_parts(const std::function<std::optional<Proof>(Goal&)>& method) {
    for (; !parts_.empty(); parts_.pop_front()) {
        const std::optional<Proof> proof = method(parts_.front());
        if (!proof) {
            return std::nullopt;
        }
        of_parts_->add(*proof);
    }
    return of_parts_;
}

std::optional<Proof> Goal::ask_about_round() {
    const int round = saturation_->round();
    const auto effort = static_cast<std::uint32_t>(40 + 60 * round * round);
    const smt::Query query = saturation_->query(Arithmetic::Linear, Quantifiers::Plain);
    std::optional<Proof> proof = ask(query, std::array{Attempt{Method::Z3Linear, effort}});
    // A small query that exhausts Z3 is mostly about divisibility, which cvc5 is better at.
    constexpr std::size_t small_query = 60;
    if (!proof && effort_was_spent_ && query.assertions.size() <= small_query) {
        proof = ask(query, std::array{Attempt{Method::Cvc5, effort / 2}});
    }
    // Z3's own non-linear arithmetic is lost among many instances.
    if (!proof && round == 2 && !saturation_->is_linear() &&
        !saturation_->has(Subject::Application) && !saturation_->has(Subject::Power)) {
        proof = ask(early_queries_.back(), std::array{Attempt{Method::Z3Matching, 8}});
    }
    return proof;
}

std::optional<Proof> Goal::by_portfolio(std::uint32_t effort) {
    if (std::optional<Proof> proof = by_rounds(0)) {
        return proof;
    }
    if (of_parts_) {
        return by_parts([&](Goal& part) { return part.by_portfolio(effort); });
    }
    const std::array attempts{Attempt{Method::Z3Models, effort}, Attempt{Method::Cvc5, effort},
                              Attempt{Method::Z3Default, effort},
                              Attempt{Method::Z3Simplex, effort},
                              Attempt{Method::Cvc5Enumerating, effort}};
    std::vector<smt::Query> queries = early_queries_;
    queries.push_back(saturation_->query(Arithmetic::Native, Quantifiers::All));
    std::size_t asked = 0;
    for (const smt::Query& query : queries) {
        if (asked > 0 && query.assertions.size() == asked) {
            continue;
        }
        // The barest query gets every method, and the others the two that differ most.
        if (std::optional<Proof> proof =
                ask(query, std::span(attempts).first(asked == 0 ? attempts.size() : 2))) {
            return proof;
        }
        asked = query.assertions.size();
    }
    return std::nullopt;
}

std::optional<Proof> Goal::ask(const smt::Query& query, std::span<const Attempt> attempts) {
    const smt::Script script(query);
    smt::Answer answer = background_.session->check(script, attempts);
    effort_was_spent_ = answer.effort_spent || answer.status > smt::Status::Unsat;
    if (answer.status != smt::Status::Unsat) {
        return std::nullopt;
    }
    background_.session->emit(script, answer.status);
    return Proof{std::move(answer.solver), std::move(answer.core)};
}

void Goal::emit_as_open() {
    if (saturation_) {
        const smt::Query query = early_queries_.empty()
                                     ? saturation_->query(Arithmetic::Native, Quantifiers::All)
                                     : early_queries_[0];
        background_.session->emit(smt::Script(query), smt::Status::Unknown);
    }
}

} // namespace uriel::obligations
