// The core, integers, reals, arrays, and TIP's functions as values.
#include "frontend/smtlib/elaborator.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <array>
#include <ranges>

#include <fmt/format.h>

namespace uriel::frontend::smtlib {
namespace {

using engine::smtlib::Role;
using logic::Op;

enum class Takes : std::uint8_t { Truths, Alike, Numbers, Integers, Reals };
enum class Joins : std::uint8_t { One, Tree, Left, Right, Neighbours, Pairs };

struct Operator {
    std::string_view name;
    Op op;
    Takes takes;
    Joins joins;
    std::size_t least = 2;
};

constexpr auto operators = std::to_array<Operator>({
    {"not", Op::Not, Takes::Truths, Joins::One, 1},
    {"and", Op::And, Takes::Truths, Joins::Tree, 1},
    {"or", Op::Or, Takes::Truths, Joins::Tree, 1},
    {"xor", Op::Ne, Takes::Truths, Joins::Left},
    {"=>", Op::Implies, Takes::Truths, Joins::Right},
    {"=", Op::Eq, Takes::Alike, Joins::Neighbours},
    {"distinct", Op::Ne, Takes::Alike, Joins::Pairs},
    {"<", Op::Lt, Takes::Numbers, Joins::Neighbours},
    {"<=", Op::Le, Takes::Numbers, Joins::Neighbours},
    {">", Op::Gt, Takes::Numbers, Joins::Neighbours},
    {">=", Op::Ge, Takes::Numbers, Joins::Neighbours},
    {"+", Op::Add, Takes::Numbers, Joins::Tree, 1},
    {"*", Op::Mul, Takes::Numbers, Joins::Tree, 1},
    {"-", Op::Sub, Takes::Numbers, Joins::Left, 1},
    {"/", Op::Divide, Takes::Reals, Joins::Left},
    {"div", Op::Div, Takes::Integers, Joins::Left},
    {"mod", Op::Mod, Takes::Integers, Joins::Left},
    {"abs", Op::Abs, Takes::Numbers, Joins::One, 1},
    {"to_real", Op::ToReal, Takes::Reals, Joins::One, 1},
    {"to_int", Op::Floor, Takes::Reals, Joins::One, 1},
    {"is_int", Op::Eq, Takes::Reals, Joins::One, 1},
});

Term joined(Op op, Term left, Term right) {
    if (left.type() == logic::Type::boolean() && (op == Op::Eq || op == Op::Ne)) {
        return op == Op::Eq ? logic::iff(left, right) : logic::negation(logic::iff(left, right));
    }
    return logic::make(op, {left, right});
}

/// A short row reads from the left; a long one is halved, so that its depth stays small.
Term associated(Op op, std::span<const Term> parts) {
    constexpr std::size_t short_row = 64;
    const std::size_t cut = parts.size() <= short_row ? parts.size() - 1 : parts.size() / 2;
    return cut == 0
               ? parts[0]
               : joined(op, associated(op, parts.first(cut)), associated(op, parts.subspan(cut)));
}

Term of_one(Op op, Term operand) {
    if (op == Op::Eq) {
        return logic::equal(logic::make(Op::Floor, {operand}), operand);
    }
    return op == Op::ToReal ? operand : logic::make(op, {operand});
}

Term combined(const Operator& row, const Terms& operands) {
    constexpr std::size_t most_distinct = 1000;
    const auto join = [&](Term left, Term right) { return joined(row.op, left, right); };
    switch (row.joins) {
    case Joins::One: return of_one(row.op, operands[0]);
    case Joins::Tree: return associated(row.op, operands);
    case Joins::Left:
        return operands.size() == 1
                   ? logic::make(Op::Neg, operands)
                   : std::ranges::fold_left(operands | std::views::drop(1), operands[0], join);
    case Joins::Right:
        return std::ranges::fold_right(std::span(operands).first(operands.size() - 1),
                                       operands.back(), join);
    default: break;
    }
    if (row.joins == Joins::Pairs && operands.size() > most_distinct) {
        throw logic::LimitExceeded("`distinct` has more than 1,000 arguments");
    }
    Terms comparisons;
    for (std::size_t second = 1; second < operands.size(); ++second) {
        for (std::size_t first = row.joins == Joins::Pairs ? 0 : second - 1; first < second;
             ++first) {
            comparisons.push_back(join(operands[first], operands[second]));
        }
    }
    return associated(Op::And, comparisons);
}

void require_operands(const Expression& head, Expressions operands, std::size_t least,
                      bool exactly) {
    if (operands.size() < least || (exactly && operands.size() > least)) {
        throw Malformed(head, fmt::format("`{}` takes {}{} argument{}, not {}", head.text,
                                          exactly ? "" : "at least ", least, least == 1 ? "" : "s",
                                          operands.size()));
    }
}

} // namespace

Terms Elaborator::alike(Expressions operands, Sort hint) {
    Terms values(operands.size());
    Sort common = nullptr;
    for (const bool later : {false, true}) {
        for (std::size_t position = 0; position < operands.size(); ++position) {
            if (needs_hint(operands[position]) == later) {
                values[position] = term(operands[position], common != nullptr ? common : hint);
                const bool is_wider = common == sorts.sort_of(logic::Type::integer()) &&
                                      values[position].type().is_numeric();
                common = common == nullptr || is_wider ? sort_of(values[position]) : common;
            }
        }
    }
    for (std::size_t position = 0; position < operands.size(); ++position) {
        values[position] = converted(values[position], common, operands[position]);
    }
    return values;
}

Terms Elaborator::numbers(Expressions operands) {
    Terms values = alike(operands, nullptr);
    if (!values[0].type().is_numeric() && !sort_of(values[0])->is(SortSymbol::Kind::Parameter)) {
        throw Malformed(operands[0], fmt::format("expected a number, not a term of sort `{}`",
                                                 sort_of(values[0])->text));
    }
    return values;
}

Term Elaborator::built_in(const Expression& head, Expressions operands, Sort hint) {
    const std::string& name = head.text;
    if (name == "true" || name == "false") {
        require_operands(head, operands, 0, true);
        return logic::boolean(name == "true");
    }
    if (name == "ite") {
        require_operands(head, operands, 3, true);
        const Term condition = fitted(operands[0], sorts.sort_of(logic::Type::boolean()));
        const Terms branches = alike(operands.subspan(1), hint);
        return logic::ite(condition, branches[0], branches[1]);
    }
    if (name == "select" || name == "store" || name == "@") {
        require_operands(head, operands, 1, false);
        const Term array = term(operands[0]);
        const Sort sort = sort_of(array);
        if (!sort->is(name == "@" ? SortSymbol::Kind::Function : SortSymbol::Kind::Array)) {
            throw Malformed(operands[0],
                            fmt::format("`{}` takes {}, not `{}`", name,
                                        name == "@" ? "a function" : "an array", sort->text));
        }
        require_operands(head, operands, sort->arguments.size() + (name == "store" ? 1 : 0), true);
        Terms rest;
        for (const Expression& operand : operands.subspan(1)) {
            rest.push_back(fitted(operand, sort->arguments[rest.size()]));
        }
        return name == "store" ? store(array, rest[0], rest[1]) : read(array, rest);
    }
    const auto row = std::ranges::find(operators, name, &Operator::name);
    if (row == operators.end()) {
        if (const std::optional<std::string> theory = unhandled_theory_of(name)) {
            throw Unhandled(*theory);
        }
        const bool is_negative = name.size() > 1 && name[0] == '-' && logic::Number::parse(name);
        throw Malformed(
            head, is_negative ? fmt::format("a negative number is written `(- {})`", name.substr(1))
                              : fmt::format("unknown name `{}`", name));
    }
    require_operands(head, operands, row->least, row->joins == Joins::One || row->op == Op::Mod);
    if (row->takes == Takes::Alike || row->takes == Takes::Numbers) {
        const Terms values =
            row->takes == Takes::Alike ? alike(operands, nullptr) : numbers(operands);
        if (row->takes == Takes::Alike || values[0].type().is_numeric()) {
            return combined(*row, values);
        }
        // TIP compares the values of a sort parameter, and means the definition to be used at
        // numbers.
        const bool compares = row->joins == Joins::Neighbours;
        return logic::apply(
            uninterpreted(name, values, compares ? logic::Type::boolean() : values[0].type()),
            values);
    }
    const Sort wanted = sorts.sort_of(row->takes == Takes::Truths     ? logic::Type::boolean()
                                      : row->takes == Takes::Integers ? logic::Type::integer()
                                                                      : logic::Type::real());
    Terms values;
    for (const Expression& operand : operands) {
        values.push_back(fitted(operand, wanted));
    }
    return combined(*row, values);
}

// Arrays and functions are members of a declared type, known by their axioms. Each axiom is true of
// total functions, so whatever follows from them holds in the standard's models.

const logic::Function& Elaborator::reader_of(Sort sort) {
    const std::string name = sort->is(SortSymbol::Kind::Array) ? "select" : "apply";
    if (!operators_.contains({name, sort})) {
        Terms parameters{logic::variable("", sorts.type_of(sort))};
        for (const Sort index : std::span(sort->arguments).first(sort->arguments.size() - 1)) {
            parameters.push_back(logic::variable("", sorts.type_of(index)));
        }
        const logic::Function& function =
            uninterpreted(name, parameters, sorts.type_of(sort->arguments.back()));
        operators_[{name, sort}] = &function;
        signature->functions[&function].role = Role::Read;
        signature->readers[sorts.type_of(sort)] = &function;
    }
    return *operators_.at({name, sort});
}

void Elaborator::complete_signature() {
    for (; completed_ < sorts.higher_order().size(); ++completed_) {
        const Sort sort = sorts.higher_order()[completed_];
        try {
            reader_of(sort);
        } catch (const Unhandled&) { // its elements are of a theory that is not handled
            signature->readers[sorts.type_of(sort)] = nullptr;
        }
    }
}

Term Elaborator::read(Term array, const Terms& indices) {
    Terms operands{array};
    operands.append_range(indices);
    return logic::apply(reader_of(sort_of(array)), operands);
}

Term Elaborator::store(Term array, Term index, Term value) {
    const logic::Function*& function = operators_[{"store", sort_of(array)}];
    if (function == nullptr) {
        function = &uninterpreted("store", {array, index, value}, array.type());
        Terms names = function->parameter_names();
        const Term stored = logic::apply(*function, names);
        const Term other = logic::variable("i", index.type());
        const Term law =
            joined(Op::Eq, read(stored, {other}),
                   logic::ite(joined(Op::Eq, other, names[1]), names[2], read(names[0], {other})));
        const Term at_index =
            logic::forall(names, joined(Op::Eq, read(stored, {names[1]}), names[2]));
        names.push_back(other);
        signature->functions[function] = {.role = Role::Store,
                                          .axioms = {at_index, logic::forall(names, law)}};
    }
    return logic::apply(*function, Terms{array, index, value});
}

Term Elaborator::constant_array(Sort sort, Term value) {
    const logic::Function*& function = operators_[{"const", sort}];
    if (function == nullptr) {
        function = &uninterpreted("const", {value}, sorts.type_of(sort));
        const Terms names{function->parameters[0].name,
                          logic::variable("i", sorts.type_of(sort->arguments[0]))};
        const Term element = read(logic::apply(*function, std::span(names).first(1)), {names[1]});
        signature->functions[function] = {
            .role = Role::Constant,
            .axioms = {logic::forall(names, joined(Op::Eq, element, names[0]))}};
    }
    return logic::apply(*function, Terms{value});
}

/// A new function of the largest parts of the body that do not depend on the parameters, so that a
/// `lambda` is one function wherever it is written. With no such part, it takes `true`.
Term Elaborator::closure(const Terms& parameters, Term body) {
    for (const logic::Function* called : logic::functions_reached(std::span(&body, 1))) {
        engine::smtlib::Signature::Entry& entry = signature->functions.at(called);
        entry.recurses_unseen = entry.recurses_unseen || (called->has_body && !entry.definition);
    }
    Terms captured;
    logic::visit(body, [&](Term part) {
        const bool is_fixed = part.loose() == 0 && !logic::occurs_any(parameters, part);
        if (is_fixed && part.contains(Op::Variable)) {
            captured.push_back(part);
        }
        return !is_fixed;
    });
    Terms names;
    for (const Term part : captured) {
        names.push_back(logic::fresh_variable("y", part.type()));
    }
    body = logic::substitute(body, captured, names);
    if (captured.empty()) {
        captured.push_back(logic::boolean(true));
        names.push_back(logic::fresh_variable("y", logic::Type::boolean()));
    }
    Terms all = names;
    all.append_range(parameters);
    const logic::Function*& function = closures_[logic::forall(
        all, logic::symbol(std::to_string(names.size()), Terms{body}, logic::Type::boolean()))];
    if (function == nullptr) {
        Sorts parts;
        for (const Term parameter : parameters) {
            parts.push_back(sort_of(parameter));
        }
        parts.push_back(sort_of(body));
        function = &uninterpreted(fmt::format("lambda{}", closures_.size()), names,
                                  sorts.type_of(sorts.make(*sorts.built_in("=>"), parts)));
        const Term value = read(logic::apply(*function, names), parameters);
        signature->functions[function] = {
            .role = Role::Closure, .axioms = {logic::forall(all, joined(Op::Eq, value, body))}};
    }
    return logic::apply(*function, captured);
}

} // namespace uriel::frontend::smtlib
