#include "engine/program/code.hpp"
#include "engine/program/names.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/format.h>

namespace uriel::engine {

using logic::Domain;
using logic::Function;
using logic::Op;
using logic::Term;
using logic::Terms;

namespace {

Term zero() {
    static const Term numeral = logic::numeral(0);
    return numeral;
}

/// Duties of one kind are joined, so that a report has one line for them.
void add(Duties& duties, std::string_view kind, Term formula) {
    if (formula.is(Op::True)) {
        return;
    }
    const auto same = std::find_if(duties.begin(), duties.end(),
                                   [&](const Duty& duty) { return duty.kind == kind; });
    if (same == duties.end()) {
        duties.push_back({kind, formula});
        return;
    }
    const Terms known = logic::conjuncts(same->formula);
    const Terms wanted = logic::conjuncts(formula);
    if (!std::all_of(wanted.begin(), wanted.end(),
                     [&](Term conjunct) { return is_among(conjunct, known); })) {
        same->formula = logic::both(same->formula, formula);
    }
}

bool may_be_undefined(Term term) {
    constexpr Op partial[] = {Op::Divide, Op::Div,   Op::Mod,   Op::Power, Op::Select,
                              Op::Store,  Op::MaxOf, Op::MinOf, Op::Apply};
    return std::any_of(std::begin(partial), std::end(partial),
                       [&](Op op) { return term.contains(op); });
}

Term without_widening(Term term) {
    return term.is(Op::ToReal) ? term[0] : term;
}

Term is_not_zero(Term divisor) {
    divisor = without_widening(divisor);
    return divisor.is(Op::Numeral) && !divisor.number().is_zero()
               ? Term()
               : logic::make(Op::Ne, {divisor, zero()});
}

/// The recursive calls in a function's body.
Terms own_calls(const Function& function) {
    Terms calls;
    logic::visit(function.body, [&](Term part) {
        if (part.is(Op::Apply) && &part.function() == &function) {
            calls.push_back(part);
        }
        return part.contains(Op::Apply);
    });
    return calls;
}

class Definedness {
public:
    using BodyConditions = std::unordered_map<const Function*, Term>;

    Definedness(const Scope& scope, BodyConditions& bodies, const Function* inside = nullptr)
        : scope_(scope), bodies_(bodies), inside_(inside) {}

    void collect(Term term, Duties& duties) {
        if (!may_be_undefined(term)) {
            return;
        }
        if (term.is_binder()) {
            collect_binder(term, duties);
        } else if (term.is(Op::And) || term.is(Op::Implies) || term.is(Op::Or) ||
                   term.is(Op::Ite)) {
            collect(term[0], duties);
            collect_guarded(term[0], !term.is(Op::Or), term[1], duties);
            if (term.is(Op::Ite)) {
                collect_guarded(term[0], false, term[2], duties);
            }
        } else {
            for (const Term child : term.children()) {
                collect(child, duties);
            }
            collect_operator(term, duties);
        }
    }

private:
    void collect_guarded(Term guard, bool holds, Term term, Duties& duties) {
        Duties guarded;
        collect(term, guarded);
        for (const Duty& duty : guarded) {
            add(duties, duty.kind,
                logic::implies(holds ? guard : logic::negation(guard), duty.formula));
        }
    }

    void collect_binder(Term term, Duties& duties) {
        const logic::OpenedBinder opened = logic::open(term);
        Duties inner;
        collect(opened.range, inner);
        collect_guarded(opened.range, true, opened.body, inner);
        for (const Duty& duty : inner) {
            add(duties, duty.kind, logic::forall(opened.variables, duty.formula));
        }
        if (term.is(Op::MaxOf) || term.is(Op::MinOf)) {
            add(duties, "the range of `max` or `min` is not empty",
                logic::exists(opened.variables, opened.range));
        }
    }

    void collect_operator(Term term, Duties& duties) {
        switch (term.op()) {
        case Op::Divide:
        case Op::Div:
        case Op::Mod: add(duties, "the divisor is not 0", is_not_zero(term[1])); break;
        case Op::Power:
            add(duties, "the exponent is not negative", fits(term[1], Domain::natural(), scope_));
            break;
        case Op::Select:
        case Op::Store:
            add(duties, "the index is in range",
                logic::within(zero(), term[1],
                              scope_.domain_of(term[0]).length().value_or(logic::length(term[0]))));
            break;
        case Op::Apply:
            // A function's own definition answers for its recursive calls.
            if (&term.function() != inside_) {
                add(duties, "the function's arguments lie in their types",
                    term.function().accepts(term.children()));
                add(duties, "the function's body is defined",
                    term.function().at(body_condition(term.function()), term.children()));
            }
            break;
        default: break;
        }
    }

    /// Over the parameters: that the body is defined, in this call and in those that it leads to.
    Term body_condition(const Function& function) {
        if (const auto known = bodies_.find(&function); known != bodies_.end()) {
            return known->second;
        }
        const Scope no_names;
        Duties duties;
        Definedness(no_names, bodies_, &function).collect(function.body, duties);
        const Term condition = in_every_call(function, all_of(duties));
        bodies_.emplace(&function, condition);
        return condition;
    }

    /// A recursive call has a smaller measure, and keeps the arguments that are only handed on.
    static Term in_every_call(const Function& function, Term condition) {
        const Terms calls = own_calls(function);
        if (calls.empty() || condition.is(Op::True)) {
            return condition;
        }
        Terms later = function.parameter_names();
        Terms varying;
        for (std::size_t position = 0; position < later.size(); ++position) {
            Term& name = later[position];
            if (std::any_of(calls.begin(), calls.end(),
                            [&](Term call) { return call[position] != name; })) {
                name = logic::fresh_variable(name.name(), name.type());
                varying.push_back(name);
            }
        }
        Term reached = function.accepts(later);
        if (function.measure) {
            reached =
                logic::both(reached, logic::within(zero(), function.at(*function.measure, later),
                                                   *function.measure));
        }
        return logic::both(
            condition, logic::bind(Op::Forall, varying, reached, function.at(condition, later)));
    }

    const Scope& scope_;
    BodyConditions& bodies_;
    const Function* inside_;
};

void add_lengths(Duties& duties, const Domain& domain, const Scope& scope) {
    add(duties, "the array's length is defined", all_of(definedness(lengths_of(domain), scope)));
}

Term with_stored(Term whole, std::span<const Term> indices, Term value) {
    if (indices.empty()) {
        return value;
    }
    const Term inner = with_stored(logic::element_at(whole, indices[0]), indices.subspan(1), value);
    return logic::make(Op::Store, {whole, indices[0], inner});
}

} // namespace

Term all_of(const Duties& duties) {
    Term all;
    for (const Duty& duty : duties) {
        all = logic::both(all, duty.formula);
    }
    return all;
}

Duties definedness(std::span<const Term> expressions, const Scope& scope) {
    Duties duties;
    Definedness::BodyConditions bodies;
    Definedness walker(scope, bodies);
    for (const Term expression : expressions) {
        walker.collect(expression, duties);
    }
    return duties;
}

Term domain_of_call(Term call) {
    Definedness::BodyConditions bodies;
    for (const Function* function : logic::functions_reached(Terms{call})) {
        if (function->is_recursive()) {
            bodies.emplace(function, Term());
        }
    }
    const Scope no_names;
    Duties duties;
    Definedness(no_names, bodies).collect(call, duties);
    return all_of(duties);
}

Term fits(Term value, const Domain& domain, const Scope& scope) {
    const bool plainly = value.is(Op::Numeral)
                             ? value.number().sign() >= 0
                             : value.is_name() && scope.domain_of(value) == domain;
    return plainly ? Term() : domain.contains(value);
}

Duties declaration_duties(std::span<const logic::Declaration> declarations, const Scope& scope) {
    Duties duties;
    for (const logic::Declaration& declaration : declarations) {
        add_lengths(duties, declaration.domain, scope);
    }
    return duties;
}

Duties assignment_duties(const Program& assignment, const Scope& scope) {
    Duties duties = definedness(assignment.values(), scope);
    for (const Duty& duty : definedness(assignment.targets(), scope)) {
        add(duties, duty.kind, duty.formula);
    }
    for (std::size_t position = 0; position < assignment.targets().size(); ++position) {
        add(duties, "the value lies in its variable's type",
            fits(assignment.values()[position], scope.domain_of(assignment.targets()[position]),
                 scope));
    }
    return duties;
}

Domain domain_at_call(std::span<const Parameter> parameters, std::size_t position,
                      std::span<const Term> arguments) {
    logic::Substitution earlier;
    for (std::size_t other = 0; other < position; ++other) {
        earlier.emplace(parameters[other].name(), arguments[other]);
    }
    return substitute(parameters[position].declaration.domain, earlier);
}

Duties argument_duties(std::span<const Parameter> parameters, std::span<const Term> arguments,
                       const Scope& scope) {
    Duties duties = definedness(arguments, scope);
    for (std::size_t position = 0; position < parameters.size(); ++position) {
        const Domain domain = domain_at_call(parameters, position, arguments);
        add_lengths(duties, domain, scope);
        if (parameters[position].is_input()) {
            add(duties, "the argument lies in its parameter's type",
                fits(arguments[position], domain, scope));
        }
    }
    return duties;
}

logic::Substitution effect_of(const Program& assignment) {
    logic::Substitution effect;
    for (std::size_t position = 0; position < assignment.targets().size(); ++position) {
        Terms indices;
        Term variable = assignment.targets()[position];
        for (; variable.is(Op::Select); variable = variable[0]) {
            indices.insert(indices.begin(), variable[1]);
        }
        Term& value = effect.try_emplace(variable, variable).first->second;
        value = with_stored(value, indices, assignment.values()[position]);
    }
    return effect;
}

std::vector<Owed> reliance_on_functions(std::span<const Term> expressions, const Scope& scope) {
    std::vector<Owed> owed;
    if (std::none_of(expressions.begin(), expressions.end(),
                     [](Term expression) { return expression.contains(Op::Apply); })) {
        return owed;
    }
    for (const obligations::FactPtr& fact :
         scope.definitions(logic::functions_reached(expressions))) {
        if (fact->owes.empty()) {
            continue;
        }
        obligations::Obligation relies{.facts = {fact}};
        relies.oracle.clear(); // it claims nothing of its own: the graph judges the definition
        relies.procedure = [fact](obligations::Prover&) {
            return obligations::Verdict{
                .outcome = obligations::Outcome::Proved, .by = "definition", .leans_on = {fact}};
        };
        relies.notation = [fact] { return fmt::format("the definition of {} stands", fact->name); };
        owed.push_back({std::make_shared<const obligations::Obligation>(std::move(relies)), "",
                        "the function that is called returns"});
    }
    return owed;
}

} // namespace uriel::engine
