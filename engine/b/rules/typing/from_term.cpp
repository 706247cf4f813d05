#include "engine/b/rules/formulas/matching.hpp"
#include "engine/b/rules/formulas/normal_form.hpp"
#include "engine/b/rules/typing/meaning.hpp"
#include "engine/b/rules/typing/translation.hpp"
#include "logic/limits.hpp"
#include "logic/sets/notation.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

namespace uriel::engine::b::rules {
namespace {

using logic::Op;
using logic::Term;
using logic::Type;
using logic::TypeKind;
using logic::sets::SetOp;
namespace sets = logic::sets;

Formula name_of(Term name) {
    return {Shape::Name, name.name(), name};
}

Formula opaque(Term term) {
    Formulas names{Formula()};
    for (const Term name : logic::free_names(term)) {
        names.push_back(name_of(name));
    }
    return {Shape::Call, "<" + sets::to_b(term) + " #" + std::to_string(term.hash()) + ">", names};
}

using sets::is_predicate;

Formula numeral(const logic::Number& number, bool real) {
    const std::string digits = number.abs().to_string() + (real && number.is_integer() ? ".0" : "");
    const Formula magnitude(Shape::Number, digits);
    if (number.sign() >= 0) {
        return magnitude;
    }
    return real ? infix({Shape::Number, "0.0"}, "rminus", magnitude) : call("-", magnitude);
}

Formula all_of_type(Type type) {
    if (type.is(TypeKind::Pair)) {
        return infix(all_of_type(type.parts()[0]), "*", all_of_type(type.parts()[1]));
    }
    if (type.is(TypeKind::Set)) {
        return call("POW", all_of_type(type.element()));
    }
    const std::string name = sets::to_b(type);
    return {sets::builtin(name) ? Shape::Constant : Shape::Name, name, sets::universe(type)};
}

class Writer {
public:
    Formula predicate(Term term) {
        if (term.is(Op::True) || term.is(Op::False)) {
            return constant(term.is(Op::True) ? "btrue" : "bfalse");
        }
        if (term.is_quantifier()) {
            return binder(term);
        }
        if (sets::is(term, SetOp::Finite)) {
            const Formula set = expression(term[0]);
            return infix(set, ":", call("FIN", set));
        }
        if (sets::is(term, SetOp::Distinct)) {
            return infix(call("card", call("{", list(term.children()))), "=",
                         {Shape::Number, std::to_string(term.children().size())});
        }
        return is_predicate(term) ? operation(term)
                                  : infix(expression(term), "=", constant("TRUE"));
    }

private:
    Formula expression(Term term) {
        if (is_predicate(term)) {
            return call("bool", predicate(term));
        }
        if (term.is(Op::True) || term.is(Op::False)) {
            return constant(term.is(Op::True) ? "TRUE" : "FALSE");
        }
        const Term plain = term.is(Op::ToReal) ? term[0] : term;
        if (plain.is(Op::Numeral)) {
            return numeral(plain.number(), term.type().is(TypeKind::Real));
        }
        if (term.is(Op::Neg) && term.type().is(TypeKind::Real)) {
            return infix(numeral(0, true), "rminus", expression(term[0]));
        }
        if (term.is_name()) {
            return name_of(term);
        }
        if (term.is_binder()) {
            return binder(term);
        }
        return term.is(Op::SetOperator) ? set_operator(term) : operation(term);
    }

    Formula list(std::span<const Term> items) {
        Formulas written;
        for (const Term item : items) {
            written.push_back(expression(item));
        }
        return join(written, ",");
    }

    Formula operation(Term term) {
        const std::optional<Formula> op = operator_of(term);
        if (!op) {
            return opaque(term);
        }
        const bool connects = term.is(logic::Family::Connective);
        Formulas operands;
        for (const Term operand : term.children()) {
            operands.push_back(connects ? predicate(operand) : expression(operand));
        }
        return op->with_children(std::move(operands));
    }

    Formula record(const std::string& keyword, Term term, Type type) {
        Formulas fields;
        for (std::size_t i = 0; i < type.labels().size(); ++i) {
            fields.push_back(infix({Shape::Label, type.labels()[i]}, ":", expression(term[i])));
        }
        return {Shape::Call, keyword, fields};
    }

    Formula named(Term term) {
        if (!sets::builtin(term.name())) {
            return expression(term[0]);
        }
        return term.children().size() == 1
                   ? Formula(Shape::Constant, term.name(), term)
                   : infix(constant(term.name()), "(", as_pair(list(term.children().subspan(1))));
    }

    Formula set_operator(Term term) {
        const SetOp op = *sets::operator_of(term);
        switch (op) {
        case SetOp::Empty: return {Shape::Constant, "{}", term};
        case SetOp::Universe: return all_of_type(term.type().element());
        case SetOp::Enumeration: return call("{", list(term.children()));
        case SetOp::Sequence: return call("[", list(term.children()));
        case SetOp::Record: return record("rec", term, term.type());
        case SetOp::Struct: return record("struct", term, term.type().element());
        case SetOp::Field: return infix(expression(term[0]), "'", {Shape::Label, term.name()});
        case SetOp::String: return {Shape::String, term.name().substr(1, term.name().size() - 2)};
        case SetOp::Named: return named(term);
        case SetOp::UnionOfAll:
        case SetOp::IntersectionOfAll:
            if (term[0].is(Op::SetOf) && !sets::is_comprehension(term[0])) {
                return binder(term[0], op == SetOp::UnionOfAll ? "UNION" : "INTER");
            }
            [[fallthrough]];
        default: return operation(term);
        }
    }

    /// The variables keep their names unless one would hide another.
    Formulas variables_of(Term binder) const {
        Formulas taken = bound_;
        for (const Term name : logic::free_names(binder)) {
            taken.emplace_back(Shape::Name, name.name());
        }
        Formulas variables;
        for (const logic::Binding& binding : binder.bindings()) {
            const Formula wanted =
                name_of(logic::variable(binding.name.empty() ? "xx" : binding.name, binding.type));
            variables.push_back(contains(taken, wanted) ? renamed(wanted, taken) : wanted);
            taken.emplace_back(Shape::Name, variables.back().text());
        }
        return variables;
    }

    Formula binder(Term term, const std::string& keyword = {}) {
        const Formulas variables = variables_of(term);
        logic::Terms names;
        for (const Formula& variable : variables) {
            names.push_back(*variable.term());
            bound_.emplace_back(Shape::Name, variable.text());
        }
        Formula result = opened(term, keyword, join(variables, ","), logic::open(term, names));
        bound_.resize(bound_.size() - variables.size());
        return result;
    }

    Formula opened(Term term, const std::string& keyword, const Formula& variables,
                   const logic::OpenedBinder& parts) {
        const auto over = [&](const std::string& spelling, Term condition) {
            return Formula(Shape::Binder, spelling, Formulas{variables, predicate(condition)});
        };
        const auto valued = [&](const std::string& spelling, Term value) {
            return Formula(Shape::Binder, spelling,
                           Formulas{variables, predicate(parts.range), expression(value)});
        };
        const std::string prefix = term.type().is(TypeKind::Real) ? "r" : "";
        switch (term.op()) {
        case Op::Forall: return over("!", logic::implies(parts.range, parts.body));
        case Op::Exists: return over("#", logic::both(parts.range, parts.body));
        case Op::Sum: return valued(prefix + "SIGMA", parts.body);
        case Op::Product: return valued(prefix + "PI", parts.body);
        case Op::SetOf: break;
        default: return opaque(term);
        }
        if (!keyword.empty()) {
            return valued(keyword, parts.body);
        }
        if (sets::is_comprehension(term)) {
            return over("SET", parts.range);
        }
        return sets::is_lambda(term) ? valued("%", parts.body[1])
                                     : call("ran", valued("%", parts.body));
    }

    Formulas bound_;
};

} // namespace

Formula formula_of(Term predicate) {
    try {
        return normal_form(Writer().predicate(predicate));
    } catch (const logic::LimitExceeded&) {
        return opaque(predicate);
    }
}

} // namespace uriel::engine::b::rules
