#include "obligations/normal/known_facts.hpp"

#include <algorithm>
#include <cstdlib>

namespace uriel::obligations {
namespace {

// Three steps from numbers this small cannot overflow.
constexpr std::int64_t largest_factor = 256;
constexpr std::int64_t largest_constant = std::int64_t{1} << 33U;
constexpr int longest_chain = 3;

std::optional<std::int64_t> bounded(const Number& number, std::int64_t limit) {
    return number.abs() <= limit ? number.to_int64() : std::nullopt;
}

} // namespace

KnownFacts::Inequality KnownFacts::Inequality::reversed(std::int64_t slack) const {
    Inequality result{factors, slack - constant};
    for (auto& factor : result.factors) {
        factor.second = -factor.second;
    }
    return result;
}

std::optional<KnownFacts::Inequality>
KnownFacts::Inequality::reduced_by(const Inequality& known) const {
    const auto [monomial, wanted] = factors.front();
    const auto shared =
        std::find_if(known.factors.begin(), known.factors.end(),
                     [first = monomial](const auto& factor) { return factor.first == first; });
    if (shared == known.factors.end() || wanted % shared->second != 0 ||
        wanted / shared->second <= 0 || wanted / shared->second > largest_factor) {
        return std::nullopt;
    }
    const std::int64_t multiple = wanted / shared->second;
    Inequality rest{factors, constant - multiple * known.constant};
    for (const auto& factor : known.factors) {
        auto place =
            std::partition_point(rest.factors.begin(), rest.factors.end(),
                                 [&](const auto& mine) { return mine.first < factor.first; });
        if (place == rest.factors.end() || place->first != factor.first) {
            place = rest.factors.emplace(place, factor.first, 0);
        }
        place->second -= multiple * factor.second;
        if (place->second == 0) {
            rest.factors.erase(place);
        }
    }
    return rest;
}

const std::optional<KnownFacts::Inequality>& KnownFacts::slack_of(Term atom) {
    const auto [place, is_new] = slacks_.try_emplace(atom);
    if (!is_new) {
        return place->second;
    }
    Inequality slack;
    logic::Polynomial difference = logic::Polynomial::of(atom[1]);
    difference.add_multiple(logic::Polynomial::of(atom[0]), -1);
    for (const auto& [monomial, factor] : difference.terms()) {
        const auto small = bounded(factor, monomial.empty() ? largest_constant : largest_factor);
        if (!small) {
            return place->second;
        }
        if (monomial.empty()) {
            slack.constant = *small;
        } else {
            slack.factors.emplace_back(
                monomials_.try_emplace(monomial, monomials_.size()).first->second, *small);
        }
    }
    std::sort(slack.factors.begin(), slack.factors.end());
    return place->second = std::move(slack);
}

void KnownFacts::assume(Term formula) {
    if (formula.is(Op::And)) {
        assume(formula[0]);
        assume(formula[1]);
        return;
    }
    const bool truth = !formula.is(Op::Not);
    const Term atom = truth ? formula : formula[0];
    truth_.emplace(atom, std::pair(formulas_.size(), truth));
    formulas_.push_back(atom);
    if ((atom.is(Op::Le) || atom.is(Op::Eq)) && atom[0].type() == Type::integer()) {
        assume_comparison(atom, truth);
    }
}

void KnownFacts::assume_comparison(Term atom, bool truth) {
    const std::optional<Inequality> slack = slack_of(atom);
    if (!slack) {
        return;
    }
    if (atom.is(Op::Le)) {
        inequalities_.push_back(truth ? *slack : slack->reversed(-1));
        return;
    }
    for (const Inequality& side : {*slack, slack->reversed(0)}) {
        if (truth || follows(side)) {
            inequalities_.push_back(truth ? side : side.tightened());
        }
    }
}

std::optional<bool> KnownFacts::decide(Term formula) {
    for (auto [known, end] = truth_.equal_range(formula); known != end; ++known) {
        const auto [place, truth] = known->second;
        if (place < hidden.from.formulas || place >= hidden.to.formulas) {
            return truth;
        }
    }
    if (inequalities_.empty() || (!formula.is(Op::Le) && !formula.is(Op::Eq)) ||
        formula[0].type() != Type::integer()) {
        return std::nullopt;
    }
    const std::optional<Inequality>& slack = slack_of(formula);
    if (!slack) {
        return std::nullopt;
    }
    const bool is_equation = formula.is(Op::Eq);
    if (follows(slack->reversed(-1)) || (is_equation && follows(slack->tightened()))) {
        return false;
    }
    return follows(*slack) && (!is_equation || follows(slack->reversed(0))) ? std::optional(true)
                                                                            : std::nullopt;
}

bool KnownFacts::follows(const Inequality& wanted) const {
    int work = 40;
    return follows(wanted, longest_chain, work);
}

bool KnownFacts::follows(const Inequality& wanted, int steps, int& work) const {
    if (wanted.factors.empty() || steps == 0) {
        return wanted.factors.empty() && wanted.constant >= 0;
    }
    for (std::size_t place = inequalities_.size(); place-- > 0 && work > 0;) {
        if (place >= hidden.from.inequalities && place < hidden.to.inequalities) {
            continue;
        }
        if (const std::optional<Inequality> rest = wanted.reduced_by(inequalities_[place])) {
            --work;
            if (follows(*rest, steps - 1, work)) {
                return true;
            }
        }
    }
    return false;
}

void KnownFacts::undo(Mark to) {
    for (; formulas_.size() > to.formulas; formulas_.pop_back()) {
        auto entry = truth_.equal_range(formulas_.back()).first;
        while (entry->second.first != formulas_.size() - 1) {
            ++entry;
        }
        truth_.erase(entry);
    }
    inequalities_.resize(to.inequalities);
}

} // namespace uriel::obligations
