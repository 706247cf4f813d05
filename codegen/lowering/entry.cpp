#include "codegen/lowering/entry.hpp"

#include "codegen/lowering/checks.hpp"
#include "codegen/passes/flow.hpp"
#include "engine/program/printer.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>

namespace uriel::codegen {

using logic::Declaration;
using logic::Term;

namespace {

std::vector<std::string> documentation_of(const Subject& subject, const Interface& interface) {
    std::vector<std::string> lines = subject.comment;
    if (!lines.empty()) {
        lines.emplace_back();
    }
    if (!interface.space.names.empty()) {
        lines.push_back("Given: " + logic::to_string(interface.space.names));
    }
    if (const Term required =
            logic::conjunction(logic::conjuncts(logic::conjunction(interface.space.conditions)));
        !required.is(logic::Op::True)) {
        lines.push_back("Requires: " + logic::to_string(required));
    }
    for (const engine::ModulePtr& module : subject.home.modules_named()) {
        lines.push_back("Uses: " + module->id.name + ", from its first state");
    }
    const engine::Program& specification = subject.stated;
    lines.push_back(specification.is(engine::Form::Specification)
                        ? (subject.contract.is_partial ? "Ensures, if it ends: " : "Ensures: ") +
                              logic::to_string(specification.post())
                        : "Refines: " + engine::to_string(specification));
    return lines;
}

void add_checks(const Subject& subject, const Interface& interface, TermLowering& terms) {
    Routine& routine = terms.routine();
    Checks checks(terms, subject.contract.scope, *terms.context().prover, true);
    engine::Declarations given = interface.space.names;
    std::erase_if(given, [&](const auto& each) { return interface.lengths.contains(each.name); });
    const Checks::Untested untested(terms, given);
    const auto add = [&](std::vector<Checks::Check> made, Term evident = {}) {
        for (auto& [formula, test] : made) {
            const auto is_input = [&](Term name) { return interface.inputs.contains(name); };
            if (formula != evident && std::ranges::all_of(names_read_by(formula), is_input)) {
                routine.body.push_back(
                    effect(Operation::Require, logic::to_string(formula), {std::move(test)}));
            }
        }
    };
    for (const Declaration& declared : interface.space.names) {
        if (interface.inputs.contains(declared.name) &&
            !interface.lengths.contains(declared.name)) {
            const auto own = interface.lengths.find(declared.domain.length().value_or(Term()));
            const bool gives_length =
                own != interface.lengths.end() && own->second == declared.name;
            add(checks.of(declared),
                gives_length ? logic::conjuncts(declared.domain.contains(declared.name))[0]
                             : Term());
        }
    }
    for (const Term conjunct : logic::conjuncts(logic::conjunction(interface.space.conditions))) {
        if (std::ranges::all_of(names_read_by(conjunct),
                                [&](Term name) { return interface.inputs.contains(name); })) {
            add(checks.of(conjunct));
        }
    }
}

/// After each assignment of the variable, the flag is set.
void add_flag(Block& block, const Variable* variable, Variable* flag) {
    for (std::size_t position = 0; position < block.size(); ++position) {
        for (Block& inner : block[position].blocks) {
            add_flag(inner, variable, flag);
        }
        if (!block[position].is(Statement::Kind::Declare) &&
            std::ranges::contains(block[position].targets, variable, &Expression::variable)) {
            block.insert(block.begin() + static_cast<std::ptrdiff_t>(++position),
                         assignment(Expression::of(flag), Expression::truth(true)));
        }
    }
}

} // namespace

Entry lower_entry(const Subject& subject, Context& context, EntryOptions options) {
    const Interface interface = interface_of(subject, context);
    Routine& routine = context.unit.routines.emplace_back(Routine::Kind::Public, subject.name,
                                                          documentation_of(subject, interface));
    TermLowering terms(context, routine, context.prover);
    CodeLowering code(subject, terms, interface.in_words);
    for (const Declaration& declared : interface.space.names) {
        Variable* variable = code.introduce(declared);
        if (interface.lengths.contains(declared.name)) {
            variable->shape = context.shapes.size();
        } else if (interface.inputs.contains(declared.name)) {
            routine.parameters.push_back({variable, interface.changed.contains(declared.name)});
        }
    }
    for (const Declaration& declared : interface.space.names) {
        if (const auto array = interface.lengths.find(declared.name);
            array != interface.lengths.end()) {
            routine.body.push_back(
                declaration(terms.find(declared.name), terms.lower(logic::length(array->second))));
            terms.knowledge().assume(logic::equal(declared.name, logic::length(array->second)));
        }
    }
    if (options.is_checked) {
        add_checks(subject, interface, terms);
    }
    if (options.is_checked && !context.dialect.shares_values) {
        routine.body.append_range(alias_checks_for(routine));
    }
    code.make_objects(subject.home.modules(), interface.classes, routine.body);
    assume_precondition(subject, interface, code, terms.knowledge());
    for (const Declaration& declared : interface.space.names) {
        if (interface.is_result(declared.name)) {
            routine.results.push_back(terms.find(declared.name));
            routine.body.push_back(interface.sometimes_kept.contains(declared.name)
                                       ? code.start(declared)
                                       : declaration(routine.results.back()));
        }
    }
    code.lower(subject.contract.code, routine.body);
    for (const Declaration& declared : interface.space.names) {
        if (options.has_main && interface.sometimes_kept.contains(declared.name)) {
            Variable* flag = &context.unit.variables.emplace_back(declared.name.name() + "_is_set",
                                                                  Shape(), &routine);
            for (Routine* each : with_procedures(routine)) {
                add_flag(each->body, terms.find(declared.name), flag);
            }
            routine.body.insert(routine.body.begin(), declaration(flag, Expression::truth(false)));
            routine.results.push_back(flag);
        }
    }
    Statement& end = routine.body.emplace_back(Statement::Kind::Return);
    std::ranges::transform(routine.results, std::back_inserter(end.values), Expression::of);

    drop_dead_code(routine);
    separate_arguments(routine, context.unit);
    place_variables(routine);
    return {&routine,
            options.has_main ? &lower_main(subject, interface, context, &routine) : nullptr};
}

} // namespace uriel::codegen
