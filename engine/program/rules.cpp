#include "engine/program/rules.hpp"

#include "engine/program/declared.hpp"
#include "engine/program/names.hpp"
#include "engine/program/parts.hpp"
#include "logic/terms/build.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_set>

#include <fmt/format.h>

namespace uriel::engine {

using logic::Op;
using logic::Term;
using logic::Terms;

namespace {

using Fault = std::optional<std::string>;

bool declares(const Declarations& declarations, std::string_view name) {
    return std::any_of(declarations.begin(), declarations.end(),
                       [&](const auto& declaration) { return declaration.name.name() == name; });
}

std::optional<Term> name_in_lengths(const logic::Domain& domain,
                                    const std::function<bool(Term)>& test) {
    for (const Term length : terms_of(domain)) {
        if (const std::optional<Term> found = find_name(length, test)) {
            return found;
        }
    }
    return std::nullopt;
}

Fault fault_in_names(const Declarations& declarations, const Scope& scope) {
    std::unordered_set<std::string_view> seen;
    bool hides = false;
    for (const logic::Declaration& declaration : declarations) {
        const std::string& name = declaration.name.name();
        if (!declaration.name.is(Op::Variable)) {
            return fmt::format("`{}` is declared as a constant", name);
        }
        if (!seen.insert(name).second) {
            return fmt::format("`{}` is declared twice", name);
        }
        if (declares(declarations, name + "0")) {
            return fmt::format("`{0}0` is the initial value of `{0}`, and cannot be declared",
                               name);
        }
        const Meaning* outer = scope.find(name);
        if (outer != nullptr && !outer->hidden_by.empty()) {
            return fmt::format("`{}` is a variable of module `{}`, and cannot be declared again",
                               name, outer->hidden_by);
        }
        hides = hides || outer != nullptr;
    }
    if (!hides) {
        return std::nullopt;
    }
    const auto is_hidden = [&](Term name) {
        return name.is(Op::Variable) && seen.contains(name.name());
    };
    for (const Meaning* meaning : scope.visible_locals()) {
        const std::optional<Term> size = name_in_lengths(meaning->declaration.domain, is_hidden);
        if (size && !seen.contains(meaning->name)) {
            return fmt::format("`{}` cannot be hidden: the type of `{}` mentions it", size->name(),
                               meaning->name);
        }
    }
    return std::nullopt;
}

/// `usable` are those of the group that the declaration's lengths may mention.
Fault fault_in_lengths(const logic::Declaration& declaration, const Declarations& group,
                       const Declarations& usable, const Scope& scope) {
    const Terms lengths = terms_of(declaration.domain);
    if (lengths.empty()) {
        return std::nullopt;
    }
    if (const std::optional<Term> own = name_in_lengths(declaration.domain, [&](Term name) {
            return declares(group, name.name()) && !declares(usable, name.name());
        })) {
        return fmt::format("the length of `{}` cannot mention `{}`, which is declared with it",
                           declaration.name.name(), own->name());
    }
    const Scope inner = scope.with_variables(usable);
    for (const Term length : lengths) {
        if (Fault fault = fault_in_term(length, inner)) {
            return fault;
        }
    }
    return std::nullopt;
}

/// The variables that a statement itself changes.
Terms changed_by(const Program& statement, const Scope& scope) {
    Terms changed;
    if (statement.is(Form::Specification) || statement.is(Form::Assignment) ||
        statement.is(Form::Choice)) {
        std::transform(statement.targets().begin(), statement.targets().end(),
                       std::back_inserter(changed), variable_of);
    } else if (statement.is(Form::Parameterised)) {
        changed = results_among(statement.parameters(), statement.arguments());
    } else if (statement.is(Form::Call)) {
        if (const ProcedurePtr callee = callee_of(statement, scope)) {
            changed = callee->origin ? changed_by_call(*callee, statement.arguments())
                                     : results_among(callee->parameters, statement.arguments());
        }
    }
    return changed;
}

/// Finds a variable that a called procedure changes although, at the call, it sizes an array.
class ChangedSize {
public:
    explicit ChangedSize(const Scope& at_call) : at_call_(at_call) {}

    std::optional<Term> in(const Program& program, const Scope& scope) {
        for (const Term variable : changed_by(program, scope)) {
            const Meaning* meaning = scope.find(variable);
            if (meaning != nullptr && meaning == at_call_.find(variable) &&
                at_call_.sizes_an_array(variable.name())) {
                return variable;
            }
        }
        const Meaning* callee = program.is(Form::Call) ? scope.find(program.name()) : nullptr;
        if (callee != nullptr && callee->procedure &&
            seen_.insert(callee->procedure.get()).second) {
            return in(callee->procedure->introduced,
                      scope.back_to(*callee).with_procedure(callee->procedure, true));
        }
        for (std::size_t part = 0; part < program.parts().size(); ++part) {
            if (const auto found = in(program.parts()[part], scope.inside(program, part))) {
                return found;
            }
        }
        return std::nullopt;
    }

private:
    const Scope& at_call_;
    std::unordered_set<const Procedure*> seen_;
};

std::string cannot_change_size(Term variable) {
    return fmt::format("`{}` cannot change: the length of an array mentions it", variable.name());
}

Fault fault_in_changes(const Program& statement, const Scope& scope) {
    const Terms changed = changed_by(statement, scope);
    for (const Term variable : changed) {
        const Meaning* meaning = scope.find(variable);
        if (!variable.is(Op::Variable) || meaning == nullptr || meaning->role != Role::Variable) {
            return fmt::format("`{}` is not a variable, so it cannot change",
                               logic::to_string(variable));
        }
        if (meaning->is_fixed) {
            return fmt::format("`{}` is {}, so it cannot change", variable.name(),
                               meaning->is_ghost ? "the abstract state on entry"
                                                 : "a `val` parameter");
        }
        if (scope.sizes_an_array(variable.name())) {
            return cannot_change_size(variable);
        }
    }
    if (statement.is(Form::Assignment)) {
        const std::optional<Term> twice = assigned_twice(statement);
        return twice ? Fault(fmt::format("`{}` is assigned twice", twice->name())) : std::nullopt;
    }
    if (const std::optional<Term> twice = first_repeated(changed)) {
        return fmt::format("`{}` stands twice {}", twice->name(),
                           statement.is(Form::Specification) ? "in the frame" : "as a result");
    }
    return std::nullopt;
}

Fault fault_in_call(const Program& call, const Scope& scope) {
    const ProcedurePtr callee = callee_of(call, scope);
    if (!callee) {
        return fmt::format("`{}` is not a procedure", call.name());
    }
    if (Fault fault = fault_in_arguments(callee->parameters, call.arguments())) {
        return fault;
    }
    if (Fault fault = callee->origin ? why_not_callable(*callee, scope) : std::nullopt) {
        return fault;
    }
    const std::optional<Term> size = ChangedSize(scope).in(call, scope);
    return size ? Fault(cannot_change_size(*size)) : std::nullopt;
}

Fault fault_in_procedure(const Program& block, const Scope& scope) {
    const Procedure& procedure = *block.procedure();
    if (const Meaning* outer = scope.callee(procedure.name);
        outer != nullptr && outer->procedure->origin) {
        return fmt::format("`{}` is already a procedure", procedure.name);
    }
    Declarations all = declared_for(block, 0);
    all.push_back({logic::variable(procedure.name, {}), {}});
    if (Fault fault = fault_in_names(all, scope)) {
        return fault;
    }
    if (Fault fault = fault_in_names({all.back()}, scope)) {
        return fault;
    }
    if (Fault fault = fault_in_parameters(procedure.parameters, scope)) {
        return fault;
    }
    if (!procedure.variant) {
        return std::nullopt;
    }
    const Variant& variant = *procedure.variant;
    if (find_name(variant.measure, [&](Term name) { return name == variant.name; })) {
        return fmt::format("the variant `{}` mentions itself", variant.name.name());
    }
    return fault_in_term(variant.measure, scope.inside(block, 0));
}

Fault fault_in_terms(const Program& statement, const Scope& scope) {
    Terms terms = statement.targets();
    terms.insert(terms.end(), statement.values().begin(), statement.values().end());
    const std::size_t without_initials = terms.size() + (statement.is(Form::Assertion) ? 0 : 1);
    terms.push_back(statement.pre());
    terms.push_back(statement.post());
    terms.push_back(statement.annotation().invariant.value_or(Term()));
    terms.push_back(statement.annotation().variant.value_or(Term()));
    for (std::size_t position = 0; position < terms.size(); ++position) {
        if (Fault fault = fault_in_term(terms[position], scope, position >= without_initials)) {
            return fault;
        }
    }
    return std::nullopt;
}

Fault own_fault(const Program& program, const Scope& scope) {
    Fault fault;
    switch (program.form()) {
    case Form::VarBlock:
    case Form::ConBlock: return fault_in_declarations(program.declarations(), scope);
    case Form::ProcBlock: return fault_in_procedure(program, scope);
    case Form::Call: fault = fault_in_call(program, scope); break;
    case Form::Parameterised:
        fault = fault_in_parameters(program.parameters(), scope);
        fault = fault ? fault : fault_in_arguments(program.parameters(), program.arguments());
        break;
    default: break;
    }
    fault = fault ? fault : fault_in_terms(program, scope);
    return fault ? fault : fault_in_changes(program, scope);
}

/// Of two targets in one variable. Stores that do not clash are to the same part, where the later
/// counts, or to parts that lie apart; so neither changes whether the other is defined.
bool clash(const Terms& first, const Terms& second) {
    for (std::size_t step = 0; step < std::min(first.size(), second.size()); ++step) {
        if (!is_indexed(first[step]) &&
            position_of_field(first[step]) != position_of_field(second[step])) {
            return false;
        }
    }
    return first.size() != second.size() || std::ranges::none_of(first, is_indexed);
}

} // namespace

std::optional<Malformation> malformation(const Program& program, const Scope& scope) {
    if (Fault fault = own_fault(program, scope)) {
        return Malformation{program.line(), std::move(*fault)};
    }
    const auto parts = program.is(Form::Sequence) ? program.statements() : program.parts();
    for (std::size_t part = 0; part < parts.size(); ++part) {
        if (auto found = malformation(parts[part], scope.inside(program, part))) {
            return found;
        }
    }
    return std::nullopt;
}

Fault fault_in_declarations(const Declarations& declarations, const Scope& scope) {
    for (const logic::Declaration& declaration : declarations) {
        if (Fault fault = fault_in_lengths(declaration, declarations, {}, scope)) {
            return fault;
        }
    }
    return fault_in_names(declarations, scope);
}

Fault fault_in_parameters(const Parameters& parameters, const Scope& scope) {
    const Declarations group = declarations_of(parameters);
    Declarations usable;
    for (const Parameter& parameter : parameters) {
        if (Fault fault = fault_in_lengths(parameter.declaration, group, usable, scope)) {
            return fault;
        }
        if (parameter.passing == Passing::Value) {
            usable.push_back(parameter.declaration);
        }
    }
    return fault_in_names(group, scope);
}

Fault fault_in_arguments(const Parameters& parameters, const Terms& arguments) {
    if (parameters.size() != arguments.size()) {
        return fmt::format("there {} {} argument{} for {} parameter{}",
                           arguments.size() == 1 ? "is" : "are", arguments.size(),
                           arguments.size() == 1 ? "" : "s", parameters.size(),
                           parameters.size() == 1 ? "" : "s");
    }
    for (std::size_t position = 0; position < arguments.size(); ++position) {
        const Parameter& parameter = parameters[position];
        const logic::Type wanted = parameter.name().type();
        const logic::Type given = arguments[position].type();
        const bool widened = !parameter.is_output() && given == logic::Type::integer() &&
                             wanted == logic::Type::real();
        if (given != wanted && !widened) {
            return fmt::format("`{}` takes {}, not {}", parameter.name().name(), wanted.to_string(),
                               given.to_string());
        }
        if (parameter.is_output() && !arguments[position].is_name()) {
            return fmt::format("the result `{}` needs a variable, not `{}`",
                               parameter.name().name(), logic::to_string(arguments[position]));
        }
    }
    return std::nullopt;
}

Fault fault_in_term(Term term, const Scope& scope, bool is_postcondition) {
    if (!is_postcondition && term.contains(Op::Initial)) {
        return fmt::format("`{}` stands outside a postcondition",
                           logic::to_string(initials_in(term).at(0)));
    }
    const std::optional<Term> stray = find_name(
        term, [&](Term name) { return !name.is(Op::Constant) && scope.find(name) == nullptr; });
    return stray ? Fault(fmt::format("`{}` is not in scope here", stray->name())) : std::nullopt;
}

std::optional<Term> hidden_constant(const Program& program, const Scope& scope) {
    const auto is_hidden = [&](Term name) {
        const Meaning* meaning = name.is(Op::Constant) ? scope.find(name.name()) : nullptr;
        return meaning != nullptr && meaning->role != Role::Constant;
    };
    std::optional<Term> found;
    for (const Term term : own_terms(program)) {
        found = found ? found : find_name(term, is_hidden);
    }
    const auto parts = program.is(Form::Sequence) ? program.statements() : program.parts();
    for (std::size_t part = 0; part < parts.size() && !found; ++part) {
        found = hidden_constant(parts[part], scope.inside(program, part));
    }
    return found;
}

std::optional<Term> assigned_twice(const Program& assignment) {
    const Terms& targets = assignment.targets();
    for (std::size_t later = 1; later < targets.size(); ++later) {
        const Term variable = variable_of(targets[later]);
        for (std::size_t earlier = 0; earlier < later; ++earlier) {
            if (variable_of(targets[earlier]) == variable &&
                clash(path_to(targets[earlier]), path_to(targets[later]))) {
                return variable;
            }
        }
    }
    return std::nullopt;
}

std::optional<Term> first_repeated(const Terms& terms) {
    for (auto term = terms.begin(); term != terms.end(); ++term) {
        if (std::find(terms.begin(), term, *term) != term) {
            return *term;
        }
    }
    return std::nullopt;
}

Terms results_among(const Parameters& parameters, const Terms& arguments) {
    Terms results;
    for (std::size_t position = 0; position < std::min(parameters.size(), arguments.size());
         ++position) {
        if (parameters[position].is_output()) {
            results.push_back(arguments[position]);
        }
    }
    return results;
}

} // namespace uriel::engine
