#include "logic/algebra/polynomial.hpp"
#include "logic/algebra/ranges.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/canonical/slice.hpp"
#include "obligations/counterexamples/samples.hpp"
#include "obligations/strategy/cuts/cuts.hpp"
#include "obligations/strategy/cuts/term_search.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_unknowns = 3;
constexpr std::size_t most_leaves = 12;
constexpr std::size_t sample_count = 30;
constexpr std::uint64_t sampling_fuel = 400'000;

/// The goal's claim that values exist: its denial, `forall x @ not wanted`.
struct Existence {
    Term denial;
    Terms unknowns;
    Term wanted;

    explicit Existence(Term quantifier)
        : denial(quantifier), unknowns(open(quantifier).variables),
          wanted(negate(open(quantifier, unknowns).body)) {}
};

/// The greatest and the least value that meets the bounds and one more conjunct. Where one conjunct
/// holds up to some point and another from there on, that point serves.
Terms thresholds(const Existence& claim) {
    Terms found;
    const Term unknown = claim.unknowns[0];
    if (claim.unknowns.size() != 1 || unknown.type() != Type::integer()) {
        return found;
    }
    Term bounds = boolean(true);
    Terms others;
    for (const Term part : conjuncts(claim.wanted)) {
        const Term atom = part.is(Op::Not) ? part[0] : part;
        const bool is_bound = atom.is(Op::Le) && !any_subterm(atom, [&](Term each) {
                                  return subject_of(each) && each != atom && occurs(unknown, each);
                              });
        if (is_bound) {
            bounds = bounds && part;
        } else if (!part.contains(Op::Forall)) {
            others.push_back(part);
        }
    }
    for (const Term part : others) {
        for (const Op op : {Op::MaxOf, Op::MinOf}) {
            if (const Term end = bind(op, claim.unknowns, bounds && part, unknown);
                has_finite_range(end)) {
                found.push_back(end);
            }
        }
    }
    return found;
}

/// For `exists i @ forall j | R @ E(j) <= ...`, the maximum of E, whose point is then named.
Terms best_values(const Existence& claim) {
    Terms found;
    for (const Term part : conjuncts(claim.wanted)) {
        const OpenedBinder inner = part.is(Op::Forall) ? open(part) : OpenedBinder();
        Term range = boolean(true);
        Polynomial value;
        for (const Term alternative : disjuncts(inner.body)) {
            const Term atom = alternative.is(Op::Not) ? alternative[0] : alternative;
            if (!occurs_any(claim.unknowns, alternative)) {
                range = range && negate(alternative);
                continue;
            }
            const Polynomial gap = Polynomial::of(atom.is(Op::Le) ? atom[0] : zero());
            for (const auto& [monomial, factor] : gap.terms()) {
                if (!occurs_any(claim.unknowns, product_of(monomial))) {
                    value.add(monomial, alternative.is(Op::Not) ? -factor : factor);
                }
            }
        }
        if (const Term best =
                value.is_zero() ? zero() : bind(Op::MaxOf, inner.variables, range, value.to_term());
            best.is_fold() && has_finite_range(best)) {
            found.push_back(best);
        }
    }
    return found;
}

Terms leaves_for(const Existence& claim, const Terms& hypotheses) {
    Terms leaves{zero(), one()};
    const auto add = [&](Term part) {
        const bool is_leaf = part.loose() == 0 && part.type().is_numeric() &&
                             !part.is(Family::Ring) && !part.is(Op::ToReal);
        if (is_leaf && leaves.size() < most_leaves && !std::ranges::contains(leaves, part)) {
            leaves.push_back(part);
        }
        return true;
    };
    logic::visit(claim.denial, add);
    add(numeral(2));
    logic::visit(hypotheses, add);
    leaves.append_range(thresholds(claim));
    return leaves;
}

std::optional<Theorem> by_any_means(const Rounds& goal, const kernel::Sequent& sequent) {
    constexpr std::uint32_t effort = 20;
    Rounds work = goal.on(sequent);
    int tried = 0;
    // Terms that only seem to serve must not cost much.
    constexpr std::size_t most_facts = 100;
    if (std::optional<Theorem> proof = work.by_rounds(2);
        proof || work.branch().size() > most_facts) {
        return proof;
    }
    return work.by_rounds(3)
        .or_else([&] { return prove_by_induction(work, 2, tried); })
        .or_else([&] { return work.by_portfolio(effort); });
}

/// With the denial's instances at these tuples in its place.
std::optional<Theorem> at_terms(Rounds& goal, Term denial, const std::vector<Terms>& tuples) {
    Reduction whole = goal.normalised();
    Terms denials = goal.form().negated_goal();
    std::erase(denials, denial);
    for (const Terms& tuple : tuples) {
        denials.push_back(open(denial, tuple).body);
        // Past a threshold, its condition no longer holds.
        logic::visit(tuple, [&](Term part) {
            if (subject_of(part) == Subject::Extremum && part.body().is(Op::Bound)) {
                const Term bound = whole.assume_schema("an extremum is a bound", part);
                whole.instantiate(bound, {part.is(Op::MaxOf) ? part + 1 : part - 1});
            }
            return !part.is_binder();
        });
    }
    kernel::Inference ways = Rules::ways(whole.open(), {conjunction(denials)});
    Reduction follows(ways.premises().front());
    follows.cut(denial, Rules::assume);
    for (const Terms& tuple : tuples) {
        follows.instantiate(denial, tuple);
    }
    const std::optional<Theorem> exhaustive = follows.conclude(Rules::assume(follows.open()));
    if (!exhaustive) {
        return std::nullopt;
    }
    whole.then(std::move(ways), {*exhaustive});
    return whole.conclude(by_any_means(goal, whole.open()));
}

std::optional<Theorem> of_numbers(Rounds& goal, const Existence& claim) {
    if (const Terms extrema = best_values(claim); !extrema.empty()) {
        Reduction whole = goal.normalised();
        for (const Term extremum : extrema) {
            whole.assume_schema("an extremum is a bound", extremum);
        }
        if (const auto proof = whole.conclude(goal.on(whole.open()).by_rounds(3))) {
            return proof;
        }
    }
    Terms conditions = goal.branch().equations();
    conditions.append_range(goal.form().hypotheses());
    std::ranges::remove_copy(goal.form().negated_goal(), std::back_inserter(conditions),
                             claim.denial);
    const std::vector<Valuation> samples =
        samples_of(conditions, names_reached(Terms{claim.denial}), sample_count, sampling_fuel);
    const std::vector<Terms> tuples = serving_terms(
        claim.wanted, claim.unknowns, leaves_for(claim, goal.form().hypotheses()), samples);
    return tuples.empty() ? std::nullopt : at_terms(goal, claim.denial, tuples);
}

/// For each comparison of an element with something else, the value at which it only just holds.
Terms element_guesses(const Existence& claim, Term index, Term size) {
    const Term element = element_at(claim.unknowns[0], index);
    Terms guesses;
    logic::visit(claim.wanted, [&](Term part) {
        if (!part.is(Op::Forall) || part.loose() > 0 || part.bindings().size() != 1 ||
            part.bindings()[0].type != Type::integer()) {
            return true;
        }
        for (const Term alternative : disjuncts(open(part, Terms{index}).body)) {
            const Term atom = alternative.is(Op::Not) ? alternative[0] : alternative;
            const auto value =
                atom.is_relation() ? solve_for(element, atom[0], atom[1]) : std::nullopt;
            if (value && !occurs(claim.unknowns[0], *value)) {
                guesses.append_range(alternative.is(Op::Not) ? Terms{*value + 1, *value - 1}
                                                             : Terms{*value});
            }
        }
        return false;
    });
    guesses.append_range(Terms{index, size - 1 - index, index + 1, zero(), one()});
    return guesses;
}

/// An array with any elements exists, so the task is to say which.
std::optional<Theorem> of_an_array(Rounds& goal, const Existence& claim) {
    const Term array = claim.unknowns[0];
    std::optional<Term> size;
    for (const Term part : conjuncts(claim.wanted)) {
        size = !size && part.is(Op::Eq) ? solve_for(length(array), part[0], part[1]) : size;
    }
    const Terms index{fresh_variable("i", Type::integer())};
    for (const Term element : size ? element_guesses(claim, index[0], *size) : Terms()) {
        const Term described =
            exists(claim.unknowns, equal(length(array), *size) &&
                                       bind(Op::Forall, index, within(zero(), index[0], *size),
                                            equal(element_at(array, index[0]), element)));
        Reduction whole = goal.normalised();
        if (goal.session().is_over() || !whole.cut(described, [&](const kernel::Sequent& sequent) {
                return goal.on(sequent).by_rounds(1);
            })) {
            return std::nullopt;
        }
        const Terms chosen = whole.then(Rules::choose(whole.open(), described, "array"));
        Rounds with_array = goal.on(whole.open());
        const Terms& denials = with_array.form().negated_goal();
        if (const auto proof = whole.conclude(std::ranges::contains(denials, claim.denial)
                                                  ? at_terms(with_array, claim.denial, {chosen})
                                                  : with_array.by_rounds(2))) {
            return proof;
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<Theorem> prove_by_witnesses(Rounds& goal) {
    if (goal.form().is_plainly_true()) {
        return goal.branch().absurd();
    }
    for (const Term denial : goal.form().negated_goal()) {
        if (!denial.is(Op::Forall) || denial.bindings().size() > most_unknowns ||
            goal.session().is_over()) {
            continue;
        }
        const Existence claim(denial);
        const Type first = claim.unknowns[0].type();
        std::optional<Theorem> proof;
        if (std::ranges::all_of(claim.unknowns, &Type::is_numeric, &Term::type)) {
            proof = of_numbers(goal, claim);
        } else if (claim.unknowns.size() == 1 && first.is(TypeKind::Array) &&
                   first.element().is_numeric()) {
            proof = of_an_array(goal, claim);
        }
        if (proof) {
            return proof;
        }
    }
    return std::nullopt;
}

} // namespace uriel::obligations
