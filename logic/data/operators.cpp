#include "logic/data/operators.hpp"

#include "logic/data/generics.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/term_table.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::logic {
namespace {

Term intern(DataOp op, Type type, std::span<const Term> operands, std::string_view label = {}) {
    const TermTable::Detail detail{.name = std::string(label)};
    return TermTable::intern(Op::Data, type, operands, static_cast<std::uint32_t>(op), &detail);
}

std::string types_of(std::span<const Term> operands) {
    std::vector<std::string> names;
    for (const Term operand : operands) {
        names.push_back(operand.type().to_string());
    }
    return fmt::format("{}", fmt::join(names, " and "));
}

/// Reads the types of a row's signature, one after another.
class Signature {
public:
    explicit Signature(std::string_view text) : rest_(text) {}

    /// Passes the `>` when it comes.
    bool has_operand() {
        const bool is_over = rest_.front() == '>';
        rest_.remove_prefix(is_over ? 1 : 0);
        return !is_over;
    }

    /// Which collection `C` stands for is told by the type that was given.
    Type next(Type given = {}) {
        const char letter = rest_.front();
        rest_.remove_prefix(1);
        switch (letter) {
        case 'Z': return Type::integer();
        case 'B': return Type::boolean();
        case 'H': return Type::character();
        case 'Q': return Type::array(next());
        case 'S': return Type::finite_set(next());
        case 'G': return Type::bag(next());
        case 'C':
            return given.is_collection() ? given.with_parts({next()}) : Type::finite_set(next());
        case 'M': {
            const Type key = next();
            return Type::map(key, next());
        }
        default: return letter == 'b' ? second_ : first_;
        }
    }

    [[nodiscard]] Type first() const { return first_; }

private:
    // They never outlive a call: an operand that is not known brings unknown types of its own.
    static Type placeholder(std::size_t which) {
        static const std::array types{Type::unknown(), Type::unknown()};
        return types.at(which);
    }

    std::string_view rest_;
    Type first_ = placeholder(0);
    Type second_ = placeholder(1);
};

Term by_signature(DataOp op, std::span<const Term> operands) {
    const DataRow& row = row_of(op);
    Signature signature(row.signature);
    std::vector<Type> wanted;
    while (signature.has_operand()) {
        wanted.push_back(signature.next(
            wanted.size() < operands.size() ? operands[wanted.size()].type() : Type()));
    }
    if (wanted.size() != operands.size()) {
        throw TypeError(fmt::format("`{}` takes {} operand{}, not {}", row.spelling, wanted.size(),
                                    wanted.size() == 1 ? "" : "s", operands.size()));
    }
    const auto refusal = [&] {
        return TypeError(
            fmt::format("`{}` does not apply to {}", row.spelling, types_of(operands)));
    };
    TypeSubstitution found;
    Terms fitted;
    try {
        fitted = infer(wanted, operands, found);
    } catch (const TypeError&) {
        throw refusal();
    }
    if (row.signature.ends_with('n')) {
        const Type element = substitute(signature.first(), found);
        if (element.is(TypeKind::Unknown)) {
            return by_signature(
                op, std::array{substitute_types(fitted[0], {{element, Type::integer()}})});
        }
        if (!element.is_numeric()) {
            throw refusal();
        }
    }
    if (op == DataOp::Size && fitted[0].type().is(TypeKind::Array)) {
        return length(fitted[0]);
    }
    return intern(op, substitute(signature.next(), found), fitted);
}

/// The items of a literal, of a type that may have unknown parts.
Term literal(DataOp op, Type type, std::span<const Term> items) {
    const std::size_t width = type.parts().size();
    if (items.size() % width != 0) {
        throw TypeError("a map needs a value for each key");
    }
    std::vector<Type> wanted;
    for (std::size_t position = 0; position < items.size(); ++position) {
        wanted.push_back(type.parts()[position % width]);
    }
    TypeSubstitution found;
    try {
        const Terms fitted = infer(wanted, items, found);
        return intern(op, substitute(type, found), fitted);
    } catch (const TypeError& error) {
        throw TypeError(fmt::format("the items of a collection have one type: {}", error.what()));
    }
}

TypeKind kind_of_literal(DataOp op) {
    return op == DataOp::Sequence ? TypeKind::Array
           : op == DataOp::Set    ? TypeKind::FiniteSet
                                  : TypeKind::Map;
}

std::size_t constructor_of(Type type, std::string_view name) {
    const auto found =
        type.is(TypeKind::Data) ? type.datatype().constructor_named(name) : std::nullopt;
    if (!found) {
        throw TypeError(fmt::format("{} has no constructor `{}`", type.to_string(), name));
    }
    return *found;
}

Type type_of_field(Type type, std::string_view name) {
    const auto found = type.is(TypeKind::Data) ? type.datatype().field_named(name) : std::nullopt;
    if (!found) {
        throw TypeError(fmt::format("{} has no field `{}`", type.to_string(), name));
    }
    return field_types(type, found->first)[found->second];
}

bool is_half(Term value, std::string_view field) {
    return value.type().is(TypeKind::Pair) && (field == "1" || field == "2");
}

} // namespace

std::optional<DataOp> data_operator_of(Term term) {
    return term.is(Op::Data) ? std::optional(static_cast<DataOp>(term.index())) : std::nullopt;
}

bool is(Term term, DataOp op) {
    return data_operator_of(term) == op;
}

Term make(DataOp op, std::span<const Term> operands) {
    switch (op) {
    case DataOp::Sequence: return literal(op, Type::array(Type::unknown()), operands);
    case DataOp::Set: return literal(op, Type::finite_set(Type::unknown()), operands);
    case DataOp::Map: return literal(op, Type::map(Type::unknown(), Type::unknown()), operands);
    default: break;
    }
    if (row_of(op).signature.empty()) {
        throw std::logic_error("`make` was given an operator that has a builder of its own");
    }
    return by_signature(op, operands);
}

Term make(DataOp op, std::initializer_list<Term> operands) {
    return make(op, std::span(operands.begin(), operands.size()));
}

Term construct(Type type, std::string_view constructor, std::span<const Term> fields) {
    const std::vector<Type> wanted = field_types(type, constructor_of(type, constructor));
    if (wanted.size() != fields.size()) {
        throw TypeError(fmt::format("`{}` takes {} field{}, not {}", constructor, wanted.size(),
                                    wanted.size() == 1 ? "" : "s", fields.size()));
    }
    TypeSubstitution found;
    try {
        const Terms fitted = infer(wanted, fields, found);
        return intern(DataOp::Construct, substitute(type, found), fitted, constructor);
    } catch (const TypeError& error) {
        throw TypeError(fmt::format("in a field of `{}`: {}", constructor, error.what()));
    }
}

Term select(Term value, std::string_view field) {
    if (is_half(value, field)) {
        return make(field == "1" ? Op::First : Op::Second, {value});
    }
    return intern(DataOp::Field, type_of_field(value.type(), field), std::array{value}, field);
}

Term with_field(Term value, std::string_view field, Term changed) {
    if (is_half(value, field)) {
        changed = coerce(changed, select(value, field).type());
        return field == "1" ? make(Op::Pair, {changed, select(value, "2")})
                            : make(Op::Pair, {select(value, "1"), changed});
    }
    TypeSubstitution found;
    const Terms fitted = infer(std::array{value.type(), type_of_field(value.type(), field)},
                               std::array{value, changed}, found);
    return intern(DataOp::WithField, fitted[0].type(), fitted, field);
}

Term is_made_by(Term value, std::string_view constructor) {
    constructor_of(value.type(), constructor);
    return intern(DataOp::Is, Type::boolean(), std::array{value}, constructor);
}

Term tuple_of(std::span<const Term> parts) {
    if (parts.size() < 3) {
        return parts.size() == 1 ? parts[0] : make(Op::Pair, parts);
    }
    std::vector<Type> types;
    for (const Term part : parts) {
        types.push_back(part.type());
    }
    return intern(DataOp::Construct,
                  Type::data(Datatype::of_tuples(parts.size()), std::move(types)), parts);
}

Term empty_bag() {
    return TermTable::intern(Op::BagLiteral, Type::bag(Type::unknown()));
}

Term character(char32_t code) {
    return intern(DataOp::Character, Type::character(),
                  std::array{numeral(static_cast<std::int64_t>(code))});
}

Term string_of(std::u32string_view text) {
    Terms characters;
    std::ranges::transform(text, std::back_inserter(characters), character);
    return intern(DataOp::Sequence, Type::array(Type::character()), characters);
}

Term remake_data(std::int64_t number, std::span<const Term> operands, Type type,
                 const std::string& label) {
    if (number < 0 || number >= static_cast<std::int64_t>(data_operator_count)) {
        throw TypeError("there is no such operator on data");
    }
    const auto op = static_cast<DataOp>(number);
    const auto require = [&](bool holds) {
        if (!holds) {
            throw TypeError(fmt::format("`{}` does not fit its operands", row_of(op).spelling));
        }
    };
    switch (op) {
    case DataOp::Sequence:
    case DataOp::Set:
    case DataOp::Map: require(type.is(kind_of_literal(op))); return literal(op, type, operands);
    case DataOp::Construct: return construct(type, label, operands);
    case DataOp::Field: require(operands.size() == 1); return select(operands[0], label);
    case DataOp::Is: require(operands.size() == 1); return is_made_by(operands[0], label);
    case DataOp::WithField:
        require(operands.size() == 2);
        return with_field(operands[0], label, operands[1]);
    default: return make(op, operands);
    }
}

Term make_overloaded(Op op, std::span<const Term> operands) {
    const Type type = operands.empty() ? Type() : operands[0].type();
    struct Overload {
        Op op;
        TypeKind kind;
        DataOp meaning;
    };
    static constexpr std::array<Overload, 7> overloads{
        {{Op::Add, TypeKind::Bag, DataOp::BagSum},
         {Op::Sub, TypeKind::Bag, DataOp::BagDifference},
         {Op::Sub, TypeKind::FiniteSet, DataOp::Difference},
         {Op::Sub, TypeKind::Map, DataOp::Without},
         {Op::Select, TypeKind::Bag, DataOp::Multiplicity},
         {Op::Select, TypeKind::Map, DataOp::Lookup},
         {Op::Store, TypeKind::Map, DataOp::Update}}};
    for (const Overload& overload : overloads) {
        if (overload.op == op && type.is(overload.kind)) {
            return make(overload.meaning, operands);
        }
    }
    if (family_of(op) == Family::Order && type.is(TypeKind::Char) && operands.size() == 2 &&
        operands[1].type() == type) {
        return make(op, {make(DataOp::Code, {operands[0]}), make(DataOp::Code, {operands[1]})});
    }
    return make(op, operands);
}

Term is_defined(Term term) {
    const Term zero = numeral(0);
    switch (*data_operator_of(term)) {
    case DataOp::Slice:
        return conjunction(std::array{at_most(zero, term[1]), at_most(term[1], term[2]),
                                      at_most(term[2], length(term[0]))});
    case DataOp::Head:
    case DataOp::Tail:
    case DataOp::Least:
    case DataOp::Greatest: return less(zero, make(DataOp::Size, {term[0]}));
    case DataOp::Lookup: return make(DataOp::In, {term[1], make(DataOp::Keys, {term[0]})});
    case DataOp::Field:
    case DataOp::WithField: {
        const Datatype& shape = term[0].type().datatype();
        return shape.constructors.size() == 1
                   ? boolean(true)
                   : is_made_by(term[0],
                                shape.constructors[shape.field_named(term.name())->first].name);
    }
    case DataOp::Character:
        if (term[0].is(Op::Numeral) &&
            row_of(DataOp::Character)
                .calculate(term, std::array{Value::of_number(term[0].number())})) {
            return boolean(true);
        }
        return either(within(zero, term[0], numeral(first_surrogate)),
                      within(numeral(last_surrogate + 1), term[0], numeral(last_character + 1)));
    default: return boolean(true);
    }
}

std::optional<Term> literal_of(const Value& value, Type type) {
    const std::size_t which =
        type.is(TypeKind::Data) ? static_cast<std::size_t>(*value.number().to_int64()) : 0;
    const std::vector<Type> types = type.is(TypeKind::Data)
                                        ? field_types(type, which)
                                        : std::vector(type.parts().begin(), type.parts().end());
    Terms parts;
    for (const Value& item : value.items()) {
        for (const Value& part : type.is(TypeKind::Map) ? item.items() : std::span(&item, 1)) {
            const std::optional<Term> term =
                types.empty() ? std::nullopt : literal_of(part, types[parts.size() % types.size()]);
            if (!term) {
                return std::nullopt;
            }
            parts.push_back(*term);
        }
    }
    switch (type.kind()) {
    case TypeKind::Bool: return boolean(value.truth());
    case TypeKind::Int:
    case TypeKind::Real: return coerce(numeral(value.number()), type);
    case TypeKind::Char: return character(static_cast<char32_t>(*value.number().to_int64()));
    case TypeKind::Array: return intern(DataOp::Sequence, type, parts);
    case TypeKind::FiniteSet: return intern(DataOp::Set, type, parts);
    case TypeKind::Map: return intern(DataOp::Map, type, parts);
    case TypeKind::Bag: return coerce(make(Op::BagLiteral, parts), type);
    case TypeKind::Pair: return make(Op::Pair, parts);
    case TypeKind::Data: return construct(type, type.datatype().constructors[which].name, parts);
    default: return std::nullopt;
    }
}

} // namespace uriel::logic
