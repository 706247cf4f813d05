#include "engine/program/ghosts.hpp"

#include "engine/program/names.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace uriel::engine {

using logic::Term;
using logic::Terms;

namespace {

std::optional<Term> ghost_in(Term term, const Scope& scope) {
    return find_name(term, [&](Term name) {
        const Meaning* meaning = scope.find(name);
        return meaning != nullptr && meaning->is_ghost;
    });
}

bool is_ghost_target(Term target, const Scope& scope) {
    return ghost_in(variable_of(target), scope).has_value();
}

/// The terms of a statement that stay when it is erased, and what a ghost in one would do.
std::pair<Terms, std::string_view> real_terms(const Program& statement, const Scope& scope) {
    Terms terms;
    switch (statement.form()) {
    case Form::Assignment:
    case Form::Choice:
        for (std::size_t i = 0; i < statement.targets().size(); ++i) {
            if (!is_ghost_target(statement.targets()[i], scope)) {
                terms.insert(terms.end(), {statement.targets()[i], statement.values()[i]});
            }
        }
        return {terms, "decide a store to a variable that is no ghost"};
    case Form::Alternation:
    case Form::Iteration: return {statement.guards(), "decide a guard"};
    case Form::Call:
    case Form::Parameterised: terms = statement.arguments(); [[fallthrough]];
    case Form::VarBlock:
    case Form::ProcBlock:
        for (const logic::Declaration& declared : declared_for(statement, 0)) {
            terms.append_range(statement.is_ghost() ? Terms() : terms_of(declared.domain));
        }
        return {terms, "be passed to a procedure, or decide the type of what is no ghost"};
    default: return {};
    }
}

std::vector<Program> flat_parts(const Program& program) {
    return program.is(Form::Sequence) ? program.statements() : program.parts();
}

LoopAnnotation without_ghosts(LoopAnnotation annotation, const Scope& scope) {
    const auto is_haunted = [&](Term term) { return ghost_in(term, scope).has_value(); };
    if (annotation.variant && is_haunted(*annotation.variant)) {
        annotation.variant.reset();
    }
    if (annotation.invariant && is_haunted(*annotation.invariant)) {
        std::erase_if(annotation.clauses,
                      [&](const InvariantClause& clause) { return is_haunted(clause.formula); });
        annotation.invariant.reset();
        for (const InvariantClause& clause : annotation.clauses) {
            annotation.invariant =
                logic::both(annotation.invariant.value_or(Term()), clause.formula);
        }
    }
    return annotation;
}

/// Nothing when all of it goes.
std::optional<Program> what_stays(const Program& code, const Scope& scope);

std::optional<Program> real_assignment(const Program& assignment, const Scope& scope) {
    Terms targets;
    Terms values;
    for (std::size_t i = 0; i < assignment.targets().size(); ++i) {
        if (!is_ghost_target(assignment.targets()[i], scope)) {
            targets.push_back(assignment.targets()[i]);
            values.push_back(assignment.values()[i]);
        }
    }
    if (targets.empty()) {
        return std::nullopt;
    }
    return targets.size() == assignment.targets().size()
               ? assignment
               : Program::assignment(targets, values, assignment.line());
}

std::optional<Program> what_stays(const Program& code, const Scope& scope) {
    if (code.is(Form::Assertion)) {
        return std::nullopt;
    }
    if (code.is(Form::Assignment) || code.is(Form::Choice)) {
        return real_assignment(code, scope);
    }
    if (code.is_ghost()) {
        return what_stays(code.body(), scope.inside(code, 0));
    }
    std::vector<Program> parts;
    if (code.is(Form::Sequence)) {
        for (const Program& statement : code.statements()) {
            if (std::optional<Program> kept = what_stays(statement, scope)) {
                parts.push_back(std::move(*kept));
            }
        }
        return parts.empty() ? std::nullopt : std::optional(Program::sequence(std::move(parts)));
    }
    for (const Program& part : code.parts()) {
        parts.push_back(erased(part, scope.inside(code, parts.size())));
    }
    if (!code.is(Form::Iteration)) {
        return code.with_parts(std::move(parts));
    }
    const LoopAnnotation annotation = without_ghosts(code.annotation(), scope);
    return code.is_classical()
               ? Program::while_loop(code.guards()[0], parts[0], annotation, code.line())
               : Program::iteration(code.guards(), std::move(parts), annotation, code.line());
}

} // namespace

std::optional<Malformation> ghost_fault(const Program& program, const Scope& scope) {
    const auto [terms, role] = real_terms(program, scope);
    const auto is_hidden = [&](Term name) {
        const Meaning* meaning = scope.find(name);
        return meaning != nullptr && !meaning->hidden_by.empty();
    };
    for (const Term term : terms) {
        if (const std::optional<Term> state = find_name(term, is_hidden)) {
            return Malformation{program.line(),
                                fmt::format("`{}` is hidden in module `{}`: a specification may "
                                            "name it, but code can only call the procedures",
                                            state->name(), scope.find(*state)->hidden_by)};
        }
        if (const std::optional<Term> ghost = ghost_in(term, scope)) {
            return Malformation{
                program.line(),
                fmt::format("`{}` is a ghost, and so no part of the final program: it cannot {}",
                            ghost->name(), role)};
        }
    }
    const std::vector<Program> parts = flat_parts(program);
    for (std::size_t part = 0; part < parts.size(); ++part) {
        if (auto found = ghost_fault(parts[part], scope.inside(program, part))) {
            return found;
        }
    }
    return std::nullopt;
}

Program erased(const Program& code, const Scope& scope) {
    return what_stays(code, scope).value_or(Program::skip(code.line()));
}

} // namespace uriel::engine
