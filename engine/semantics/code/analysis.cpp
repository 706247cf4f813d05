#include "engine/semantics/code/analysis.hpp"

#include "engine/program/declared.hpp"
#include "engine/program/names.hpp"
#include "engine/program/parts.hpp"
#include "engine/program/printer.hpp"
#include "engine/program/rules.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <unordered_set>

namespace uriel::engine::semantics {

using logic::Term;
using logic::Terms;

Declarations declared_in(const Scope& scope, std::optional<Role> role) {
    Declarations declared;
    const bool is_local = role && *role != Role::Constant;
    for (const Meaning* meaning : is_local ? scope.visible_locals() : scope.visible()) {
        if (role ? meaning->role == *role : meaning->role != Role::Procedure) {
            declared.push_back(meaning->declaration);
        }
    }
    return declared;
}

Terms terms_in(const Program& program) {
    Terms terms;
    visit(program, [&](const Program& part) {
        const Terms own = own_terms(part);
        terms.insert(terms.end(), own.begin(), own.end());
        return true;
    });
    return terms;
}

Declarations changed_by(const Program& program, const Scope& scope, const Scope& shared) {
    std::unordered_set<Term> changed;
    visit(program, [&](const Program& part) {
        if (part.is(Form::Assignment) || part.is(Form::Choice) || part.is(Form::Specification)) {
            for (const Term target : part.is(Form::Specification) ? part.frame() : part.targets()) {
                changed.insert(variable_of(target));
            }
        } else if (part.is(Form::Parameterised)) {
            const Terms results = results_among(part.parameters(), part.arguments());
            changed.insert(results.begin(), results.end());
        } else if (const ProcedurePtr item = item_called_by(part, scope)) {
            changed.insert_range(changed_by_call(*item, part.arguments()));
        } else if (part.is(Form::Call)) {
            changed.insert(part.arguments().begin(), part.arguments().end());
        }
        return true;
    });
    Declarations variables = declared_in(scope, Role::Variable);
    std::erase_if(variables, [&](const logic::Declaration& declared) {
        const bool is_exposed =
            program.contains(Form::Command) && shared.find(declared.name) != nullptr;
        return (!changed.contains(declared.name) && !is_exposed) ||
               scope.sizes_an_array(declared.name.name());
    });
    return variables;
}

Terms executed_by(const Program& statement) {
    if (statement.is(Form::Alternation) || statement.is(Form::Iteration)) {
        return statement.guards();
    }
    const bool is_executed = statement.is(Form::Assignment) || statement.is(Form::Choice) ||
                             statement.is(Form::VarBlock) || statement.is(Form::Parameterised) ||
                             statement.is(Form::Call);
    return is_executed ? own_terms(statement) : Terms();
}

Duties duties_of(const Program& statement, const Scope& scope) {
    switch (statement.form()) {
    case Form::Assignment: return assignment_duties(statement, scope);
    case Form::Choice: return choice_duties(statement, scope);
    case Form::VarBlock: return declaration_duties(statement.declarations(), scope);
    case Form::Parameterised:
        return argument_duties(statement.parameters(), statement.arguments(), scope);
    default: return definedness(executed_by(statement), scope);
    }
}

Duties result_duties(const Program& parameterised, const Scope& inner) {
    Duties duties;
    for (std::size_t i = 0; i < parameterised.parameters().size(); ++i) {
        const Parameter& parameter = parameterised.parameters()[i];
        const Term formula =
            parameter.is_output()
                ? fits(parameter.name(), inner.domain_of(parameterised.arguments()[i]), inner)
                : Term();
        if (!formula.is(logic::Op::True)) {
            duties.push_back({"the result lies in its variable's type", formula});
        }
    }
    return duties;
}

bool is_exact(const Duty& duty, std::span<const Term> expressions) {
    if (!duty.formula.contains(logic::Op::Forall)) {
        return true;
    }
    const std::vector<const logic::Function*> reached = logic::functions_reached(expressions);
    return std::none_of(reached.begin(), reached.end(), [](const logic::Function* function) {
        return function->is_recursive() || !function->origin().group.empty();
    });
}

Term may_start(const Program& statement, const Scope& scope) {
    Term all;
    for (const Duty& duty : duties_of(statement, scope)) {
        Term met = duty.formula;
        if (const Terms executed = executed_by(statement); !is_exact(duty, executed)) {
            std::string name = "defined";
            for (const Term expression : executed) {
                name += ' ' + logic::to_string(expression) + ';';
            }
            const Terms arguments = logic::free_names(executed);
            for (const Term argument : arguments) {
                name += ' ' + argument.type().to_string();
            }
            met = logic::either(met, logic::symbol(name, arguments, logic::Type::boolean()));
        }
        all = logic::both(all, met);
    }
    return all;
}

std::string identity_of(const Program& program, const Scope& scope) {
    std::string text = to_string(program);
    for (const Term name : free_names(program)) {
        text += name.is(logic::Op::Constant) ? " | const " : " | var ";
        text += logic::to_string(scope.domain_of(name));
    }
    return text;
}

} // namespace uriel::engine::semantics
