#include "logic/terms/build.hpp"

#include "logic/algebra/ranges.hpp"
#include "logic/data/operators.hpp"
#include "logic/limits.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/term_table.hpp"

#include <algorithm>
#include <array>
#include <atomic>

#include <fmt/format.h>

namespace uriel::logic {
namespace {

using Detail = TermTable::Detail;

constexpr std::uint32_t private_index = TermTable::serial_mark + private_serial;

Term named(Op op, std::string_view name, Type type, std::uint32_t index,
           std::span<const Term> children = {}) {
    const Detail detail{.name = std::string(name)};
    return TermTable::intern(op, type, children, index, &detail);
}

Type binder_type(Op op, Term body) {
    if (op == Op::Forall || op == Op::Exists) {
        if (body.type() != Type::boolean()) {
            throw TypeError("a quantifier's body is Bool, not " + body.type().to_string());
        }
        return body.type();
    }
    if (op == Op::BagOf || op == Op::SetOf) {
        return op == Op::BagOf ? Type::bag(body.type()) : Type::set(body.type());
    }
    if (op == Op::SeqOf || op == Op::FiniteSetOf) {
        return op == Op::SeqOf ? Type::array(body.type()) : Type::finite_set(body.type());
    }
    if (!body.type().is_numeric()) {
        throw TypeError("this fold takes numbers, not " + body.type().to_string());
    }
    return body.type();
}

Term joined(Op op, std::span<const Term> parts) {
    if (parts.empty()) {
        return boolean(op == Op::And);
    }
    Term result = parts[0];
    for (const Term part : parts.subspan(1)) {
        result = make(op, {result, part});
    }
    return result;
}

} // namespace

Term boolean(bool value) {
    static const Term falsity = TermTable::intern(Op::False, Type::boolean());
    return value ? Term() : falsity;
}

Term numeral(const Number& value) {
    const Detail detail{.number = value};
    return TermTable::intern(Op::Numeral, value.is_integer() ? Type::integer() : Type::real(), {},
                             0, &detail);
}

Term constant(std::string_view name, Type type) {
    return named(Op::Constant, name, type, 0);
}

Term variable(std::string_view name, Type type) {
    return named(Op::Variable, name, type, 0);
}

Term fresh_variable(std::string_view name, Type type) {
    static std::atomic<std::uint32_t> made = 0;
    return named(Op::Variable, name, type, 1 + made++ % private_serial);
}

Term eigenvariable(std::string_view stem, Type type, std::uint32_t serial) {
    if (serial == 0 || serial >= private_serial) {
        throw LimitExceeded("a proof has made too many names");
    }
    return named(Op::Variable, stem, type, TermTable::serial_mark + serial);
}

Term local(std::string_view name, Type type) {
    return named(Op::Local, name, type, private_index);
}

Term private_constant(std::string_view name, Type type) {
    return named(Op::Constant, name, type, private_index);
}

Term private_symbol(std::string_view name, std::span<const Term> arguments, Type result) {
    return named(Op::Symbol, name, result, private_index, arguments);
}

Term initial_of(Term name) {
    return named(Op::Initial, name.name(), name.type(), name.index());
}

Term current_of(Term initial) {
    return named(Op::Variable, initial.name(), initial.type(), initial.index());
}

Term bound(std::uint32_t index, Type type) {
    return TermTable::intern(Op::Bound, type, {}, index);
}

Term apply(const Function& function, std::span<const Term> arguments) {
    const std::size_t wanted = function.parameters.size();
    if (arguments.size() != wanted) {
        throw TypeError(fmt::format("`{}` takes {} argument{}, not {}", function.name, wanted,
                                    wanted == 1 ? "" : "s", arguments.size()));
    }
    Terms coerced;
    for (const Term argument : arguments) {
        const Term parameter = function.parameters[coerced.size()].name;
        try {
            coerced.push_back(coerce(argument, parameter.type()));
        } catch (const TypeError&) {
            throw TypeError(fmt::format("`{}` takes {} for `{}`, not {}", function.name,
                                        parameter.type().to_string(), parameter.name(),
                                        argument.type().to_string()));
        }
    }
    const Detail detail{.function = &function};
    return TermTable::intern(Op::Apply, function.result.type(), coerced, 0, &detail);
}

Term symbol(std::string_view name, std::span<const Term> arguments, Type result) {
    return named(Op::Symbol, name, result, 0, arguments);
}

Term set_operator(std::uint32_t which, std::span<const Term> operands, Type result,
                  std::string_view label) {
    return named(Op::SetOperator, label, result, which, operands);
}

Term bind(Op op, std::span<const Term> names, Term range, Term body) {
    std::vector<Binding> bindings;
    for (const Term name : names) {
        bindings.push_back({name.is(Op::Initial) ? name.name() + "_0" : name.name(), name.type()});
    }
    return binder(op, std::move(bindings), abstract(range, names), abstract(body, names));
}

Term forall(std::span<const Term> names, Term body) {
    return bind(Op::Forall, names, boolean(true), body);
}

Term exists(std::span<const Term> names, Term body) {
    return bind(Op::Exists, names, boolean(true), body);
}

Term binder(Op op, std::vector<Binding> bindings, Term range, Term body) {
    if (range.type() != Type::boolean()) {
        throw TypeError("a range is Bool, not " + range.type().to_string());
    }
    if (op == Op::SeqOf && (bindings.size() != 1 || bindings[0].type != Type::integer())) {
        throw TypeError("a sequence is made over one integer variable");
    }
    const Type type = binder_type(op, body);
    if (bindings.empty() && (op == Op::Forall || op == Op::Exists)) {
        body = body.is(Op::Trigger) ? body[0] : body;
        return op == Op::Forall ? implies(range, body) : both(range, body);
    }
    if (body.is(Op::ToReal) && type == Type::real()) {
        // Only a fold that always has a value is an integer whenever its body is.
        const Term whole = binder(op, bindings, range, body[0]);
        if (op != Op::MaxOf && op != Op::MinOf && has_finite_range(whole)) {
            return coerce(whole, type);
        }
        body = make(Op::Divide, {body, numeral(1)});
    }
    const Detail detail{.bindings = std::move(bindings)};
    return TermTable::intern(op, type, std::array{range, body}, 0, &detail);
}

Term rebuild(Term term, std::span<const Term> children) {
    if (std::equal(children.begin(), children.end(), term.children().begin(), term.children().end(),
                   TermTable::identical)) {
        return term;
    }
    if (term.is_binder()) {
        return binder(term.op(), term.bindings(), children[0], children[1]);
    }
    switch (term.op()) {
    case Op::Apply: return logic::apply(term.function(), children);
    case Op::Data:
        if (!std::ranges::equal(children, term.children(), {}, &Term::type, &Term::type)) {
            return remake_data(term.index(), children, term.type(), term.name());
        }
        [[fallthrough]];
    case Op::Symbol:
    case Op::SetOperator: return named(term.op(), term.name(), term.type(), term.index(), children);
    default: return make(term.op(), children);
    }
}

Term conjunction(std::span<const Term> parts) {
    return joined(Op::And, parts);
}

Term disjunction(std::span<const Term> parts) {
    return joined(Op::Or, parts);
}

Term both(Term a, Term b) {
    if (a.type() == b.type() && (a.is(Op::True) || b.is(Op::True))) {
        return a.is(Op::True) ? b : a;
    }
    return make(Op::And, {a, b});
}

Term either(Term a, Term b) {
    if (a.type() == b.type() && (a.is(Op::False) || b.is(Op::False))) {
        return a.is(Op::False) ? b : a;
    }
    return make(Op::Or, {a, b});
}

Term implies(Term a, Term b) {
    return a.is(Op::True) && a.type() == b.type() ? b : make(Op::Implies, {a, b});
}

Term negation(Term a) {
    return make(Op::Not, {a});
}

Term iff(Term a, Term b) {
    return make(Op::Iff, {a, b});
}

Term ite(Term condition, Term then, Term otherwise) {
    return make(Op::Ite, {condition, then, otherwise});
}

Term equal(Term a, Term b) {
    return make(Op::Eq, {a, b});
}

Term less(Term a, Term b) {
    return make(Op::Lt, {a, b});
}

Term at_most(Term a, Term b) {
    return make(Op::Le, {a, b});
}

Term plus(Term a, Term b) {
    return make(Op::Add, {a, b});
}

Term minus(Term a, Term b) {
    return make(Op::Sub, {a, b});
}

Term times(Term a, Term b) {
    return make(Op::Mul, {a, b});
}

Term element_at(Term array, Term index) {
    return make(Op::Select, {array, index});
}

Term length(Term array) {
    return make(Op::Length, {array});
}

Term within(Term low, Term value, Term high) {
    return both(at_most(low, value), less(value, high));
}

} // namespace uriel::logic
