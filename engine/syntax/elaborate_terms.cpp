#include "engine/program/code.hpp"
#include "engine/program/declared.hpp"
#include "engine/program/names.hpp"
#include "engine/syntax/data_notation.hpp"
#include "engine/syntax/elaborator.hpp"
#include "engine/syntax/holes.hpp"
#include "engine/syntax/operators.hpp"
#include "logic/data/generics.hpp"
#include "logic/data/measures.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include <fmt/format.h>

namespace uriel::engine::syntax {
namespace {

using logic::Op;
using logic::Term;
using logic::Terms;
using logic::Type;

Term coerced(Term term, Type type, Place place) {
    if (term.type() == type) {
        return term;
    }
    try {
        return logic::coerce(term, type);
    } catch (const logic::TypeError&) {
        constexpr std::uint32_t largest_quoted = 20;
        const bool divides =
            type == Type::integer() && term.type() == Type::real() && term.contains(Op::Divide);
        throw Error(
            place,
            fmt::format("expected {}, but {} is {}{}", type.to_string(),
                        term.size() > largest_quoted ? "this" : "`" + logic::to_string(term) + "`",
                        term.type().to_string(), divides ? use_div : ""));
    }
}

/// A variable for a binder at this nesting. Terms are never freed, so a search that elaborates
/// one argument a million times must not make a new one each time.
Term placeholder(const std::string& name, Type type, std::size_t nesting) {
    thread_local std::unordered_map<Type, std::map<std::pair<std::string, std::size_t>, Term>> made;
    const auto [entry, is_new] = made[type].try_emplace({name, nesting});
    if (is_new) {
        entry->second = logic::fresh_variable(name, type);
    }
    return entry->second;
}

Term inferred(Term term, Place place) {
    if (const std::optional<Term> open = logic::find_uninferred(term)) {
        // The innermost such term is the one to be given a type.
        Term cause = *open;
        for (std::size_t i = 0; i < cause.children().size(); ++i) {
            if (const std::optional<Term> inner = logic::find_uninferred(cause[i])) {
                return inferred(*inner, place);
            }
        }
        throw Uninferred(place,
                         fmt::format("the type of `{0}` cannot be inferred; write `({0} : TYPE)`",
                                     logic::to_string(cause)));
    }
    return term;
}

/// `a OP b`, of an operator that is no connective.
Term infix(const Node& sign, Term left, Term right) {
    if (const std::optional<logic::DataOp> op = data_infix(sign.text)) {
        const Term made = logic::make(*op, {left, right});
        return sign.text == "not in" ? logic::negation(made) : made;
    }
    return logic::make_overloaded(operator_of(sign), Terms{left, right});
}

} // namespace

Term Elaborator::measure(const Value& value) {
    const Term found = term(value, std::nullopt, false);
    if (is_hole(found)) {
        return holes_->as_measure(found);
    }
    if (found.type().is_scalar()) {
        return coerced(found, Type::integer(), origin(value));
    }
    try {
        logic::ranks_of(found);
    } catch (const logic::TypeError& error) {
        throw Error(origin(value), error.what());
    }
    return found;
}

Term Elaborator::term(const Value& value, std::optional<Type> type, bool initials) {
    const std::optional<Place> outer = std::exchange(initial_written_, std::nullopt);
    const bool was_in_specification =
        std::exchange(in_specification_, in_specification_ || initials);
    const std::optional<Term> open = hole(value, type.value_or(Type::integer()), false);
    const Term result = open ? *open : type ? shaped(value, *type) : single(value);
    in_specification_ = was_in_specification;
    if (!initials && initial_written_ && result.contains(Op::Initial)) {
        throw Error(*initial_written_,
                    fmt::format("the initial value `{}` may stand only in a postcondition",
                                logic::to_string(initials_in(result).at(0))));
    }
    initial_written_ = outer;
    const Place place = origin(value);
    return inferred(type ? coerced(result, *type, place) : result, place);
}

Terms Elaborator::terms(const Value& value, bool initials) {
    Terms all;
    for (const Value& member : elements(value)) {
        all.push_back(term(member, std::nullopt, initials));
    }
    return all;
}

/// A substitution applies to each member of a list.
Terms Elaborator::several(const Value& value) {
    Terms all;
    for (const Value& member : elements(value)) {
        const auto* written = member.as<Text>();
        if (written == nullptr || !written->node->is(Kind::Substitute)) {
            all.push_back(single(member));
            continue;
        }
        const Descent descent(*this, *written->node);
        const Terms subjects = several(text((*written->node)[0], written->bindings));
        const logic::Substitution pairs = replacements(*written->node, written->bindings);
        for (const Term subject : subjects) {
            all.push_back(logic::substitute(subject, pairs));
        }
    }
    return all;
}

Term Elaborator::single(const Value& value) {
    const Value resolved = resolve(value);
    if (const auto* matched = resolved.as<Term>()) {
        return *matched;
    }
    if (const auto* bound = resolved.as<BoundName>()) {
        return bound->variable;
    }
    if (const auto* variable = resolved.as<Angelic>()) {
        throw Unchosen{*variable};
    }
    if (const auto* declared_name = resolved.as<Declared>()) {
        if (const std::optional<Term> found = lookup(declared_name->name, declared_name->place)) {
            return *found;
        }
        unknown_name(declared_name->name, declared_name->place, {});
    }
    const auto* written = resolved.as<Text>();
    if (written != nullptr &&
        (written->node->kind <= Kind::Bag || may_be_negation(*written->node)) &&
        !written->node->is(Kind::List) && !written->node->is(Kind::Sequence)) {
        const Descent descent(*this, *written->node);
        try {
            return construct(*written->node, written->bindings);
        } catch (const logic::TypeError& error) {
            throw Error(written->node->place,
                        error.what() + advice_on(*written->node, error.what()));
        }
    }
    if (resolved.as<Values>() != nullptr || (written && written->node->is(Kind::List))) {
        if (const Values members = elements(resolved); members.size() == 1) {
            return single(members[0]);
        }
    }
    if (is_bracketed(resolved)) {
        return listed(*written->node, written->bindings);
    }
    mismatch(resolved, "a term");
}

Term Elaborator::evaluate(const Node& node, const Bindings& bindings) {
    return single(text(node, bindings));
}

Term Elaborator::evaluate(const Node& node, const Bindings& bindings, Type type) {
    const std::optional<Term> open = hole(text(node, bindings), type, true);
    const Term result = open ? *open : evaluate(node, bindings);
    return result.type() == type ? result : coerced(result, type, origin(text(node, bindings)));
}

Terms Elaborator::operands(const Node& node, const Bindings& bindings) {
    Terms all;
    all.reserve(node.children.size());
    for (const Node& child : node.children) {
        all.push_back(evaluate(child, bindings));
    }
    return all;
}

Term Elaborator::construct(const Node& node, const Bindings& bindings) {
    switch (node.kind) {
    case Kind::Name: return name(node, bindings);
    case Kind::Numeral: return logic::numeral(*logic::Number::parse(node.text));
    case Kind::Apply: return application(node, bindings);
    case Kind::Binary: return binary(node, bindings);
    case Kind::Chain: return chain(node, bindings);
    case Kind::Substitute: {
        const Term subject = evaluate(node[0], bindings);
        return logic::substitute(subject, replacements(node, bindings));
    }
    case Kind::Binder: return binder(node, bindings);
    case Kind::If:
        return logic::make(Op::Ite, {evaluate(node[0], bindings, Type::boolean()),
                                     evaluate(node[1], bindings), evaluate(node[2], bindings)});
    case Kind::Index:
    case Kind::Store: {
        Terms parts = {collection(node[0], bindings)};
        for (const Node& child : std::span(node.children).subspan(1)) {
            parts.push_back(evaluate(child, bindings));
        }
        return logic::make_overloaded(operator_of(node), parts);
    }
    case Kind::Ascription: {
        const Type type = domain(text(node[1], bindings)).type();
        return coerced(shaped(text(node[0], bindings), type), type, node[0].place);
    }
    default:
        return is_data(node) ? data(node, bindings)
                             : logic::make(operator_of(node), operands(node, bindings));
    }
}

Term Elaborator::binary(const Node& node, const Bindings& bindings) {
    if (data_infix(node.text)) {
        const Term left =
            node.text == "++" ? collection(node[0], bindings) : evaluate(node[0], bindings);
        return infix(node, left, collection(node[1], bindings));
    }
    const Op op = operator_of(node);
    if (op == Op::And || op == Op::Or || op == Op::Implies || op == Op::Iff) {
        return logic::make(op, {evaluate(node[0], bindings, Type::boolean()),
                                evaluate(node[1], bindings, Type::boolean())});
    }
    if (op != Op::Eq || bindings.owner() == nullptr) {
        const Term left = evaluate(node[0], bindings);
        const std::optional<Term> open = hole(text(node[1], bindings), left.type(), true);
        return infix(node, left, open ? *open : evaluate(node[1], bindings));
    }
    // In a tactic, `x = E` may be between two lists.
    const Terms left = several(text(node[0], bindings));
    const Terms right = is_bracketed(resolve(text(node[1], bindings))) && left.size() == 1 &&
                                is_written_in_brackets(left[0].type())
                            ? Terms{shaped(text(node[1], bindings), left[0].type())}
                            : several(text(node[1], bindings));
    if (left.size() != right.size()) {
        throw Unfit(node.place, "`=` stands between lists of different lengths");
    }
    Terms equations;
    for (std::size_t i = 0; i < left.size(); ++i) {
        equations.push_back(logic::equal(left[i], right[i]));
    }
    return logic::conjunction(equations);
}

Term Elaborator::chain(const Node& node, const Bindings& bindings) {
    Terms links;
    Term left = evaluate(node[0], bindings);
    for (std::size_t i = 1; i < node.children.size(); i += 2) {
        const Term right = evaluate(node[i + 1], bindings);
        try {
            links.push_back(infix(node[i], left, right));
        } catch (const logic::TypeError& error) {
            throw Error(node[i].place, error.what());
        }
        left = right;
    }
    return logic::conjunction(links);
}

Term Elaborator::application(const Node& node, const Bindings& bindings) {
    const Value* bound = bindings.find(node.text);
    const bool passed = bound != nullptr && bound->as<Text>() != nullptr;
    const std::string called = passed ? spelling(*bound) : node.text;
    if (const std::optional<Term> expanded =
            node.is(Kind::Apply) ? expansion(called, node, bindings) : std::nullopt) {
        return *expanded;
    }
    const Symbol* symbol = names_.find(Space::Function, called);
    if (symbol == nullptr) {
        return built_in(node, bindings);
    }
    if (symbol->as<Undetermined>() != nullptr) {
        throw Undetermined();
    }
    Place head = node.place;
    head.end = head.begin + static_cast<std::uint32_t>(node.text.size());
    refer(called, *symbol, head);
    const auto* constructor = symbol->as<Constructor>();
    const logic::Function* function =
        constructor != nullptr ? nullptr : *symbol->as<const logic::Function*>();
    const Type made = constructor != nullptr ? constructor->of->fresh_type() : Type();
    std::vector<Type> wanted;
    if (constructor != nullptr) {
        wanted = logic::field_types(made,
                                    made.datatype().constructor_named(unqualified(called)).value());
    } else {
        for (const logic::Declaration& parameter : function->parameters) {
            wanted.push_back(parameter.name.type());
        }
    }
    wanted.resize(node.children.size());
    Terms given;
    for (const Node& child : node.children) {
        given.push_back(shaped(text(child, bindings), wanted[given.size()]));
    }
    return constructor != nullptr ? logic::construct(made, unqualified(called), given)
                                  : logic::call(*function, given);
}

Term Elaborator::built_in(const Node& node, const Bindings& bindings) {
    const std::optional<Op> op = built_in_function(node.text);
    if (!op && is_data_function(node.text)) {
        return data_application(node, bindings);
    }
    if (!op && node.text != "old") {
        if (const Symbol* let = names_.find(Space::Value, node.text);
            let != nullptr && let->as<Undetermined>() != nullptr) {
            throw Undetermined();
        }
        const bool is_value = scope_.find(node.text) != nullptr;
        std::vector<std::string> known = names_.all(Space::Function);
        known.insert(known.end(), {"min", "max", "abs", "floor", "length", "old"});
        throw Error(node.place,
                    is_value ? fmt::format("`{0}` is no function; an array's element is written "
                                           "`{0}[i]`",
                                           node.text)
                             : unknown("function", node.text, known));
    }
    const Terms given = operands(node, bindings);
    const bool extremum = op == Op::Min || op == Op::Max;
    if (extremum && given.size() == 1 && given[0].type().is_collection()) {
        return logic::make(*data_function(node.text), given);
    }
    if (extremum ? given.size() < 2 : given.size() != 1) {
        throw Error(node.place,
                    fmt::format("`{}` takes {}, not {}", node.text,
                                extremum ? "2 arguments or more" : "1 argument", given.size()));
    }
    if (!extremum) {
        return op ? logic::make(*op, given) : initially(given[0], node.place);
    }
    Term result = given[0];
    for (const Term next : std::span(given).subspan(1)) {
        result = logic::make(*op, {result, next});
    }
    return result;
}

logic::Substitution Elaborator::replacements(const Node& node, const Bindings& bindings) {
    const Terms from = several(text(node[1], bindings));
    Terms to;
    if (std::ranges::any_of(from, [](Term each) { return is_written_in_brackets(each.type()); })) {
        for (const Value& member : one_for_each(from, text(node[2], bindings))) {
            const Terms some = is_bracketed(member) && to.size() < from.size()
                                   ? Terms{shaped(member, from[to.size()].type())}
                                   : several(member);
            to.insert(to.end(), some.begin(), some.end());
        }
    } else {
        to = several(text(node[2], bindings));
    }
    if (from.size() != to.size()) {
        throw Error(node[1].place,
                    fmt::format("{} terms cannot be put for {}", to.size(), from.size()));
    }
    logic::Substitution pairs;
    for (std::size_t i = 0; i < from.size(); ++i) {
        if (to[i].type() != from[i].type()) {
            const Values given = elements(text(node[2], bindings));
            to[i] = coerced(to[i], from[i].type(),
                            given.size() == to.size() ? origin(given[i]) : node[2].place);
        }
        if (!pairs.emplace(from[i], to[i]).second && from[i].is_name()) {
            throw Unfit(node[1].place,
                        fmt::format("`{}` is replaced twice", logic::to_string(from[i])));
        }
    }
    // `P[a[i] \ E]` means what the assignment would make of `P`, whatever other indices it uses.
    const auto is_target = [](Term each) { return variable_of(each).is(Op::Variable); };
    if (std::ranges::all_of(from, is_target) && !std::ranges::all_of(from, &Term::is_name)) {
        return effect_of(Program::assignment(from, to));
    }
    return pairs;
}

/// Gives what the type says of the name.
Term Elaborator::bind_name(const Node& name, const Node& type, Bindings& inner, Terms& bound) {
    const Value* outer = inner.find(name.text);
    const auto* passed = outer != nullptr ? outer->as<Values>() : nullptr;
    const bool is_declaration = passed && !passed->empty() && (*passed)[0].as<Declared>();
    Terms constraints;
    if (is_declaration) {
        // The caller chose these names, and its other arguments may mention them.
        for (const logic::Declaration& each : declarations(*outer)) {
            bound.push_back(each.name);
            exposed_.push_back(each.name);
            constraints.push_back(each.domain.contains(each.name));
        }
        std::erase(constraints, Term());
        return logic::conjunction(constraints);
    }
    const logic::Domain declared_domain = domain(text(type, inner));
    const auto* matched = outer != nullptr ? outer->as<BoundName>() : nullptr;
    const bool again =
        matched && matched->matched && matched->variable.type() == declared_domain.type();
    bound.push_back(again ? matched->variable
                          : placeholder(name.text, declared_domain.type(), bound_names_++));
    inner = inner.with(name.text, {BoundName{bound.back()}});
    return declared_domain.contains(bound.back());
}

Term Elaborator::binder(const Node& node, const Bindings& bindings) {
    const std::size_t exposed = exposed_.size();
    const std::size_t nesting = bound_names_;
    Bindings inner = bindings;
    Terms bound;
    Term range;
    std::vector<std::string_view> seen;
    for (const Node& group : node[0].children) {
        if (!group.text.empty()) {
            throw Error(group.place, fmt::format("`{}` is only for parameters", group.text));
        }
        for (const Node& each : group[0].children) {
            if (std::ranges::find(seen, each.text) != seen.end()) {
                throw Error(each.place, fmt::format("`{}` is declared twice", each.text));
            }
            seen.emplace_back(each.text);
            range = logic::both(range, bind_name(each, group[1], inner, bound));
        }
    }
    if (node[1].present()) {
        range = logic::both(range, evaluate(node[1], inner, Type::boolean()));
    }
    const Op op = operator_of(node);
    const bool quantifies = op == Op::Forall || op == Op::Exists;
    if (op == Op::SeqOf && (bound.size() != 1 || bound[0].type() != Type::integer())) {
        throw Error(node[0].place, "`seq{...}` binds one integer, which gives the order");
    }
    const Term implied = op != Op::FiniteSetOf ? logic::numeral(1)
                         : bound.size() == 1   ? bound[0]
                                               : logic::tuple_of(bound);
    const Term body = !node[2].present() ? implied
                      : quantifies       ? evaluate(node[2], inner, Type::boolean())
                                         : evaluate(node[2], inner);
    exposed_.resize(exposed);
    bound_names_ = nesting;
    return logic::bind(op, bound, range, body);
}

} // namespace uriel::engine::syntax
