#include "engine/program/printer.hpp"
#include "engine/syntax/data_notation.hpp"
#include "engine/syntax/operators.hpp"
#include "engine/tactics/abbreviate.hpp"
#include "engine/tactics/pattern.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine::tactics {
namespace {

using logic::Op;
using logic::Term;
using logic::Terms;
using syntax::Kind;
using syntax::Space;
using syntax::text;
using syntax::Value;

/// Users never write the conversion of an integer to a real.
Term as_written(Term term) {
    return term.is(Op::ToReal) ? term[0] : term;
}

/// Whether the pattern's operator is one of numbers or arrays, and the term's its like on data.
bool is_overloaded(const syntax::Node& pattern, Term term) {
    using logic::DataOp;
    const std::optional<DataOp> op = logic::data_operator_of(term);
    if (pattern.is(Kind::Binary, "-")) {
        return op == DataOp::Difference || op == DataOp::BagDifference || op == DataOp::Without;
    }
    return (pattern.is(Kind::Binary, "+") && op == DataOp::BagSum) ||
           (pattern.is(Kind::Index) && (op == DataOp::Lookup || op == DataOp::Multiplicity)) ||
           (pattern.is(Kind::Store) && op == DataOp::Update);
}

} // namespace

/// What a pattern with no metavariable means, where it meets a term of that type.
Terms Matcher::meaning(const Node& pattern, const Match& match, logic::Type met) const {
    const Value value = text(pattern, match.bindings);
    if (!met.is_scalar()) {
        try {
            return {elaborator(match).term(value, met, true)};
        } catch (const syntax::Error&) { // of another type, or a list; any other fault recurs below
        }
    }
    try {
        return elaborator(match).terms(value);
    } catch (const syntax::Uninferred&) {
        return {};
    }
}

Matches Matcher::refuse(const Node& pattern, std::variant<Term, Program, Terms> met) {
    refused_ = &pattern;
    met_ = std::move(met);
    return {};
}

std::string Matcher::mismatch() const {
    if (refused_ == nullptr) {
        return "";
    }
    std::string met;
    if (const auto* list = std::get_if<Terms>(&met_)) {
        for (const Term each : *list) {
            met += (met.empty() ? "" : ", ") + logic::to_string(each);
        }
    } else {
        const auto* one = std::get_if<Term>(&met_);
        met = one != nullptr ? logic::to_string(*one) : to_string(std::get<Program>(met_));
    }
    std::string pattern = to_string(*refused_);
    pattern = refused_->is(Kind::List) ? pattern.substr(1, pattern.size() - 2) : pattern;
    return fmt::format("`{}` does not match `{}`", abbreviated(pattern), abbreviated(met));
}

syntax::Elaborator Matcher::elaborator(const Match& match) const {
    syntax::Elaborator made(names_, scope_);
    made.within_tactic(match.choices, frame_, {});
    return made;
}

/// Whether it is a metavariable that has no value yet.
bool Matcher::is_open(const Node& pattern, const Match& match) const {
    if (!pattern.is(Kind::Name) && !pattern.is(Kind::TypeName)) {
        return false;
    }
    const std::string& spelling = pattern.text;
    const auto is_fixed = [&](std::string_view each) {
        const Value* bound = match.bindings.find(each);
        return bound != nullptr &&
               (!bound->matched || std::ranges::count(match.metavariables, each) > 0);
    };
    if (pattern.is(Kind::TypeName)) {
        return pattern.children.empty() && !syntax::built_in_type(spelling) &&
               !logic::Domain::built_in(spelling) && !names_.find(Space::Type, spelling) &&
               !is_fixed(spelling);
    }
    if (is_fixed(spelling)) {
        const auto* variable = match.bindings.find(spelling)->as<syntax::Angelic>();
        return variable != nullptr && match.choices.find(*variable) == nullptr;
    }
    const auto is_declared = [&](const std::string& each) {
        return match.bindings.owner() == nullptr &&
               (scope_.find(each) != nullptr || names_.find(Space::Value, each) != nullptr);
    };
    const std::string stem = spelling.ends_with('0') ? spelling.substr(0, spelling.size() - 1) : "";
    return spelling != "true" && spelling != "false" && !is_declared(spelling) &&
           names_.find(Space::Function, spelling) == nullptr &&
           (stem.empty() || !(is_fixed(stem) || is_declared(stem)));
}

bool Matcher::has_open(const Node& pattern, const Match& match) const {
    return is_open(pattern, match) || std::ranges::any_of(pattern.children, [&](const Node& part) {
               return has_open(part, match);
           });
}

Match Matcher::bind(const Node& name, Value value, Match match) {
    value.matched = true;
    const Value* bound = match.bindings.find(name.text);
    if (const auto* variable = bound != nullptr ? bound->as<syntax::Angelic>() : nullptr) {
        match.choices = match.choices.with(*variable, std::move(value));
    } else {
        match.bindings = match.bindings.with(name.text, std::move(value));
        match.metavariables.emplace_back(name.text);
    }
    return match;
}

Matches Matcher::term(const Node& pattern, Term term, Match match) {
    constexpr std::size_t max_work = 2'000'000;
    if (++work_ > max_work) {
        throw logic::LimitExceeded(
            fmt::format("the pattern at line {} matches in too many ways", pattern.place.line));
    }
    term = as_written(term);
    if (is_open(pattern, match)) {
        return only(bind(pattern, {term}, std::move(match)));
    }
    if (syntax::is_data(pattern) || is_overloaded(pattern, term)) {
        return data(pattern, term, std::move(match));
    }
    if (pattern.is(Kind::Name) || pattern.is(Kind::Numeral) ||
        (pattern.is(Kind::Substitute) && !has_open(pattern, match))) {
        const Terms meant = meaning(pattern, match, term.type());
        const bool same = meant.size() == 1 && as_written(meant[0]) == term;
        return same ? only(std::move(match)) : refuse(pattern, term);
    }
    switch (pattern.kind) {
    case Kind::Chain: return chain(pattern, pattern.children.size() - 1, term, std::move(match));
    case Kind::Apply: return application(pattern, term, std::move(match));
    case Kind::Substitute: return unsubstituted(pattern, term, match);
    default: break;
    }
    const Op op = syntax::operator_of(pattern);
    if (op == Op::Neg && term.is(Op::Numeral) && term.number().sign() < 0) {
        return this->term(pattern[0], logic::numeral(-term.number()), std::move(match));
    }
    if (!term.is(op)) {
        return refuse(pattern, term);
    }
    return pattern.is(Kind::Binder) ? binder(pattern, term, std::move(match))
                                    : operands(pattern, term, std::move(match));
}

Matches Matcher::operands(const Node& pattern, Term term, Match match) {
    if (pattern.children.size() != term.children().size()) {
        return refuse(pattern, term);
    }
    Matches matches = only(std::move(match));
    for (std::size_t i = 0; i < pattern.children.size(); ++i) {
        matches = each(std::move(matches), [&](Match so_far) {
            return this->term(pattern[i], term[i], std::move(so_far));
        });
    }
    return matches;
}

/// Matches the chain as far as its operand at `last`.
Matches Matcher::chain(const Node& pattern, std::size_t last, Term term, Match match) {
    const bool first_link = last == 2;
    if (!first_link && !term.is(Op::And)) {
        return refuse(pattern, term);
    }
    const Term link = first_link ? term : term[1];
    const std::optional<logic::DataOp> on_data = syntax::data_infix(pattern[last - 1].text);
    if (pattern[last - 1].text == "not in" ||
        (on_data ? !logic::is(link, *on_data) : !link.is(syntax::operator_of(pattern[last - 1])))) {
        return refuse(pattern, term);
    }
    Matches matches =
        first_link ? only(std::move(match)) : chain(pattern, last - 2, term[0], std::move(match));
    for (const std::size_t side : {0, 1}) {
        matches = each(std::move(matches), [&](Match so_far) {
            return this->term(pattern[last - 2 + 2 * side], link[side], std::move(so_far));
        });
    }
    return matches;
}

Matches Matcher::application(const Node& pattern, Term term, Match match) {
    const Value* passed = match.bindings.find(pattern.text);
    const std::string called = passed != nullptr && passed->as<syntax::Text>() != nullptr
                                   ? elaborator(match).spelling(*passed)
                                   : pattern.text;
    if (names_.find(Space::Function, called) != nullptr) {
        const bool same = term.is(Op::Apply)
                              ? term.function().name == called
                              : logic::is(term, logic::DataOp::Construct) && term.name() == called;
        return same ? operands(pattern, term, std::move(match)) : refuse(pattern, term);
    }
    if (called == "old" && pattern.children.size() == 1 && term.is(Op::Initial)) {
        return this->term(pattern[0], logic::current_of(term), std::move(match));
    }
    if (const auto on_data = syntax::data_function(called); on_data && logic::is(term, *on_data)) {
        if (*on_data == logic::DataOp::Character && pattern.children.size() == 1 &&
            pattern[0].is(Kind::String)) {
            return meaning(pattern, match, term.type()) == Terms{term} ? only(std::move(match))
                                                                       : refuse(pattern, term);
        }
        return operands(pattern, term, std::move(match));
    }
    if (called == "seq" && pattern.children.size() == 1) {
        return this->term(pattern[0], term, std::move(match));
    }
    const std::optional<Op> op = syntax::built_in_function(called);
    return op && term.is(*op) ? operands(pattern, term, std::move(match)) : refuse(pattern, term);
}

Matches Matcher::binder(const Node& pattern, Term term, Match match) {
    const logic::OpenedBinder opened = logic::open(term);
    Matches matches = only(std::move(match));
    Term constraints;
    std::size_t next = 0;
    for (const Node& group : pattern[0].children) {
        for (const Node& bound : group[0].children) {
            if (next == opened.variables.size()) {
                return refuse(pattern, term);
            }
            const Term variable = opened.variables[next++];
            const bool natural =
                group[1].is(Kind::TypeName, "N") && variable.type() == logic::Type::integer();
            const logic::Domain domain =
                natural ? logic::Domain::natural() : logic::Domain(variable.type());
            constraints = logic::both(constraints, domain.contains(variable));
            matches = each(std::move(matches), [&](Match so_far) {
                return type(group[1], domain,
                            bind(bound, {syntax::BoundName{variable, true}}, std::move(so_far)));
            });
        }
    }
    // What `N` says stands first in the range.
    Term range = opened.range;
    if (range == constraints) {
        range = Term();
    } else if (range.is(Op::And) && range[0] == constraints && !constraints.is(Op::True)) {
        range = range[1];
    } else if (!constraints.is(Op::True)) {
        return refuse(pattern, term);
    }
    if (next != opened.variables.size() || (!pattern[1].present() && !range.is(Op::True))) {
        return refuse(pattern, term);
    }
    for (const std::size_t i : {1, 2}) {
        matches = each(std::move(matches), [&](Match so_far) {
            return pattern[i].present()
                       ? this->term(pattern[i], i == 1 ? range : opened.body, std::move(so_far))
                       : only(std::move(so_far));
        });
    }
    return matches;
}

// Of the terms that `[x \ E]` turns into this one, two are offered: that with `x` for every `E`,
// and the term itself.
Matches Matcher::unsubstituted(const Node& pattern, Term term, const Match& match) {
    for (const Node& side : {std::cref(pattern[1]), std::cref(pattern[2])}) {
        if (has_open(side, match)) {
            throw syntax::Error(side.place, "to undo a substitution, a pattern must already know "
                                            "what was put for what");
        }
    }
    const logic::Substitution forward = elaborator(match).replacements(pattern, match.bindings);
    std::vector<std::pair<Term, Term>> ordered(forward.begin(), forward.end());
    std::ranges::sort(ordered, [](const auto& a, const auto& b) { return a.first < b.first; });
    logic::Substitution backward;
    bool invents_initials = false;
    for (const auto& [from, to] : ordered) {
        backward.emplace(to, from);
        invents_initials = invents_initials || (from.is(Op::Initial) && !to.contains(Op::Initial));
    }
    Terms candidates = {logic::substitute(term, backward), term};
    if (candidates[0] == term) {
        candidates.pop_back();
    } else if (invents_initials) { // with `x0 \ 0`, not every 0 is meant as `x0`
        std::swap(candidates[0], candidates[1]);
    }
    Matches all;
    for (const Term candidate : candidates) {
        if (logic::substitute(candidate, forward) == term) {
            std::ranges::move(this->term(pattern[0], candidate, match), std::back_inserter(all));
        }
    }
    return all.empty() ? refuse(pattern, term) : all;
}

/// A lone name stands for the whole list.
Matches Matcher::terms(const Node& patterns, const Terms& terms, Match match) {
    if (patterns.children.size() == 1 && patterns[0].is(Kind::Name) && terms.size() != 1) {
        if (is_open(patterns[0], match)) {
            syntax::Values all;
            for (const Term each : terms) {
                all.push_back({each, true});
            }
            return only(bind(patterns[0], {std::move(all)}, std::move(match)));
        }
        const bool same = elaborator(match).terms(text(patterns[0], match.bindings)) == terms;
        return same ? only(std::move(match)) : refuse(patterns[0], terms);
    }
    if (patterns.children.size() != terms.size()) {
        return refuse(patterns, terms);
    }
    Matches matches = only(std::move(match));
    for (std::size_t i = 0; i < terms.size(); ++i) {
        matches = each(std::move(matches), [&](Match so_far) {
            return term(patterns[i], terms[i], std::move(so_far));
        });
    }
    return matches;
}

Matches Matcher::type(const Node& pattern, const logic::Domain& domain, Match match) {
    if (!pattern.present()) {
        return only(std::move(match));
    }
    if (is_open(pattern, match)) {
        return only(bind(pattern, {domain}, std::move(match)));
    }
    if (pattern.is(Kind::DataType) || (pattern.is(Kind::TypeName) && has_open(pattern, match))) {
        return type_parts(pattern, domain, std::move(match));
    }
    if (pattern.is(Kind::TypeName)) {
        const bool same = elaborator(match).domain(text(pattern, match.bindings)) == domain;
        return same ? only(std::move(match)) : Matches();
    }
    if (!domain.type().is(logic::TypeKind::Array) || (pattern[0].present() && !domain.length())) {
        return {};
    }
    return each(
        pattern[0].present() ? term(pattern[0], *domain.length(), std::move(match))
                             : only(std::move(match)),
        [&](Match so_far) { return type(pattern[1], domain.element(), std::move(so_far)); });
}

} // namespace uriel::engine::tactics
