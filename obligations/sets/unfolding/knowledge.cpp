#include "obligations/sets/unfolding/knowledge.hpp"

#include <algorithm>

namespace uriel::obligations::sets {
namespace {

bool declares_function(Term fact) {
    return is(fact, SetOp::Member) && fact[0].is_name() &&
           (b::sequence_space_of(fact[1]) || b::arrow_of(fact[1]).value_or(b::Arrow()).functional);
}

bool is_literal(Term term) {
    return term.is(Op::Numeral) || term.is(Op::True) || term.is(Op::False) ||
           is(term, SetOp::String);
}

} // namespace

Terms Knowledge::sources(const Terms& facts) {
    Terms found;
    std::ranges::copy_if(facts, std::back_inserter(found), [](Term fact) {
        return declares_function(fact) || is(fact, SetOp::Distinct);
    });
    return found;
}

Knowledge::Knowledge(const Terms& facts) {
    for (const Term fact : sources(facts)) {
        if (is(fact, SetOp::Member)) {
            learn_function(fact[0], fact[1]);
            continue;
        }
        for (const Term value : fact.children()) {
            enumerations_.emplace(value, fact);
        }
    }
}

void Knowledge::learn_function(Term name, Term space) {
    KnownFunction& known = functions_[name];
    bool surjective = false;
    if (const std::optional<b::SequenceSpace> sequences = b::sequence_space_of(space)) {
        known.sequence = true;
        known.domain = interval(num(1), size_of(name));
        known.injective = known.injective || sequences->injective;
        surjective = sequences->surjective;
    } else {
        const b::Arrow arrow = *b::arrow_of(space);
        known.injective = known.injective || arrow.injective;
        surjective = arrow.surjective;
        if (arrow.total && !known.domain && may_describe(name, space[0])) {
            known.domain = space[0];
        }
    }
    if (surjective && !known.range && may_describe(name, space.children().back())) {
        known.range = space.children().back();
    }
}

/// Refuses the description that could close a cycle.
bool Knowledge::may_describe(Term name, Term set) {
    Terms relations = logic::free_names(set);
    std::erase_if(relations, [](Term other) {
        return !is_set(other) || !other.type().element().is(TypeKind::Pair);
    });
    if (std::ranges::count(relations, name) != 0 ||
        (!relations.empty() && in_descriptions_.contains(name))) {
        return false;
    }
    in_descriptions_.insert(relations.begin(), relations.end());
    return true;
}

const KnownFunction* Knowledge::function(Term term) const {
    const auto found = functions_.find(term);
    return found == functions_.end() ? nullptr : &found->second;
}

/// Whether the two are equal only if they are written alike.
bool Knowledge::are_comparable(Term a, Term b) const {
    if (a.is(Op::Pair) && b.is(Op::Pair)) {
        return are_comparable(a[0], b[0]) && are_comparable(a[1], b[1]);
    }
    if (is_literal(a) && is_literal(b)) {
        return true;
    }
    const auto one = enumerations_.find(a);
    const auto other = enumerations_.find(b);
    return one != enumerations_.end() && other != enumerations_.end() &&
           one->second == other->second;
}

bool Knowledge::differ(Term a, Term b) const {
    if (a.is(Op::Pair) && b.is(Op::Pair)) {
        return differ(a[0], b[0]) || differ(a[1], b[1]);
    }
    return a != b && are_comparable(a, b);
}

bool Knowledge::all_differ(const Terms& terms) const {
    if (std::ranges::all_of(terms, [&](Term term) { return are_comparable(terms[0], term); })) {
        return std::unordered_set<Term>(terms.begin(), terms.end()).size() == terms.size();
    }
    for (auto term = terms.begin(); term != terms.end(); ++term) {
        if (!std::all_of(terms.begin(), term, [&](Term other) { return differ(*term, other); })) {
            return false;
        }
    }
    return true;
}

} // namespace uriel::obligations::sets
