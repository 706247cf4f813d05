#include "obligations/strategy/goal.hpp"

namespace uriel::obligations {

using smt::Attempt;
using smt::Method;

Goal::Goal(Background background, const Terms& hypotheses, Term conclusion)
    : background_(std::move(background)),
      sequent_(*background_.definitions, hypotheses, conclusion) {}

std::optional<Proof> Goal::by_rounds(int last_round) {
    if (sequent_.is_plainly_true()) {
        return Proof{"simplifier"};
    }
    std::optional<Proof> proof;
    if (!saturation_) {
        saturation_.emplace(sequent_, background_.statements);
        proof = ask_about_round();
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

std::optional<Proof> Goal::ask_about_round() {
    const int round = saturation_->round();
    const auto effort = static_cast<std::uint32_t>(40 + 40 * round * round);
    std::optional<Proof> proof = ask(saturation_->query(Arithmetic::Linear, Quantifiers::Plain),
                                     std::array{Attempt{Method::Z3Matching, effort}});
    // Z3's own non-linear arithmetic is lost among many instances.
    if (!proof && round == 2 && !saturation_->is_linear()) {
        proof = ask(early_queries_.back(), std::array{Attempt{Method::Z3Matching, 15}});
    }
    return proof;
}

std::optional<Proof> Goal::by_portfolio(std::uint32_t effort) {
    if (std::optional<Proof> proof = by_rounds(0)) {
        return proof;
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
