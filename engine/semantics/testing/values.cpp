#include "engine/semantics/testing/values.hpp"

#include "engine/semantics/testing/judge.hpp"
#include "logic/data/operators.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <iterator>
#include <string>

namespace uriel::engine::semantics {

namespace {

using logic::Number;
using logic::Term;
using logic::Type;
using logic::TypeKind;
using logic::Value;
using logic::ValueKind;

constexpr std::int64_t most_elements = 10'000'000;

/// How far from a number one of its subset type is looked for.
constexpr std::int64_t search_radius = 64;

Term term_of(const Value& value, Type type, logic::Terms& members) {
    if (value.kind() == ValueKind::Element) {
        const Term member = logic::variable(type.name() + value.to_string(), type);
        if (std::find(members.begin(), members.end(), member) == members.end()) {
            members.push_back(member);
        }
        return member;
    }
    if (const std::optional<Term> literal = logic::literal_of(value, type)) {
        return *literal;
    }
    const auto constructor = static_cast<std::size_t>(value.number().to_int64().value_or(0));
    const std::vector<Type> types =
        type.is(TypeKind::Data) ? logic::field_types(type, constructor) : type.parts();
    logic::Terms parts;
    for (const Value& item : value.items()) {
        for (const Value& part : type.is(TypeKind::Map) ? item.items() : std::span(&item, 1)) {
            parts.push_back(term_of(part, types[parts.size() % types.size()], members));
        }
    }
    switch (type.kind()) {
    case TypeKind::Array: return logic::make(logic::DataOp::Sequence, parts);
    case TypeKind::FiniteSet: return logic::make(logic::DataOp::Set, parts);
    case TypeKind::Map: return logic::make(logic::DataOp::Map, parts);
    case TypeKind::Bag: return logic::make(logic::Op::BagLiteral, parts);
    case TypeKind::Pair: return logic::make(logic::Op::Pair, parts);
    default: return logic::construct(type, type.datatype().constructors[constructor].name, parts);
    }
}

/// Numbers around the value, those towards 0 first; then around the predicate's own.
std::vector<Value> numbers_near(const Number& number, Term predicate) {
    std::vector<Value> near;
    const std::int64_t inwards = number.sign() > 0 ? -1 : 1;
    for (std::int64_t distance = 1; distance <= search_radius; ++distance) {
        near.push_back(Value::of_number(number + inwards * distance));
        near.push_back(Value::of_number(number - inwards * distance));
    }
    std::vector<Number> marks;
    logic::visit(predicate, [&](Term part) {
        if (part.is(logic::Op::Numeral)) {
            const Number mark = part.number().floor();
            marks.insert(marks.end(), {mark - 1, mark, mark + 1});
        }
        return true;
    });
    std::stable_sort(marks.begin(), marks.end(), [&](const Number& a, const Number& b) {
        return (a - number).abs() < (b - number).abs();
    });
    std::ranges::transform(marks, std::back_inserter(near), Value::of_number);
    return near;
}

/// Up to three lists, each with a value of each domain.
std::vector<std::vector<Value>> a_few_lists(const std::vector<logic::Domain>& domains) {
    std::vector<std::vector<Value>> lists(3);
    for (const logic::Domain& domain : domains) {
        const std::vector<Value> values = a_few_values(domain);
        if (values.empty()) {
            return {};
        }
        for (std::size_t which = 0; which < lists.size(); ++which) {
            lists[which].push_back(values[which % values.size()]);
        }
    }
    lists.erase(std::unique(lists.begin(), lists.end()), lists.end());
    return lists;
}

bool holds_type(Type whole, Type part) {
    return whole == part ||
           std::ranges::any_of(whole.parts(), [&](Type inner) { return holds_type(inner, part); });
}

/// By the constructors that need no other value of the type, which must include the base.
std::vector<Value> a_few_constructed(const logic::Domain& domain) {
    const Type type = domain.type();
    const auto& constructors = type.datatype().constructors;
    std::vector<Value> values;
    for (std::size_t which = 0; which < constructors.size(); ++which) {
        std::vector<logic::Domain> fields = domain.fields(which);
        bool ends = true;
        for (logic::Domain& field : fields) {
            if (holds_type(field.type(), type)) {
                ends = ends && field.type().is(TypeKind::Array) && !field.length();
                // Any type of element will do for the empty sequence.
                field = logic::Domain::array(logic::Domain(Type::boolean()), logic::numeral(0));
            }
        }
        for (const auto& list : ends ? a_few_lists(fields) : std::vector<std::vector<Value>>()) {
            values.push_back(Value::constructed(which, constructors[which].name, list));
        }
    }
    return values;
}

/// Whatever the domain's own predicate says.
std::vector<Value> a_few_of_base(const logic::Domain& domain) {
    std::vector<Value> values;
    switch (domain.type().kind()) {
    case TypeKind::Bool: return {Value::of_bool(false), Value::of_bool(true)};
    case TypeKind::Declared: return {Value::element(0), Value::element(1)};
    case TypeKind::Char: return {Value::character('a'), Value::character('b')};
    case TypeKind::Int:
    case TypeKind::Real:
        return {Value::of_number(0), Value::of_number(1),
                Value::of_number(domain.is_natural() ? 2 : -1)};
    case TypeKind::Data: return a_few_constructed(domain);
    case TypeKind::Pair:
        std::ranges::transform(a_few_lists(domain.parts()), std::back_inserter(values),
                               Value::tuple);
        return values;
    case TypeKind::Map:
        values.push_back(Value::map({}));
        for (const std::vector<Value>& entry : a_few_lists(domain.parts())) {
            values.push_back(Value::map({Value::tuple(entry)}));
        }
        return values;
    case TypeKind::FiniteSet:
    case TypeKind::Bag: {
        const auto collected = domain.type().is(TypeKind::Bag) ? Value::bag : Value::set;
        values.push_back(collected({}));
        for (const Value& item : a_few_values(domain.element())) {
            values.push_back(collected({item}));
        }
        return values;
    }
    default: break;
    }
    const std::optional<Term>& given = domain.length();
    const bool has_items = given && given->is(logic::Op::Numeral) && given->number().sign() > 0;
    const std::size_t length = has_items ? elements_of(domain) / elements_of(domain.element()) : 0;
    for (const Value& item : a_few_values(domain.element())) {
        values.push_back(Value::array(std::vector(length, item)));
        if (!given && domain.predicate()) {
            values.push_back(Value::array({item}));
        }
    }
    return values;
}

} // namespace

std::vector<Type> declared_types_in(Type type) {
    std::vector<Type> found(type.is(TypeKind::Declared) ? 1 : 0, type);
    for (const Type part : type.parts()) {
        std::ranges::copy(declared_types_in(part), std::back_inserter(found));
    }
    return found;
}

std::optional<Value> nearest_member(const Value& value, const logic::Domain& domain,
                                    const logic::Valuation& state) {
    if (!domain.predicate()) {
        return value;
    }
    const Term subject = logic::variable("#member", domain.type());
    const Term membership = domain.contains(subject);
    logic::Valuation known = state;
    const auto will_do = [&](const Value& candidate) {
        known[subject] = candidate;
        const std::optional<Value> is_member = value_of(membership, known);
        return !is_member || is_member->truth();
    };
    if (will_do(value)) {
        return value;
    }
    const std::vector<Value> others = domain.type().is_numeric()
                                          ? numbers_near(value.number(), *domain.predicate())
                                          : simpler_values(value);
    const auto found = std::ranges::find_if(others, will_do);
    return found == others.end() ? std::nullopt : std::optional(*found);
}

Term has_value(Term term, const Value& value, logic::Terms& members) {
    if (value.kind() == ValueKind::Bool) {
        return value.truth() ? term : logic::negation(term);
    }
    if (value.kind() == ValueKind::Number) {
        return logic::equal(term, logic::numeral(value.number()));
    }
    if (value.kind() != ValueKind::Array) {
        return logic::equal(term, term_of(value, term.type(), members));
    }
    logic::Terms parts;
    std::int64_t count = 0;
    for (const Value& item : value.items()) {
        parts.push_back(has_value(logic::element_at(term, logic::numeral(count++)), item, members));
    }
    parts.insert(parts.begin(), logic::equal(logic::length(term), logic::numeral(count)));
    return logic::conjunction(parts);
}

logic::Terms distinct(const logic::Terms& members) {
    logic::Terms facts;
    for (std::size_t i = 0; i < members.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            if (members[i].type() == members[j].type()) {
                facts.push_back(logic::make(logic::Op::Ne, {members[j], members[i]}));
            }
        }
    }
    return facts;
}

std::size_t elements_of(const logic::Domain& domain) {
    if (!domain.length() || !domain.length()->is(logic::Op::Numeral)) {
        return 1;
    }
    const Number count = std::max(domain.length()->number(), Number(1)) *
                         static_cast<std::int64_t>(elements_of(domain.element()));
    if (count > Number(most_elements)) {
        throw logic::LimitExceeded("an array has more than " + std::to_string(most_elements) +
                                   " elements");
    }
    return static_cast<std::size_t>(*count.to_int64());
}

std::vector<Value> a_few_values(const logic::Domain& domain) {
    std::vector<Value> values;
    for (const Value& value : a_few_of_base(domain)) {
        if (std::optional<Value> member = nearest_member(value, domain, {})) {
            values.push_back(std::move(*member));
        }
    }
    return values;
}

} // namespace uriel::engine::semantics
