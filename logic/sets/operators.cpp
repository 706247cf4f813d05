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

// An operator without its row does not compile, whatever the warnings asked for.
#pragma GCC diagnostic error "-Wswitch"

constexpr std::optional<Operator> row(SetOp op) {
    switch (op) {
    case Member: return Operator{op, ":", Infix, 60, "a Pa > B", Group::Predicate};
    case Subset: return Operator{op, "<:", Infix, 110, "Pa Pa > B", Group::Predicate};
    case StrictSubset: return Operator{op, "<<:", Infix, 110, "Pa Pa > B", Group::Predicate};
    case Finite: return Operator{op, "", Special, 0, "Pa > B", Group::Predicate};
    case Distinct: return Operator{op, "", Special, 0, "", Group::Predicate};
    case Quotient: return Operator{op, "/", Infix, 190, "Z Z > Z", Group::Number};
    case Remainder: return Operator{op, "mod", Infix, 190, "Z Z > Z", Group::Number};
    case Exponent: return Operator{op, "**", Infix, 200, "n Z > n", Group::Number};
    case Ceiling: return Operator{op, "ceiling", Call, 0, "n > Z", Group::Number};
    case Card: return Operator{op, "card", Call, 0, "Pa > Z", Group::Set};
    case Least: return Operator{op, "min", Call, 0, "Pn > n", Group::Set};
    case Greatest: return Operator{op, "max", Call, 0, "Pn > n", Group::Set};
    case Empty: return Operator{op, "{}", Special, 0, "", Group::Set};
    case Universe: return Operator{op, "", Special, 0, "", Group::Set};
    case Enumeration: return Operator{op, "{", Special, 0, "", Group::Set};
    case Interval: return Operator{op, "..", Infix, 175, "Z Z > PZ", Group::Set};
    case Union: return Operator{op, "\\/", Infix, 160, "Pa Pa > Pa", Group::Set};
    case Intersection: return Operator{op, "/\\", Infix, 160, "Pa Pa > Pa", Group::Set};
    case Difference: return Operator{op, "-", Infix, 180, "Pa Pa > Pa", Group::Set};
    case Product: return Operator{op, "*", Infix, 190, "Pa Pb > P*ab", Group::Set};
    case Pow: return Operator{op, "POW", Call, 0, "Pa > PPa", Group::PowerSet};
    case Pow1: return Operator{op, "POW1", Call, 0, "Pa > PPa", Group::PowerSet};
    case Fin: return Operator{op, "FIN", Call, 0, "Pa > PPa", Group::PowerSet};
    case Fin1: return Operator{op, "FIN1", Call, 0, "Pa > PPa", Group::PowerSet};
    case UnionOfAll: return Operator{op, "union", Call, 0, "PPa > Pa", Group::Set};
    case IntersectionOfAll: return Operator{op, "inter", Call, 0, "PPa > Pa", Group::Set};
    case Relations: return Operator{op, "<->", Infix, 120, arrow_signature, Group::Arrow};
    case PartialFunctions: return Operator{op, "+->", Infix, 120, arrow_signature, Group::Arrow};
    case TotalFunctions: return Operator{op, "-->", Infix, 120, arrow_signature, Group::Arrow};
    case PartialInjections: return Operator{op, ">+>", Infix, 120, arrow_signature, Group::Arrow};
    case TotalInjections: return Operator{op, ">->", Infix, 120, arrow_signature, Group::Arrow};
    case PartialSurjections: return Operator{op, "+->>", Infix, 120, arrow_signature, Group::Arrow};
    case TotalSurjections: return Operator{op, "-->>", Infix, 120, arrow_signature, Group::Arrow};
    case PartialBijections: return Operator{op, ">+>>", Infix, 120, arrow_signature, Group::Arrow};
    case Bijections: return Operator{op, ">->>", Infix, 120, arrow_signature, Group::Arrow};
    case Domain: return Operator{op, "dom", Call, 0, "P*ab > Pa", Group::Relation};
    case Range: return Operator{op, "ran", Call, 0, "P*ab > Pb", Group::Relation};
    case Inverse: return Operator{op, "~", Special, 0, "P*ab > P*ba", Group::Relation};
    case Identity: return Operator{op, "id", Call, 0, "Pa > P*aa", Group::Relation};
    case Image: return Operator{op, "[", Special, 0, "P*ab Pa > Pb", Group::Relation};
    case Application: return Operator{op, "(", Special, 0, "P*ab a > b", Group::Relation};
    case DomainRestriction:
        return Operator{op, "<|", Infix, 160, "Pa P*ab > P*ab", Group::Relation};
    case DomainSubtraction:
        return Operator{op, "<<|", Infix, 160, "Pa P*ab > P*ab", Group::Relation};
    case RangeRestriction: return Operator{op, "|>", Infix, 160, "P*ab Pb > P*ab", Group::Relation};
    case RangeSubtraction:
        return Operator{op, "|>>", Infix, 160, "P*ab Pb > P*ab", Group::Relation};
    case Override: return Operator{op, "<+", Infix, 160, "P*ab P*ab > P*ab", Group::Relation};
    case Composition: return Operator{op, ";", Infix, 20, "P*ab P*bc > P*ac", Group::Relation};
    case DirectProduct:
        return Operator{op, "><", Infix, 160, "P*ab P*ac > P*a*bc", Group::Relation};
    case ParallelProduct:
        return Operator{op, "||", Infix, 20, "P*ab P*cd > P**ac*bd", Group::Relation};
    case FirstProjection: return Operator{op, "prj1", Call, 0, "Pa Pb > P**aba", Group::Relation};
    case SecondProjection: return Operator{op, "prj2", Call, 0, "Pa Pb > P**abb", Group::Relation};
    case Iterate: return Operator{op, "iterate", Call, 0, "P*aa Z > P*aa", Group::Relation};
    case Closure: return Operator{op, "closure", Call, 0, "P*aa > P*aa", Group::Relation};
    case Closure1: return Operator{op, "closure1", Call, 0, "P*aa > P*aa", Group::Relation};
    case ToFunction: return Operator{op, "fnc", Call, 0, "P*ab > P*aPb", Group::Relation};
    case ToRelation: return Operator{op, "rel", Call, 0, "P*aPb > P*ab", Group::Relation};
    case Seq: return Operator{op, "seq", Call, 0, space_signature, Group::SequenceSpace};
    case Seq1: return Operator{op, "seq1", Call, 0, space_signature, Group::SequenceSpace};
    case InjectiveSeq: return Operator{op, "iseq", Call, 0, space_signature, Group::SequenceSpace};
    case InjectiveSeq1:
        return Operator{op, "iseq1", Call, 0, space_signature, Group::SequenceSpace};
    case Permutations: return Operator{op, "perm", Call, 0, space_signature, Group::SequenceSpace};
    case Sequence: return Operator{op, "[", Special, 0, "", Group::Sequence};
    case Size: return Operator{op, "size", Call, 0, "P*Za > Z", Group::Sequence};
    case FirstItem: return Operator{op, "first", Call, 0, "P*Za > a", Group::Sequence};
    case LastItem: return Operator{op, "last", Call, 0, "P*Za > a", Group::Sequence};
    case Front: return Operator{op, "front", Call, 0, "P*Za > P*Za", Group::Sequence};
    case Tail: return Operator{op, "tail", Call, 0, "P*Za > P*Za", Group::Sequence};
    case Reverse: return Operator{op, "rev", Call, 0, "P*Za > P*Za", Group::Sequence};
    case Concatenation: return Operator{op, "^", Infix, 160, "P*Za P*Za > P*Za", Group::Sequence};
    case Flatten: return Operator{op, "conc", Call, 0, "P*ZP*Za > P*Za", Group::Sequence};
    case Prepend: return Operator{op, "->", Infix, 160, "a P*Za > P*Za", Group::Sequence};
    case Append: return Operator{op, "<-", Infix, 160, "P*Za a > P*Za", Group::Sequence};
    case Take: return Operator{op, "/|\\", Infix, 160, "P*Za Z > P*Za", Group::Sequence};
    case Drop: return Operator{op, "\\|/", Infix, 160, "P*Za Z > P*Za", Group::Sequence};
    case Record: return Operator{op, "rec", Special, 0, "", Group::Record};
    case Struct: return Operator{op, "struct", Special, 0, "", Group::Record};
    case Field: return Operator{op, "'", Special, 0, "", Group::Record};
    case WithField: return Operator{op, "", Special, 0, "", Group::Record};
    case String: return Operator{op, "", Special, 0, "", Group::Atom};
    case Named: return Operator{op, "", Special, 0, "", Group::Atom};
    }
    return std::nullopt;
}

constexpr std::size_t operator_count = [] {
    std::size_t count = 0;
    while (row(static_cast<SetOp>(count))) {
        ++count;
    }
    return count;
}();

constexpr auto table = [] {
    std::array<Operator, operator_count> rows{};
    for (std::size_t number = 0; number < rows.size(); ++number) {
        rows[number] = *row(static_cast<SetOp>(number));
    }
    return rows;
}();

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

bool is(Term term, Group group) {
    return term.is(Op::SetOperator) && table.at(term.index()).group == group;
}

bool is_predicate(Term term) {
    return term.is(Family::Connective) || term.is_relation() || term.is_quantifier() ||
           is(term, Group::Predicate);
}

Term remake(std::int64_t number, std::span<const Term> operands, Type type,
            const std::string& label) {
    if (number < 0 || number >= std::ssize(table)) {
        throw TypeError("there is no such set operator");
    }
    const auto op = static_cast<SetOp>(number);
    const auto require = [&](bool holds) {
        if (!holds) {
            reject(describe(op), operands);
        }
    };
    const Terms all(operands.begin(), operands.end());
    switch (op) {
    case Empty:
    case Universe: require(all.empty() && type.is(TypeKind::Set)); return build(op, {}, type);
    case Record:
        require(type.is(TypeKind::Record) && type.labels().size() == all.size());
        return record(type.labels(), all);
    case Struct:
        require(type.is(TypeKind::Set) && type.element().is(TypeKind::Record) &&
                type.element().labels().size() == all.size());
        return record_set(type.element().labels(), all);
    case Field: require(all.size() == 1); return field(all[0], label);
    case WithField: require(all.size() == 2); return with_field(all[0], label, all[1]);
    case String: require(all.empty()); return build(op, {}, string_type(), label);
    case Named: require(!all.empty()); return named(label, all[0], operands.subspan(1));
    default: return make(op, operands);
    }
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
    if (!is(set, Group::Arrow)) {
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
    if (!is(set, Group::SequenceSpace)) {
        return std::nullopt;
    }
    return SequenceSpace{.non_empty = *op == Seq1 || *op == InjectiveSeq1,
                         .injective = *op != Seq && *op != Seq1,
                         .surjective = *op == Permutations};
}

} // namespace uriel::logic::sets
