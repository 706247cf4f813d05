// The table of the operators on data, and what each computes.
#include "logic/data/operators.hpp"
#include "logic/terms/operator_table.hpp"

#include <algorithm>
#include <array>

namespace uriel::logic {
namespace {

using Result = std::optional<Value>;
using Operands = std::span<const Value>;
using Values = std::vector<Value>;

Values copy_of(Operands items) {
    return {items.begin(), items.end()};
}

Value count(std::ptrdiff_t number) {
    return Value::of_number(number);
}

template <Value (*Make)(Values)> Result literal(Term /*term*/, Operands given) {
    return Make(copy_of(given));
}

template <Value (*Make)(Values)> Result converted(Term /*term*/, Operands given) {
    return Make(copy_of(given[0].items()));
}

template <Value (*Make)(Values)> Result joined(Term /*term*/, Operands given) {
    Values items = copy_of(given[0].items());
    items.insert(items.end(), given[1].items().begin(), given[1].items().end());
    return Make(std::move(items));
}

Result slice(Term /*term*/, Operands given) {
    const Number& from = given[1].number();
    const Number& to = given[2].number();
    if (from.sign() < 0 || to < from || to > std::ssize(given[0].items())) {
        return std::nullopt;
    }
    const auto first = given[0].items().begin();
    return Value::array(Values(first + *from.to_int64(), first + *to.to_int64()));
}

Result reverse(Term /*term*/, Operands given) {
    return Value::array(Values(given[0].items().rbegin(), given[0].items().rend()));
}

Result head(Term /*term*/, Operands given) {
    return given[0].items().empty() ? Result() : given[0].items().front();
}

Result tail(Term /*term*/, Operands given) {
    return given[0].items().empty() ? Result() : Value::array(copy_of(given[0].items().subspan(1)));
}

Result intersection(Term /*term*/, Operands given) {
    Values items;
    std::ranges::set_intersection(given[0].items(), given[1].items(), std::back_inserter(items));
    return Value::set(std::move(items));
}

template <Value (*Make)(Values)> Result difference(Term /*term*/, Operands given) {
    Values items;
    std::ranges::set_difference(given[0].items(), given[1].items(), std::back_inserter(items));
    return Make(std::move(items));
}

Result subset(Term /*term*/, Operands given) {
    return Value::of_bool(std::ranges::includes(given[1].items(), given[0].items()));
}

Result multiplicity(Term /*term*/, Operands given) {
    const Operands items = given[0].items();
    return count(std::ranges::upper_bound(items, given[1]) -
                 std::ranges::lower_bound(items, given[1]));
}

Result member(Term /*term*/, Operands given) {
    if (given[1].kind() == ValueKind::Set) {
        return Value::of_bool(given[1].has_member(given[0]));
    }
    const Operands items = given[1].items();
    return Value::of_bool(given[1].kind() == ValueKind::Array
                              ? std::ranges::find(items, given[0]) != items.end()
                              : std::ranges::binary_search(items, given[0]));
}

Result size(Term /*term*/, Operands given) {
    return count(static_cast<std::int64_t>(given[0].size()));
}

template <Op Fold> Result folded(Term /*term*/, Operands given) {
    Result total = Fold == Op::Sum ? count(0) : Result();
    for (const Value& item : given[0].items()) {
        total = total ? row_of(Fold).calculate(*total, item) : item;
    }
    return total;
}

Result map(Term /*term*/, Operands given) {
    Values entries;
    for (std::size_t key = 0; key < given.size(); key += 2) {
        entries.push_back(Value::tuple({given[key], given[key + 1]}));
    }
    return Value::map(std::move(entries));
}

Result lookup(Term /*term*/, Operands given) {
    const Value* found = given[0].find(given[1]);
    return found != nullptr ? *found : Result();
}

Result update(Term /*term*/, Operands given) {
    Value changed = given[0];
    changed.store(given[1], given[2]);
    return changed;
}

Result without(Term /*term*/, Operands given) {
    Values entries = copy_of(given[0].items());
    std::erase_if(entries, [&](const Value& entry) {
        return std::ranges::binary_search(given[1].items(), entry.items()[0]);
    });
    return Value::map(std::move(entries));
}

template <std::size_t Half> Result halves(Term /*term*/, Operands given) {
    Values items;
    for (const Value& entry : given[0].items()) {
        items.push_back(entry.items()[Half]);
    }
    return Value::set(std::move(items));
}

Result constructed(Term term, Operands given) {
    return Value::constructed(*term.type().datatype().constructor_named(term.name()), term.name(),
                              copy_of(given));
}

bool is_by(const Value& value, std::size_t constructor) {
    return value.number() == static_cast<std::int64_t>(constructor);
}

/// Reads the field, or replaces it where a new one is given.
Result field(Term term, Operands given) {
    const auto [constructor, position] = *term[0].type().datatype().field_named(term.name());
    if (!is_by(given[0], constructor)) {
        return std::nullopt;
    }
    if (given.size() == 1) {
        return given[0].items()[position];
    }
    Value changed = given[0];
    changed.item(position) = given[1];
    return changed;
}

Result made_by(Term term, Operands given) {
    return Value::of_bool(
        is_by(given[0], *term[0].type().datatype().constructor_named(term.name())));
}

std::ptrdiff_t constructors_in(const Value& value) {
    std::ptrdiff_t total = value.kind() == ValueKind::Data ? 1 : 0;
    for (const Value& item : value.items()) {
        total += constructors_in(item);
    }
    return total;
}

Result height(Term /*term*/, Operands given) {
    return count(constructors_in(given[0]));
}

Result code(Term /*term*/, Operands given) {
    return Value::of_number(given[0].number());
}

Result character_of(Term /*term*/, Operands given) {
    const std::int64_t number = given[0].number().to_int64().value_or(-1);
    const bool is_scalar = (number >= 0 && number < first_surrogate) ||
                           (number > last_surrogate && number <= last_character);
    return is_scalar ? Value::character(number) : Result();
}

constexpr std::optional<DataRow> row(DataOp op) {
    // clang-format off
    switch (op) {
    case DataOp::Sequence:      return DataRow{"[", "", literal<Value::array>};
    case DataOp::Concatenation: return DataRow{"++", "QaQa>Qa", joined<Value::array>};
    case DataOp::Slice:         return DataRow{"[..]", "QaZZ>Qa", slice};
    case DataOp::Reverse:       return DataRow{"rev", "Qa>Qa", reverse};
    case DataOp::Head:          return DataRow{"hd", "Qa>a", head};
    case DataOp::Tail:          return DataRow{"tl", "Qa>Qa", tail};
    case DataOp::Set:           return DataRow{"{", "", literal<Value::set>};
    case DataOp::Union:         return DataRow{"union", "SaSa>Sa", joined<Value::set>};
    case DataOp::Intersection:  return DataRow{"inter", "SaSa>Sa", intersection};
    case DataOp::Difference:    return DataRow{"-", "SaSa>Sa", difference<Value::set>};
    case DataOp::Subset:        return DataRow{"subset", "SaSa>B", subset};
    case DataOp::BagSum:        return DataRow{"+", "GaGa>Ga", joined<Value::bag>};
    case DataOp::BagDifference: return DataRow{"-", "GaGa>Ga", difference<Value::bag>};
    case DataOp::Multiplicity:  return DataRow{"[ ]", "Gaa>Z", multiplicity};
    case DataOp::In:            return DataRow{"in", "aCa>B", member};
    case DataOp::Size:          return DataRow{"#", "Ca>Z", size};
    case DataOp::SumOf:         return DataRow{"sum", "Cn>n", folded<Op::Sum>};
    case DataOp::Least:         return DataRow{"min", "Cn>n", folded<Op::MinOf>};
    case DataOp::Greatest:      return DataRow{"max", "Cn>n", folded<Op::MaxOf>};
    case DataOp::ToSet:         return DataRow{"set", "Ca>Sa", converted<Value::set>};
    case DataOp::ToBag:         return DataRow{"bag", "Ca>Ga", converted<Value::bag>};
    case DataOp::Map:           return DataRow{"map", "", map};
    case DataOp::Lookup:        return DataRow{"[ ]", "Maba>b", lookup};
    case DataOp::Update:        return DataRow{"[:=]", "Mabab>Mab", update};
    case DataOp::Without:       return DataRow{"-", "MabSa>Mab", without};
    case DataOp::Keys:          return DataRow{"dom", "Mab>Sa", halves<0>};
    case DataOp::Values:        return DataRow{"ran", "Mab>Sb", halves<1>};
    case DataOp::Construct:     return DataRow{"(", "", constructed};
    case DataOp::Field:         return DataRow{".", "", field};
    case DataOp::Is:            return DataRow{"is", "", made_by};
    case DataOp::WithField:     return DataRow{".:=", "", field};
    case DataOp::Height:        return DataRow{"height", "a>Z", height};
    case DataOp::Code:          return DataRow{"code", "H>Z", code};
    case DataOp::Character:     return DataRow{"char", "Z>H", character_of};
    }
    // clang-format on
    return std::nullopt;
}

constexpr auto table = []<std::size_t... Position>(std::index_sequence<Position...>) {
    return std::array{*row(static_cast<DataOp>(Position))...};
}(std::make_index_sequence<data_operator_count>());
static_assert(!row(static_cast<DataOp>(data_operator_count)));

} // namespace

const DataRow& row_of(DataOp op) {
    return table[static_cast<std::size_t>(op)];
}

} // namespace uriel::logic
