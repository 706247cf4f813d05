#include "engine/semantics/testing/values.hpp"

#include "logic/limits.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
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

std::string_view trimmed(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t");
    if (first == std::string_view::npos) {
        return {};
    }
    return text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

std::optional<Value> parse_array(std::string_view text, Type element) {
    if (text.size() < 2 || text.front() != '[' || text.back() != ']') {
        return std::nullopt;
    }
    text = trimmed(text.substr(1, text.size() - 2));
    std::vector<Value> items;
    std::size_t start = 0;
    int depth = 0;
    for (std::size_t at = 0; !text.empty() && at <= text.size(); ++at) {
        if (at < text.size() && (text[at] != ',' || depth != 0)) {
            depth += static_cast<int>(text[at] == '[') - static_cast<int>(text[at] == ']');
            continue;
        }
        std::optional<Value> item = parse_value(text.substr(start, at - start), element);
        if (!item) {
            return std::nullopt;
        }
        items.push_back(std::move(*item));
        start = at + 1;
    }
    return Value::array(std::move(items));
}

std::optional<Value> parse_element(std::string_view text) {
    if (!text.starts_with('#')) {
        return std::nullopt;
    }
    const std::optional<Number> ordinal = Number::parse(text.substr(1));
    if (!ordinal || ordinal->sign() < 0 || !ordinal->to_int64()) {
        return std::nullopt;
    }
    return Value::element(*ordinal->to_int64());
}

} // namespace

std::optional<Value> parse_value(std::string_view text, Type type) {
    text = trimmed(text);
    if (type.is(TypeKind::Array)) {
        return parse_array(text, type.element());
    }
    if (type.is(TypeKind::Declared)) {
        return parse_element(text);
    }
    if (type.is(TypeKind::Bool) && (text == "true" || text == "false")) {
        return Value::of_bool(text == "true");
    }
    const std::optional<Number> number = type.is_numeric() ? Number::parse(text) : std::nullopt;
    if (!number || (type.is(TypeKind::Int) && !number->is_integer())) {
        return std::nullopt;
    }
    return Value::of_number(*number);
}

Term has_value(Term term, const Value& value, logic::Terms& members) {
    if (value.kind() == ValueKind::Bool) {
        return value.truth() ? term : logic::negation(term);
    }
    if (value.kind() == ValueKind::Number) {
        return logic::equal(term, logic::numeral(value.number()));
    }
    if (value.kind() == ValueKind::Element) {
        const Term member = logic::variable(term.type().name() + value.to_string(), term.type());
        if (std::find(members.begin(), members.end(), member) == members.end()) {
            members.push_back(member);
        }
        return logic::equal(term, member);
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
    if (!domain.length()) {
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
    if (domain.type().is(TypeKind::Bool)) {
        return {Value::of_bool(false), Value::of_bool(true)};
    }
    if (domain.type().is(TypeKind::Declared)) {
        return {Value::element(0), Value::element(1)};
    }
    if (domain.type().is_numeric()) {
        return {Value::of_number(0), Value::of_number(1),
                Value::of_number(domain.is_natural() ? 2 : -1)};
    }
    const bool has_items = domain.length() && domain.length()->number().sign() > 0;
    const std::size_t length = has_items ? elements_of(domain) / elements_of(domain.element()) : 0;
    std::vector<Value> arrays;
    for (const Value& item : a_few_values(domain.element())) {
        arrays.push_back(Value::array(std::vector(length, item)));
    }
    return arrays;
}

} // namespace uriel::engine::semantics
