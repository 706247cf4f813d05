#include "logic/sets/operators.hpp"

#include "logic/sets/notation.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::logic::sets {
namespace {

using enum SetOp;
using enum Form;

constexpr std::string_view arrow_signature = "Pa Pb > PP*ab";
constexpr std::string_view space_signature = "Pa > PP*Za";

// In the order of `SetOp`.
constexpr auto table = std::to_array<Operator>({
    {Member, ":", Infix, 60, "a Pa > B"},
    {Subset, "<:", Infix, 110, "Pa Pa > B"},
    {StrictSubset, "<<:", Infix, 110, "Pa Pa > B"},
    {Finite, "", Special, 0, "Pa > B"},
    {Distinct, "", Special, 0, ""},
    {Quotient, "/", Infix, 190, "Z Z > Z"},
    {Remainder, "mod", Infix, 190, "Z Z > Z"},
    {Exponent, "**", Infix, 200, "n Z > n"},
    {Ceiling, "ceiling", Call, 0, "n > Z"},
    {Card, "card", Call, 0, "Pa > Z"},
    {Least, "min", Call, 0, "Pn > n"},
    {Greatest, "max", Call, 0, "Pn > n"},
    {Empty, "{}", Special, 0, ""},
    {Universe, "", Special, 0, ""},
    {Enumeration, "{", Special, 0, ""},
    {Interval, "..", Infix, 175, "Z Z > PZ"},
    {Union, "\\/", Infix, 160, "Pa Pa > Pa"},
    {Intersection, "/\\", Infix, 160, "Pa Pa > Pa"},
    {Difference, "-", Infix, 180, "Pa Pa > Pa"},
    {Product, "*", Infix, 190, "Pa Pb > P*ab"},
    {Pow, "POW", Call, 0, "Pa > PPa"},
    {Pow1, "POW1", Call, 0, "Pa > PPa"},
    {Fin, "FIN", Call, 0, "Pa > PPa"},
    {Fin1, "FIN1", Call, 0, "Pa > PPa"},
    {UnionOfAll, "union", Call, 0, "PPa > Pa"},
    {IntersectionOfAll, "inter", Call, 0, "PPa > Pa"},
    {Relations, "<->", Infix, 120, arrow_signature},
    {PartialFunctions, "+->", Infix, 120, arrow_signature},
    {TotalFunctions, "-->", Infix, 120, arrow_signature},
    {PartialInjections, ">+>", Infix, 120, arrow_signature},
    {TotalInjections, ">->", Infix, 120, arrow_signature},
    {PartialSurjections, "+->>", Infix, 120, arrow_signature},
    {TotalSurjections, "-->>", Infix, 120, arrow_signature},
    {PartialBijections, ">+>>", Infix, 120, arrow_signature},
    {Bijections, ">->>", Infix, 120, arrow_signature},
    {Domain, "dom", Call, 0, "P*ab > Pa"},
    {Range, "ran", Call, 0, "P*ab > Pb"},
    {Inverse, "~", Special, 0, "P*ab > P*ba"},
    {Identity, "id", Call, 0, "Pa > P*aa"},
    {Image, "[", Special, 0, "P*ab Pa > Pb"},
    {Application, "(", Special, 0, "P*ab a > b"},
    {DomainRestriction, "<|", Infix, 160, "Pa P*ab > P*ab"},
    {DomainSubtraction, "<<|", Infix, 160, "Pa P*ab > P*ab"},
    {RangeRestriction, "|>", Infix, 160, "P*ab Pb > P*ab"},
    {RangeSubtraction, "|>>", Infix, 160, "P*ab Pb > P*ab"},
    {Override, "<+", Infix, 160, "P*ab P*ab > P*ab"},
    {Composition, ";", Infix, 20, "P*ab P*bc > P*ac"},
    {DirectProduct, "><", Infix, 160, "P*ab P*ac > P*a*bc"},
    {ParallelProduct, "||", Infix, 20, "P*ab P*cd > P**ac*bd"},
    {FirstProjection, "prj1", Call, 0, "Pa Pb > P**aba"},
    {SecondProjection, "prj2", Call, 0, "Pa Pb > P**abb"},
    {Iterate, "iterate", Call, 0, "P*aa Z > P*aa"},
    {Closure, "closure", Call, 0, "P*aa > P*aa"},
    {Closure1, "closure1", Call, 0, "P*aa > P*aa"},
    {ToFunction, "fnc", Call, 0, "P*ab > P*aPb"},
    {ToRelation, "rel", Call, 0, "P*aPb > P*ab"},
    {Seq, "seq", Call, 0, space_signature},
    {Seq1, "seq1", Call, 0, space_signature},
    {InjectiveSeq, "iseq", Call, 0, space_signature},
    {InjectiveSeq1, "iseq1", Call, 0, space_signature},
    {Permutations, "perm", Call, 0, space_signature},
    {Sequence, "[", Special, 0, ""},
    {Size, "size", Call, 0, "P*Za > Z"},
    {FirstItem, "first", Call, 0, "P*Za > a"},
    {LastItem, "last", Call, 0, "P*Za > a"},
    {Front, "front", Call, 0, "P*Za > P*Za"},
    {Tail, "tail", Call, 0, "P*Za > P*Za"},
    {Reverse, "rev", Call, 0, "P*Za > P*Za"},
    {Concatenation, "^", Infix, 160, "P*Za P*Za > P*Za"},
    {Flatten, "conc", Call, 0, "P*ZP*Za > P*Za"},
    {Prepend, "->", Infix, 160, "a P*Za > P*Za"},
    {Append, "<-", Infix, 160, "P*Za a > P*Za"},
    {Take, "/|\\", Infix, 160, "P*Za Z > P*Za"},
    {Drop, "\\|/", Infix, 160, "P*Za Z > P*Za"},
    {Record, "rec", Special, 0, ""},
    {Struct, "struct", Special, 0, ""},
    {Field, "'", Special, 0, ""},
    {WithField, "", Special, 0, ""},
    {String, "", Special, 0, ""},
    {Named, "", Special, 0, ""},
});

constexpr bool table_is_in_order() {
    for (std::size_t i = 0; i < table.size(); ++i) {
        if (static_cast<std::size_t>(table[i].op) != i) {
            return false;
        }
    }
    return table.back().op == Named;
}
static_assert(table_is_in_order());

std::size_t arity(const Operator& entry) {
    return static_cast<std::size_t>(std::ranges::count(entry.signature, ' ')) - 1;
}

/// Reads a signature from left to right, giving its letters the types that they meet.
class SignatureReader {
public:
    explicit SignatureReader(std::string_view signature) : rest_(signature) {}

    bool accepts(Type type) {
        const char symbol = next();
        switch (symbol) {
        case 'P': return type.is(TypeKind::Set) && accepts(type.element());
        case '*':
            return type.is(TypeKind::Pair) && accepts(type.parts()[0]) && accepts(type.parts()[1]);
        case 'Z': return type.is(TypeKind::Int);
        default:
            return (symbol != 'n' || type.is_numeric()) &&
                   letters_.emplace(symbol, type).first->second == type;
        }
    }

    Type result() {
        const char symbol = next();
        switch (symbol) {
        case 'P': return Type::set(result());
        case '*': {
            const Type first = result();
            return Type::pair(first, result());
        }
        case 'Z': return Type::integer();
        case 'B': return Type::boolean();
        default: return letters_.at(symbol);
        }
    }

private:
    char next() {
        rest_.remove_prefix(rest_.find_first_not_of(" >"));
        const char symbol = rest_.front();
        rest_.remove_prefix(1);
        return symbol;
    }

    std::string_view rest_;
    std::map<char, Type> letters_;
};

[[noreturn]] void reject(const Operator& entry, std::span<const Term> operands) {
    std::string types;
    for (const Term operand : operands) {
        types += (types.empty() ? "" : " and ") + to_b(operand.type());
    }
    const std::string name = entry.op == Application ? "application"
                             : entry.op == Image     ? "the image"
                                                     : fmt::format("`{}`", entry.spelling);
    throw TypeError(fmt::format("{} cannot take {}", name, types.empty() ? "nothing" : types));
}

Term build(SetOp op, std::span<const Term> operands, Type result, std::string_view label = {}) {
    return set_operator(static_cast<std::uint32_t>(op), operands, result, label);
}

Term make_list(SetOp op, std::span<const Term> items) {
    if (items.empty()) {
        reject(describe(op), items);
    }
    const Type type = items.front().type();
    for (const Term item : items) {
        if (item.type() != type) {
            throw TypeError(
                fmt::format("a list cannot hold both {} and {}", to_b(type), to_b(item.type())));
        }
    }
    if (op == Distinct) {
        return build(op, items, Type::boolean());
    }
    return build(op, items, Type::set(op == Sequence ? Type::pair(Type::integer(), type) : type));
}

template <typename Part>
void sort_by_label(std::vector<std::string>& labels, std::vector<Part>& parts) {
    std::map<std::string, Part> sorted;
    for (std::size_t i = 0; i < labels.size(); ++i) {
        if (!sorted.emplace(labels[i], parts.at(i)).second) {
            throw TypeError(fmt::format("the field `{}` is given twice", labels[i]));
        }
    }
    if (sorted.empty()) {
        throw TypeError("a record needs a field");
    }
    labels.clear();
    parts.clear();
    for (const auto& [label, part] : sorted) {
        labels.push_back(label);
        parts.push_back(part);
    }
}

std::string joined(const std::vector<std::string>& labels) {
    return fmt::format("{}", fmt::join(labels, ","));
}

Type field_type(Type record, std::string_view label) {
    if (record.is(TypeKind::Record)) {
        const auto found = std::ranges::find(record.labels(), label);
        if (found != record.labels().end()) {
            return record.parts()[static_cast<std::size_t>(found - record.labels().begin())];
        }
    }
    throw TypeError(fmt::format("{} has no field `{}`", to_b(record), label));
}

Term own_variables(Term binder) {
    Terms variables;
    auto index = static_cast<std::uint32_t>(binder.bindings().size());
    for (const Binding& binding : binder.bindings()) {
        variables.push_back(bound(--index, binding.type));
    }
    return tuple(variables);
}

} // namespace

std::span<const Operator> operators() {
    return table;
}

const Operator& describe(SetOp op) {
    return table.at(static_cast<std::size_t>(op));
}

std::optional<SetOp> find_operator(std::string_view spelling, std::size_t operands) {
    for (const Operator& entry : table) {
        if (entry.spelling == spelling && !spelling.empty() && !entry.signature.empty() &&
            arity(entry) == operands) {
            return entry.op;
        }
    }
    return std::nullopt;
}

std::optional<SetOp> operator_of(Term term) {
    return term.is(Op::SetOperator) ? std::optional(static_cast<SetOp>(term.index()))
                                    : std::nullopt;
}

bool is(Term term, SetOp op) {
    return term.is(Op::SetOperator) && term.index() == static_cast<std::uint32_t>(op);
}

Term make(SetOp op, std::span<const Term> operands) {
    if (op == Enumeration || op == Sequence || op == Distinct) {
        return make_list(op, operands);
    }
    const Operator& entry = describe(op);
    SignatureReader reader(entry.signature);
    const auto fits = [&reader](Term operand) { return reader.accepts(operand.type()); };
    if (entry.signature.empty() || operands.size() != arity(entry) ||
        !std::ranges::all_of(operands, fits)) {
        reject(entry, operands);
    }
    return build(op, operands, reader.result());
}

Term make(SetOp op, std::initializer_list<Term> operands) {
    return make(op, std::span(operands.begin(), operands.size()));
}

Term empty_set(Type element) {
    return build(Empty, {}, Type::set(element));
}

Term universe(Type element) {
    return build(Universe, {}, Type::set(element));
}

Term member(Term element, Term set) {
    return make(Member, {element, set});
}

Term maplet(Term first, Term second) {
    return logic::make(Op::Pair, {first, second});
}

Term tuple(std::span<const Term> parts) {
    if (parts.empty()) {
        throw TypeError("a binder needs a variable");
    }
    return std::accumulate(parts.begin() + 1, parts.end(), parts.front(), maplet);
}

Term string_literal(std::string_view text) {
    return build(String, {}, string_type(), fmt::format("\"{}\"", text));
}

Type string_type() {
    return Type::declared("STRING");
}

Term named(std::string_view name, Term meaning, std::span<const Term> shown) {
    Terms operands{meaning};
    operands.insert(operands.end(), shown.begin(), shown.end());
    return build(Named, operands, meaning.type(), name);
}

Term record(std::vector<std::string> labels, Terms values) {
    sort_by_label(labels, values);
    std::vector<Type> types;
    for (const Term value : values) {
        types.push_back(value.type());
    }
    return build(Record, values, Type::record(labels, types), joined(labels));
}

Term record_set(std::vector<std::string> labels, Terms sets) {
    sort_by_label(labels, sets);
    std::vector<Type> types;
    for (const Term set : sets) {
        if (!set.type().is(TypeKind::Set)) {
            reject(describe(Struct), {&set, 1});
        }
        types.push_back(set.type().element());
    }
    return build(Struct, sets, Type::set(Type::record(labels, types)), joined(labels));
}

Type record_type(std::vector<std::string> labels, std::vector<Type> fields) {
    sort_by_label(labels, fields);
    return Type::record(std::move(labels), std::move(fields));
}

Term field(Term record, std::string_view label) {
    return build(Field, {&record, 1}, field_type(record.type(), label), label);
}

Term with_field(Term record, std::string_view label, Term value) {
    if (field_type(record.type(), label) != value.type()) {
        throw TypeError(fmt::format("the field `{}` cannot hold {}", label, to_b(value.type())));
    }
    return build(WithField, std::array{record, value}, record.type(), label);
}

Term comprehension(std::span<const Term> names, Term predicate) {
    return bind(Op::SetOf, names, predicate, tuple(names));
}

Term lambda(std::span<const Term> names, Term predicate, Term value) {
    return bind(Op::SetOf, names, predicate, maplet(tuple(names), value));
}

Term quantified_union(std::span<const Term> names, Term predicate, Term set) {
    return make(UnionOfAll, {bind(Op::SetOf, names, predicate, set)});
}

Term quantified_intersection(std::span<const Term> names, Term predicate, Term set) {
    return make(IntersectionOfAll, {bind(Op::SetOf, names, predicate, set)});
}

bool is_comprehension(Term term) {
    return term.is(Op::SetOf) && term.body() == own_variables(term);
}

bool is_lambda(Term term) {
    return term.is(Op::SetOf) && term.body().is(Op::Pair) && term.body()[0] == own_variables(term);
}

std::optional<Term> builtin(std::string_view name, const IntegerBounds& bounds) {
    static const std::map<std::string_view, Term> fixed = [] {
        const Term x = variable("x", Type::integer());
        const auto from = [x](int low) { return comprehension({&x, 1}, at_most(numeral(low), x)); };
        const auto mapping = [x](Term value) { return lambda({&x, 1}, boolean(true), value); };
        return std::map<std::string_view, Term>{
            {"INTEGER", universe(Type::integer())},
            {"BOOL", universe(Type::boolean())},
            {"REAL", universe(Type::real())},
            {"FLOAT", universe(Type::declared("FLOAT"))},
            {"STRING", universe(string_type())},
            {"TRUE", boolean(true)},
            {"FALSE", boolean(false)},
            {"NATURAL", named("NATURAL", from(0))},
            {"NATURAL1", named("NATURAL1", from(1))},
            {"succ", named("succ", mapping(plus(x, numeral(1))))},
            {"pred", named("pred", mapping(minus(x, numeral(1))))},
        };
    }();
    if (const auto found = fixed.find(name); found != fixed.end()) {
        return found->second;
    }
    if (name == "MAXINT" || name == "MININT") {
        return named(name, numeral(name == "MAXINT" ? bounds.max_int : bounds.min_int));
    }
    if (name == "NAT" || name == "NAT1" || name == "INT") {
        const std::int64_t low = name == "INT" ? bounds.min_int : (name == "NAT" ? 0 : 1);
        return named(name, make(Interval, {numeral(low), numeral(bounds.max_int)}));
    }
    return std::nullopt;
}

std::optional<Arrow> arrow_of(Term set) {
    const std::optional<SetOp> op = operator_of(set);
    if (!op || *op < Relations || *op > Bijections) {
        return std::nullopt;
    }
    const std::string_view spelling = describe(*op).spelling;
    const bool functional = *op != Relations;
    return Arrow{.functional = functional,
                 .total = functional && spelling.find('+') == std::string_view::npos,
                 .injective = spelling.starts_with('>'),
                 .surjective = spelling.ends_with(">>")};
}

std::optional<SequenceSpace> sequence_space_of(Term set) {
    const std::optional<SetOp> op = operator_of(set);
    if (!op || *op < Seq || *op > Permutations) {
        return std::nullopt;
    }
    return SequenceSpace{.non_empty = *op == Seq1 || *op == InjectiveSeq1,
                         .injective = *op >= InjectiveSeq,
                         .surjective = *op == Permutations};
}

} // namespace uriel::logic::sets
