#include "logic/terms/substitute.hpp"

#include "logic/hashing.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <array>
#include <optional>

namespace uriel::logic {
namespace {

/// Replaces subterms from the outside in. `Rule` is given a subterm and the number of variables
/// bound on the way to it, and answers with nothing where its children are to be looked at.
template <typename Rule> class Replacer {
public:
    explicit Replacer(Rule rule) : rule_(std::move(rule)) {}

    Term operator()(Term term, std::uint32_t depth = 0) {
        if (const std::optional<Term> replaced = rule_(term, depth)) {
            return *replaced;
        }
        if (term.children().empty()) {
            return term;
        }
        constexpr std::uint32_t worth_remembering = 48;
        if (term.size() < worth_remembering) {
            return descend(term, depth);
        }
        if (const auto known = done_.find({term, depth}); known != done_.end()) {
            return known->second;
        }
        const Term result = descend(term, depth);
        done_.emplace(Place{term, depth}, result);
        return result;
    }

private:
    using Place = std::pair<Term, std::uint32_t>;
    struct PlaceHash {
        std::size_t operator()(const Place& place) const {
            return mix(place.first.hash(), place.second);
        }
    };

    Term descend(Term term, std::uint32_t depth) {
        depth += term.is_binder() ? static_cast<std::uint32_t>(term.bindings().size()) : 0;
        if (term.children().size() == 2) {
            return rebuild(term, std::array{(*this)(term[0], depth), (*this)(term[1], depth)});
        }
        Terms children;
        children.reserve(term.children().size());
        for (const Term child : term.children()) {
            children.push_back((*this)(child, depth));
        }
        return rebuild(term, children);
    }

    Rule rule_;
    std::unordered_map<Place, Term, PlaceHash> done_;
};

bool same_head(Term a, Term b) {
    if (a.op() != b.op() || a.type() != b.type() || a.index() != b.index() ||
        a.children().size() != b.children().size()) {
        return false;
    }
    if (a.is_binder()) {
        return std::equal(a.bindings().begin(), a.bindings().end(), b.bindings().begin(),
                          b.bindings().end(),
                          [](const Binding& x, const Binding& y) { return x.type == y.type; });
    }
    if (a.is(Op::Symbol) || a.is(Op::SetOperator) || a.is(Op::Data)) {
        return a.name() == b.name();
    }
    return !a.is(Op::Apply) || &a.function() == &b.function();
}

} // namespace

Term substitute(Term term, const Substitution& replacements) {
    if (replacements.empty()) {
        return term;
    }
    return Replacer([&](Term part, std::uint32_t depth) -> std::optional<Term> {
        const auto found = replacements.find(part);
        if (found == replacements.end()) {
            return std::nullopt;
        }
        return lift(coerce(found->second, part.type()), depth);
    })(term);
}

Term substitute(Term term, std::span<const Term> from, std::span<const Term> to) {
    constexpr std::size_t quicker_than_a_table = 16;
    if (from.size() > quicker_than_a_table) {
        Substitution replacements;
        for (std::size_t position = 0; position < from.size(); ++position) {
            replacements.emplace(from[position], to[position]);
        }
        return substitute(term, replacements);
    }
    if (std::none_of(from.begin(), from.end(), [&](Term key) { return term.contains(key.op()); })) {
        return term;
    }
    return Replacer([&](Term part, std::uint32_t depth) -> std::optional<Term> {
        const auto found = std::find(from.begin(), from.end(), part);
        if (found == from.end()) {
            return std::nullopt;
        }
        return lift(coerce(to[static_cast<std::size_t>(found - from.begin())], part.type()), depth);
    })(term);
}

Term substitute(Term term, Term from, Term to) {
    return substitute(term, std::span(&from, 1), std::span(&to, 1));
}

Term abstract(Term term, std::span<const Term> names) {
    const auto count = static_cast<std::uint32_t>(names.size());
    Terms variables;
    for (std::uint32_t position = 0; position < count; ++position) {
        variables.push_back(bound(count - 1 - position, names[position].type()));
    }
    return substitute(lift(term, count), names, variables);
}

Term instantiate(Term term, std::span<const Term> values) {
    const auto count = static_cast<std::uint32_t>(values.size());
    return Replacer([&](Term part, std::uint32_t depth) -> std::optional<Term> {
        if (part.loose() <= depth) {
            return part;
        }
        if (!part.is(Op::Bound)) {
            return std::nullopt;
        }
        const std::uint32_t index = part.index() - depth;
        return index < count ? lift(coerce(values[count - 1 - index], part.type()), depth)
                             : bound(part.index() - count, part.type());
    })(term);
}

Term lift(Term term, std::uint32_t by) {
    if (by == 0 || term.loose() == 0) {
        return term;
    }
    return Replacer([&](Term part, std::uint32_t depth) -> std::optional<Term> {
        if (part.loose() <= depth) {
            return part;
        }
        return part.is(Op::Bound) ? std::optional(bound(part.index() + by, part.type()))
                                  : std::nullopt;
    })(term);
}

OpenedBinder open(Term binder) {
    Terms variables;
    for (const Binding& binding : binder.bindings()) {
        variables.push_back(fresh_variable(binding.name, binding.type));
    }
    return open(binder, variables);
}

OpenedBinder open(Term binder, std::span<const Term> values) {
    return {Terms(values.begin(), values.end()), instantiate(binder.range(), values),
            instantiate(binder.body(), values)};
}

bool match(Term pattern, Term term, const std::unordered_set<Term>& unknowns, Substitution& found) {
    if (unknowns.contains(pattern)) {
        if (term.loose() > 0 || term.type() != pattern.type()) {
            return false;
        }
        return found.emplace(pattern, term).first->second == term;
    }
    if (pattern.children().empty()) {
        return pattern == term;
    }
    if (!same_head(pattern, term)) {
        return false;
    }
    for (std::size_t position = 0; position < term.children().size(); ++position) {
        if (!match(pattern[position], term[position], unknowns, found)) {
            return false;
        }
    }
    return true;
}

} // namespace uriel::logic
