// Divisibility by induction: the quotient is built from the quotients of smaller instances.
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/counterexamples/search.hpp"
#include "obligations/strategy/cuts/cuts.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_counters = 2;
constexpr std::uint64_t fuel_for_a_quotient = 20'000;

/// That `divisor` divides `dividend` wherever `range` holds of the counters.
struct Divisibility {
    Terms counters;
    Term range;
    Term dividend;
    Term divisor;

    [[nodiscard]] Divisibility at(const Terms& values) const {
        return {values, substitute(range, counters, values), substitute(dividend, counters, values),
                substitute(divisor, counters, values)};
    }
    [[nodiscard]] Term claim() const { return is_zero(mod(dividend, divisor)); }
    [[nodiscard]] Term quotient() const { return div(dividend, divisor); }
    [[nodiscard]] Term has_quotient(Term value) const { return equal(dividend, value * divisor); }
};

/// How the quotient comes from those of some smaller instances.
struct Recurrence {
    std::vector<Divisibility> smaller;
    Term quotient;

    [[nodiscard]] Term guard() const {
        Term all;
        for (const Divisibility& each : smaller) {
            all = all && each.range;
        }
        return all;
    }
};

std::optional<Divisibility> divisibility_in(const kernel::Sequent& sequent) {
    const Term goal = sequent.goal;
    if (!goal.is(Op::Eq) || !goal[0].is(Op::Mod) || goal[1] != zero()) {
        return std::nullopt;
    }
    Divisibility found{{}, Term(), goal[0][0], goal[0][1]};
    logic::visit(goal, [&](Term part) {
        for (const Term name : part.is(Op::Apply) ? free_names(part) : Terms()) {
            if (name.type() == Type::integer() && !std::ranges::contains(found.counters, name)) {
                found.counters.push_back(name);
            }
        }
        return true;
    });
    for (const Term hypothesis : sequent.hypotheses()) {
        found.range =
            occurs_any(found.counters, hypothesis) ? found.range && hypothesis : found.range;
    }
    const bool suits = !found.counters.empty() && found.counters.size() <= most_counters &&
                       occurs_any(found.counters, found.divisor);
    return suits ? std::optional(found) : std::nullopt;
}

/// The counters, and what the dividend's definition multiplies its own smaller value by.
Terms factors_for(const Divisibility& claim) {
    Terms factors = claim.counters;
    const Term call = claim.dividend;
    logic::visit(call.is(Op::Apply) ? call.function().body : Term(), [&](Term part) {
        if (part.is(Op::Mul) && part.loose() == 0 && part.type() == Type::integer() &&
            part[0].contains(Op::Apply) != part[1].contains(Op::Apply)) {
            factors.push_back(
                call.function().at(part[part[0].contains(Op::Apply) ? 1 : 0], call.children()));
        }
        return true;
    });
    return factors;
}

/// A smaller quotient, a multiple of one, or the sum of two.
std::vector<Recurrence> recurrences_for(const Divisibility& claim) {
    std::vector<Recurrence> all;
    std::vector<Divisibility> earlier;
    for (unsigned lowered = 1; lowered < 1U << claim.counters.size(); ++lowered) {
        Terms values = claim.counters;
        for (std::size_t place = 0; place < values.size(); ++place) {
            values[place] = (lowered >> place & 1U) != 0 ? values[place] - 1 : values[place];
        }
        const Divisibility one = claim.at(values);
        all.push_back({{one}, one.quotient()});
        for (const Term factor : factors_for(claim)) {
            all.push_back({{one}, factor * one.quotient()});
        }
        for (const Divisibility& other : earlier) {
            all.push_back({{one, other}, one.quotient() + other.quotient()});
        }
        earlier.push_back(one);
    }
    return all;
}

class DivisibilityProver {
public:
    explicit DivisibilityProver(Rounds& goal) : goal_(goal) {
        const Terms names{variable("x", Type::integer()), variable("d", Type::integer()),
                          variable("q", Type::integer())};
        const Divisibility any{{}, !is_zero(names[1]), names[0], names[1]};
        to_product_ = bind(Op::Forall, std::span(names).first(2), any.range && any.claim(),
                           any.has_quotient(any.quotient()));
        from_product_ =
            bind(Op::Forall, names, any.range && any.has_quotient(names[2]), any.claim());
    }

    std::optional<Theorem> prove(const Divisibility& claim) {
        Reduction whole(goal_.branch().sequent());
        const Term general = bind(Op::Forall, claim.counters, claim.range, claim.claim());
        const bool holds = whole.cut(general, [&](const kernel::Sequent& sequent) {
            Reduction step(sequent);
            step.keep_if([&](Term each) { return !occurs_any(claim.counters, each); });
            const Term total = std::ranges::fold_left(
                claim.counters, zero(), [](Term sum, Term each) { return sum + each; });
            const Terms names =
                step.then(Rules::induction(step.open(), abstract(total, claim.counters)));
            return step.conclude(inductive_step(step.open(), claim.at(names)));
        });
        if (!holds) {
            return std::nullopt;
        }
        whole.instantiate(general, claim.counters);
        return whole.conclude(goal_.on(whole.open()).by_rounds(0));
    }

private:
    std::optional<Theorem> inductive_step(const kernel::Sequent& sequent,
                                          const Divisibility& claim) {
        const Term earlier = sequent.local.back();
        const auto passes = [&](Term guard, Term quotient) {
            return !Search({conjuncts(claim.range && guard), claim.has_quotient(quotient)})
                        .run(fuel_for_a_quotient);
        };
        for (const Recurrence& guess : recurrences_for(claim)) {
            if (goal_.session().is_over() || !passes(guess.guard(), guess.quotient) ||
                !passes(!guess.guard(), one())) {
                continue;
            }
            const kernel::Inference cases = Rules::cases(sequent, {guess.guard(), !guess.guard()});
            return by_premises(cases, [&](const kernel::Sequent& premise) {
                if (&premise == &cases.premises().front()) {
                    return goal_.on(premise).by_rounds(0);
                }
                const bool is_base = &premise == &cases.premise();
                return by_quotient(premise, claim, is_base ? Recurrence{{}, one()} : guess,
                                   earlier);
            });
        }
        return std::nullopt;
    }

    std::optional<Theorem> by_quotient(const kernel::Sequent& sequent, const Divisibility& claim,
                                       const Recurrence& recurrence, Term earlier) {
        Reduction step(sequent);
        Terms kept = sequent.hypotheses();
        std::erase(kept, earlier);
        const auto plain = [](Term each) { return !each.contains(Op::Forall); };
        const auto cut = [&](Term lemma, const Terms& from, const Terms& unnamed, int rounds) {
            return step.cut(lemma, [&](const kernel::Sequent& premise) {
                Reduction part(premise);
                part.then(Rules::weaken(part.open(), from));
                if (!unnamed.empty()) {
                    part.then(Rules::generalise(part.open(), unnamed, "quotient"));
                }
                Rounds work = goal_.on(part.open());
                return part.conclude(
                    work.by_rounds(rounds).or_else([&] { return work.by_portfolio(60); }));
            });
        };
        if (!cut(from_product_, {}, {}, 2) || !cut(to_product_, {}, {}, 2)) {
            return std::nullopt;
        }
        Terms facts(std::from_range, kept | std::views::filter(plain));
        const Terms bounds = facts;
        // What follows from an instance of one of those two lemmas, and from one more fact.
        const auto deduce = [&](Term result, Term divisor, Term instance, Term fact) {
            Terms from = bounds;
            from.insert(from.end(), {!is_zero(divisor), instance, fact});
            return cut(!is_zero(divisor), kept, {}, 2) && cut(result, from, {}, 0);
        };
        Terms quotients;
        for (const Divisibility& each : recurrence.smaller) {
            facts.push_back(each.has_quotient(each.quotient()));
            quotients.push_back(each.quotient());
            const Term instance = step.instantiate(to_product_, {each.dividend, each.divisor});
            if (!deduce(facts.back(), each.divisor, instance,
                        step.instantiate(earlier, each.counters))) {
                return std::nullopt;
            }
        }
        const Term product = claim.has_quotient(recurrence.quotient);
        const Term instance =
            step.instantiate(from_product_, {claim.dividend, claim.divisor, recurrence.quotient});
        return cut(product, facts, quotients, 3) &&
                       deduce(claim.claim(), claim.divisor, instance, product)
                   ? step.conclude(Rules::assume(step.open()))
                   : std::nullopt;
    }

    Rounds& goal_;
    Term to_product_;
    Term from_product_;
};

} // namespace

std::optional<Theorem> prove_divisibility(Rounds& goal) {
    return divisibility_in(goal.branch().sequent()).and_then([&](const Divisibility& claim) {
        return DivisibilityProver(goal).prove(claim);
    });
}

} // namespace uriel::obligations
