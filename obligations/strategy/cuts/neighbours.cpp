#include "logic/algebra/polynomial.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/strategy/cuts/cuts.hpp"
#include "obligations/strategy/matching/matched_instances.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_links = 8;

/// A hypothesis `forall i | guard @ relation(first(i), second(i))`.
struct Link {
    Terms others; // its other variables
    Term index;
    Term guard;
    /// The places that it relates, in terms of the index.
    Terms places;
    /// Stand for those places in the relation.
    Terms ends;
    Term relation;
};

struct Guess {
    Terms variables;
    Term range;
    Term claim;
    Term measure;
    /// In a tree that is stated from each parent down: the index at which the links speak of the
    /// last variable.
    std::optional<Term> parent;
};

bool is_lookup(Term term) {
    return term.is(Op::Select) || term.is(Op::Apply) || term.is(Op::Symbol);
}

/// Where the formula looks something up by the index: in `a[p[i]]`, at `i` or else at `p[i]`.
Terms places_in(Term formula, Term index, bool innermost) {
    Terms places;
    logic::visit(formula, [&](Term part) {
        bool is_place = false;
        for (const Term argument : is_lookup(part) ? part.children() : std::span<const Term>()) {
            const bool is_nested = any_subterm(
                argument, [&](Term each) { return is_lookup(each) && occurs(index, each); });
            if (argument.type() == Type::integer() && occurs(index, argument) &&
                argument.loose() == 0 && !(innermost && is_nested)) {
                is_place = true;
                if (!std::ranges::contains(places, argument)) {
                    places.push_back(argument);
                }
            }
        }
        return innermost || !is_place;
    });
    return places;
}

Term with_ends(Term term, const Link& link) {
    return map_children(term, [&](Term child) {
        const auto place = std::ranges::find(link.places, child);
        return is_lookup(term) && place != link.places.end()
                   ? link.ends[static_cast<std::size_t>(place - link.places.begin())]
                   : with_ends(child, link);
    });
}

/// A universal hypothesis may say several things under one guard, such as one of each child.
std::vector<OpenedBinder> clauses_of(Term hypothesis) {
    if (!hypothesis.is(Op::Forall)) {
        return {};
    }
    const OpenedBinder whole = open(hypothesis);
    std::vector<OpenedBinder> clauses{whole};
    Terms alternatives = disjuncts(whole.body);
    if (const auto several = std::ranges::find(alternatives, Op::And, &Term::op);
        several != alternatives.end()) {
        for (const Term part : conjuncts(*several)) {
            *several = part;
            clauses.push_back({whole.variables, whole.range, disjunction(alternatives)});
        }
    }
    return clauses;
}

std::optional<Link> link_in(const OpenedBinder& hypothesis, Term index) {
    Link link{hypothesis.variables, index};
    std::erase(link.others, index);
    Term relation = boolean(false);
    for (const Term alternative : disjuncts(hypothesis.body)) {
        if (places_in(alternative, index, true).empty()) {
            link.guard = link.guard && negate(alternative);
        } else {
            relation = relation || alternative;
        }
    }
    link.places = places_in(relation, index, true);
    link.places = link.places.size() == 2 ? link.places : places_in(relation, index, false);
    if (link.places.size() != 2) {
        return std::nullopt;
    }
    link.ends = {fresh_variable("i", Type::integer()), fresh_variable("j", Type::integer())};
    link.relation = with_ends(relation, link);
    return occurs(index, link.relation) ? std::nullopt : std::optional(link);
}

/// The guard, of the index at which this place is its end. Of `2 * i + 1` that is a fraction.
std::optional<Term> guard_at(const Link& link, std::size_t side) {
    const Polynomial place = Polynomial::of(link.places[side]);
    const Number scale = place.coefficient({link.index});
    const Polynomial offset = place - Polynomial({link.index}, scale);
    if (scale.is_zero() || occurs(link.index, offset.to_term())) {
        return std::nullopt;
    }
    const Polynomial index = (Polynomial::of(link.ends[side]) - offset) * (Number(1) / scale);
    if (scale.abs() == 1) {
        return substitute(link.guard, link.index, index.to_term());
    }
    Term guard = boolean(true);
    for (const Term part : conjuncts(link.guard)) {
        const Term atom = part.is(Op::Not) ? part[0] : part;
        if (!occurs(link.index, part)) {
            guard = guard && part;
            continue;
        }
        if (!atom.is(Op::Le)) {
            return std::nullopt;
        }
        Polynomial gap = Polynomial::of(atom[0] - atom[1]);
        gap.add_multiple(index - Polynomial::of(link.index), gap.coefficient({link.index}));
        if (occurs(link.index, gap.to_term())) {
            return std::nullopt;
        }
        const Term limit = at_most(gap.to_term(), zero());
        guard = guard && (part.is(Op::Not) ? !limit : limit);
    }
    return guard;
}

/// If each step rises by at least c, then d steps rise by at least d * c.
std::optional<Term> accumulated(const Link& link, Term steps) {
    const bool is_negated = link.relation.is(Op::Not);
    const Term atom = is_negated ? link.relation[0] : link.relation;
    if (!(atom.is(Op::Le) || (atom.is(Op::Eq) && !is_negated)) || !atom[0].type().is_numeric()) {
        return std::nullopt;
    }
    const int strictness = atom[0].type() == Type::integer() ? 1 : 0;
    const Polynomial gap =
        Polynomial::of(is_negated ? atom[1] + strictness - atom[0] : atom[0] - atom[1]);
    Polynomial fixed;
    for (const auto& [monomial, factor] : gap.terms()) {
        if (!occurs_any(link.ends, product_of(monomial))) {
            fixed.add(monomial, factor);
        }
    }
    if (fixed.is_zero()) {
        return std::nullopt;
    }
    return make(atom.op(), {(gap - fixed).to_term() + fixed.to_term() * steps, zero()});
}

/// The strongest first.
std::vector<Guess> along_a_chain(const Link& link, const Number& step) {
    const std::optional<Term> first = guard_at(link, 0);
    const std::optional<Term> second = guard_at(link, 1);
    if (!first || !second) {
        return {};
    }
    const Term distance = step > 0 ? link.ends[1] - link.ends[0] : link.ends[0] - link.ends[1];
    Guess guess{link.others, *first && *second && positive(distance), link.relation, distance};
    guess.variables.append_range(link.ends);
    if (step.abs() != 1) {
        guess.range = guess.range && is_zero(mod(distance, numeral(step.abs())));
    }
    std::vector<Guess> guesses{guess};
    if (const auto stronger = step.abs() == 1 ? accumulated(link, distance) : std::nullopt) {
        guess.claim = *stronger;
        guesses.insert(guesses.begin(), guess);
    }
    return guesses;
}

/// The child is the place that grows faster with the index. The root is numbered 0 or 1.
std::vector<Guess> along_a_tree(const Link& link) {
    const auto growth = [&](std::size_t side) {
        return Polynomial::of(link.places[side]).coefficient({link.index});
    };
    const std::size_t child = growth(0) > growth(1) ? 0 : 1;
    const Term node = link.ends[child];
    const std::optional<Term> guard = guard_at(link, child);
    std::vector<Guess> guesses;
    for (int root = 0; guard && root < 2; ++root) {
        guesses.push_back({link.others, *guard && less(numeral(root), node),
                           substitute(link.relation, link.ends[1 - child], numeral(root)), node});
        guesses.back().variables.push_back(node);
        // With `k` children each, the first child of the root comes straight after it.
        if (growth(child) > 1 && link.others.empty()) {
            guesses.back().parent = div(node - (root + 1), numeral(growth(child))) + root;
        }
    }
    return guesses;
}

bool cut_guess(const Guess& guess, const Terms& links, const Rounds& goal, Reduction& reduction) {
    const Term lemma = bind(Op::Forall, guess.variables, guess.range, guess.claim);
    return reduction.cut(lemma, [&](const kernel::Sequent& sequent) {
        Reduction step(sequent);
        step.keep_if([&](Term hypothesis) {
            return std::ranges::contains(links, hypothesis) ||
                   (!hypothesis.contains(Op::Sum) &&
                    (!hypothesis.contains(Op::Forall) || guess.variables.size() == 1));
        });
        const Terms names =
            step.then(Rules::induction(step.open(), abstract(guess.measure, guess.variables)));
        for (const Term link : guess.parent ? step.open().hypotheses() : Terms()) {
            if (std::ranges::contains(links, link) && link.bindings().size() == 1) {
                step.instantiate(link,
                                 {substitute(*guess.parent, guess.variables.back(), names.back())});
            }
        }
        assume_matches(step, [&](Term each) { return std::ranges::contains(links, each); });
        return step.conclude(goal.on(step.open()).by_rounds(2));
    });
}

} // namespace

bool carry_neighbours(Rounds& goal, Reduction& reduction) {
    if (goal.form().is_plainly_true()) {
        return false;
    }
    Terms sources;
    std::vector<Link> links;
    for (const Term hypothesis : goal.form().hypotheses()) {
        for (const OpenedBinder& clause : clauses_of(hypothesis)) {
            for (const Term index : clause.variables) {
                const std::optional<Link> link =
                    index.type() == Type::integer() ? link_in(clause, index) : std::nullopt;
                if (link && links.size() < most_links) {
                    links.push_back(*link);
                    sources.push_back(hypothesis);
                }
            }
        }
    }
    if (links.empty()) {
        return false;
    }
    reduction.then(goal.branch().normalised());
    bool found = false;
    for (const Link& link : links) {
        const std::optional<Number> step =
            Polynomial::of(link.places[1] - link.places[0]).as_number();
        found |= std::ranges::any_of(
            step ? along_a_chain(link, *step) : along_a_tree(link), [&](const Guess& guess) {
                return !goal.session().is_over() && cut_guess(guess, sources, goal, reduction);
            });
    }
    return found;
}

} // namespace uriel::obligations
