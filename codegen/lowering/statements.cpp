#include "codegen/lowering/statements.hpp"

#include "codegen/lowering/stores.hpp"
#include "engine/program/names.hpp"
#include "engine/program/printer.hpp"
#include "engine/program/rules.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::codegen {

using engine::Form;
using engine::Program;
using logic::Declaration;
using logic::Op;
using logic::Term;
using logic::Terms;

Variable* CodeLowering::define(const Declaration& declared, const std::string& spelling) {
    Shape shape = terms_.context().shapes.of(declared.domain).substituted(terms_.types());
    if (in_words_.contains(declared.name)) {
        shape = Shape::integer(word, meet(in_words_.at(declared.name), shape.range));
    } else if (declared.name.type().is(logic::TypeKind::Int) && shape.width.is_big()) {
        stored_.try_emplace(declared.name);
    }
    return terms_.define(declared.name, spelling, shape);
}

Variable* CodeLowering::introduce(const Declaration& declared) {
    introduced_[declared.name] = names_[declared.name] = declared.name;
    return define(declared, declared.name.name());
}

/// Code owes that each value that it stores lies in the variable's type.
void CodeLowering::trust_type(const Declaration& declared) {
    knowledge_.declare(
        declared.name,
        logic::both(declared.domain.contains(declared.name),
                    terms_.find(declared.name)->shape.range.contains(declared.name)));
}

void CodeLowering::turn_to(const Subject& subject) {
    subject_ = &subject;
    names_ = introduced_;
    knowledge_.restore({});
}

Declaration CodeLowering::parameter(const Declaration& declared) {
    const std::string& spelling = declared.name.name();
    const Declaration made{
        logic::variable(spelling + "@" + std::to_string(locals_++), declared.name.type()),
        engine::substitute(declared.domain, names_)};
    names_[declared.name] = made.name;
    define(made, spelling);
    return made;
}

Declaration CodeLowering::local(const Declaration& declared) {
    const Declaration made = parameter(declared);
    trust_type(made);
    return made;
}

Statement CodeLowering::start(const Declaration& declared) {
    Variable* variable = terms_.find(declared.name);
    // The value may never be computed, so nothing is learnt from its having been.
    Terms facts = knowledge_.save();
    std::optional<Expression> value = terms_.start_value(declared.domain, variable->shape);
    knowledge_.restore(std::move(facts));
    if (stored_.contains(declared.name)) {
        stored_[declared.name].push_back({value ? value->shape.range : Range(),
                                          {{}, logic::variable("#any", declared.name.type())}});
    }
    return declaration(
        variable,
        value.value_or(Expression{
            .operation = Operation::Abort,
            .text = "`" + variable->name +
                    "` is read before it is assigned, and no value of its type is known"}));
}

Term CodeLowering::own(Term term) const {
    return logic::substitute(term, names_);
}

/// The formula holds for some values of the other names, which may differ from place to place.
Term CodeLowering::about_state(Term formula) {
    logic::Substitution meanings = names_;
    for (const Term name : logic::free_names(formula)) {
        if (name.is(Op::Variable) && !names_.contains(name)) {
            meanings.emplace(name, knowledge_.unknown(name.type()));
        }
    }
    return logic::substitute(formula, meanings);
}

/// It may have too many: it does not see which names are hidden.
Names CodeLowering::changed_by(const Program& program) const {
    Names changed;
    engine::visit(program, [&](const Program& part) {
        const bool passes = part.is(Form::Call) || part.is(Form::Parameterised);
        const bool stores = part.is(Form::Assignment) || part.is(Form::Choice);
        Terms targets = passes ? part.arguments() : stores ? part.targets() : Terms();
        if (const engine::ProcedurePtr item = engine::item_called_by(part, subject_->home)) {
            changed.insert_range(own_callee(*item) != nullptr ? state_ : Names());
            if (!callees_.contains(part.name()) && !program.contains(Form::ProcBlock)) {
                targets = engine::results_among(item->parameters, targets);
            }
        }
        for (const Term target : targets) {
            const Term variable = passes ? target : engine::variable_of(target);
            if (variable.is(Op::Variable) && names_.contains(variable)) {
                changed.insert(names_.at(variable));
            }
        }
        if (part.is(Form::Call) && callees_.contains(part.name())) {
            changed.insert_range(callees_.at(part.name()).changes);
        }
        return true;
    });
    return changed;
}

void CodeLowering::forget(const Names& variables) {
    for (const Term variable : variables) {
        knowledge_.forget(variable);
    }
}

void CodeLowering::lower(const Program& program, Block& block) {
    if (!program.is(Form::Iteration)) {
        knowledge_.assume(about_state(subject_->precondition_of(program)));
    }
    switch (program.form()) {
    case Form::Skip: return;
    case Form::Abort: return block.push_back(effect(Operation::Abort, "the code aborts"));
    case Form::Assertion: // a triple owes it
        return knowledge_.assume(subject_->development ? Term() : about_state(program.pre()));
    case Form::Assignment:
    case Form::Choice: return store(program, block);
    case Form::Alternation:
    case Form::Iteration: return guarded(program, block);
    case Form::Call:
        return callees_.contains(program.name()) ? call(program, block) : call_item(program, block);
    case Form::Sequence:
        for (const Program& part : program.parts()) {
            lower(part, block);
        }
        return;
    default: break;
    }
    const logic::Substitution outer = names_;
    switch (program.form()) {
    case Form::ConBlock:
    case Form::VarBlock:
        for (const Declaration& declared : program.declarations()) {
            if (program.is(Form::ConBlock) || program.is_ghost()) {
                names_.erase(declared.name);
            } else {
                block.push_back(start(local(declared)));
            }
        }
        lower(program.body(), block);
        break;
    case Form::ProcBlock: procedure(program, block); break;
    case Form::Parameterised: parameterised(program, block); break;
    default: throw CannotCompile("`" + engine::to_string(program) + "` is not code");
    }
    names_ = outer;
}

/// A ghost has no name here, and its stores are left out.
void CodeLowering::store(const Program& program, Block& block) {
    Terms targets;
    Terms values;
    for (const auto [target, value] : std::views::zip(program.targets(), program.values())) {
        if (names_.contains(engine::variable_of(target))) {
            targets.push_back(own(target));
            values.push_back(own(value));
        }
    }
    if (!targets.empty()) {
        program.is(Form::Choice) ? choose(targets[0], values[0], block)
                                 : assign(targets, values, block);
    }
}

/// The value lies in its variable's type, since the code owes that.
Expression CodeLowering::value_for(Term variable, Term value, const Shape& shape) {
    Expression lowered = terms_.lower(value, shape.range);
    if (stored_.contains(variable)) {
        stored_[variable].push_back({lowered.shape.range, knowledge_.claim(value)});
    }
    return convert(std::move(lowered), shape);
}

void CodeLowering::assign(const Terms& targets, const Terms& values, Block& block) {
    std::vector<Store> stores;
    for (const Term target : targets) {
        stores.push_back({terms_.place(target)});
    }
    for (std::size_t position = 0; position < targets.size(); ++position) {
        stores[position].value =
            value_for(targets[position], values[position], stores[position].target.shape);
    }
    add_stores(std::move(stores), terms_, block);
    logic::Substitution old;
    for (const Term target : targets) {
        if (const Term variable = engine::variable_of(target); !old.contains(variable)) {
            old.emplace(variable, knowledge_.forget(variable));
        }
    }
    for (std::size_t position = 0; position < targets.size(); ++position) {
        if (targets[position].is_name()) {
            knowledge_.assume(
                logic::equal(targets[position], logic::substitute(values[position], old)));
        }
    }
}

void CodeLowering::choose(Term target, Term members, Block& block) {
    Expression place = terms_.place(target);
    const Expression set = terms_.lower(members);
    Expression member{Operation::First, set.shape.parts[0], {set}};
    if (stored_.contains(target)) {
        stored_[target].push_back(
            {member.shape.range, {{}, logic::variable("#any", target.type())}});
    }
    member = convert(std::move(member), place.shape);
    add_stores({{std::move(place), std::move(member)}}, terms_, block);
    knowledge_.forget(engine::variable_of(target));
}

void CodeLowering::guarded(const Program& program, Block& block) {
    const bool is_loop = program.is(Form::Iteration);
    Statement made{is_loop ? Statement::Kind::Loop : Statement::Kind::If};
    const Names changed = changed_by(program);
    if (is_loop) {
        // A triple owes its invariants, and the precondition is that of the law of iteration. A
        // development does not look at what a loop in its specification is annotated with.
        const std::optional<Term>& written = program.annotation().invariant;
        const std::optional<Term>& variant = program.annotation().variant;
        const Term invariant =
            subject_->development ? subject_->precondition_of(program) : written.value_or(Term());
        forget(changed);
        knowledge_.assume(about_state(invariant));
        if (!invariant.is(Op::True)) {
            made.comments.push_back("Invariant: " + logic::to_string(invariant));
        }
        if (variant) {
            made.comments.push_back("Variant: " + logic::to_string(*variant));
        }
    }
    Terms before = knowledge_.save();
    // Some guard holds, unless the specification is itself a program that may abort.
    const bool is_covered = !is_loop && (program.is_classical() ||
                                         subject_->contract.specification.is(Form::Specification));
    bool has_else = false;
    for (std::size_t branch = 0; branch < program.parts().size(); ++branch) {
        const Term guard = own(program.guards()[branch]);
        const bool is_last = is_covered && branch + 1 == program.parts().size();
        Expression test = is_last ? Expression::truth(true) : terms_.lower(guard);
        const bool is_dead = has_else || (test.is(Operation::Truth) && test.number.is_zero());
        Terms untaken = knowledge_.save();
        knowledge_.assume(guard);
        Block body;
        lower(program.parts()[branch],
              body); // even if it is dead, so that later locals keep their names
        knowledge_.restore(std::move(untaken));
        knowledge_.assume(logic::negation(guard));
        if (!is_dead) {
            has_else = test.is(Operation::Truth);
            made.blocks.push_back(std::move(body));
            if (is_loop || !has_else) {
                made.values.push_back(std::move(test));
            }
        }
    }
    if (!is_loop) {
        knowledge_.restore(std::move(before));
        forget(changed);
        if (!has_else) {
            made.blocks.push_back({effect(Operation::Abort, "no guard holds")});
        }
    }
    if (!made.values.empty()) {
        block.push_back(std::move(made));
    } else if (!made.blocks.empty()) {
        block.append_range(std::move(made.blocks[0]));
    }
}

/// It becomes a routine that returns its `res` parameters, and shares its `val-res` ones.
void CodeLowering::procedure(const Program& program, Block& block) {
    const engine::Procedure& declared = *program.procedure();
    Routine& caller = terms_.routine();
    Routine& routine =
        terms_.context().unit.routines.emplace_back(Routine::Kind::Procedure, declared.name);
    routine.member_of = caller.member_of;
    routine.documentation = {"proc " + declared.name + "(" +
                             engine::to_string(declared.parameters) + ")"};
    if (declared.introduced.is(Form::Specification)) {
        routine.documentation.push_back(engine::to_string(declared.introduced));
    }
    const auto outer_callees = callees_;
    const logic::Substitution outer = names_;
    Terms facts = knowledge_.save();
    callees_.erase(declared.name);
    Callee callee{&routine, {}, changed_by(program.body())};

    terms_.enter(routine);
    knowledge_.restore({});
    if (declared.variant) {
        names_.erase(declared.variant->name);
    }
    for (const engine::Parameter& parameter : declared.parameters) {
        const Declaration formal = local(parameter.declaration);
        callee.parameters.push_back({parameter.passing, formal});
        if (parameter.is_input()) {
            routine.parameters.push_back({terms_.find(formal.name), parameter.is_output()});
        } else {
            routine.results.push_back(terms_.find(formal.name));
            routine.body.push_back(start(formal));
        }
    }
    callees_[declared.name] = std::move(callee);
    lower(program.body(), routine.body);
    Statement& end = routine.body.emplace_back(Statement::Kind::Return);
    std::ranges::transform(routine.results, std::back_inserter(end.values), Expression::of);

    terms_.enter(caller);
    knowledge_.restore(std::move(facts));
    names_ = outer;
    lower(program.main(), block);
    callees_ = outer_callees;
}

void CodeLowering::call(const Program& program, Block& block) {
    const Callee& callee = callees_.at(program.name());
    Statement made{.kind = Statement::Kind::Call, .routine = callee.routine};
    Block copying_out;
    Names changed = callee.changes;
    for (std::size_t position = 0; position < callee.parameters.size(); ++position) {
        const engine::Parameter& parameter = callee.parameters[position];
        const Variable& formal = *terms_.find(parameter.name());
        const Term argument =
            logic::coerce(own(program.arguments()[position]), parameter.name().type());
        Expression value = parameter.is_input()
                               ? value_for(parameter.name(), argument, formal.shape)
                               : Expression();
        if (!parameter.is_output()) {
            made.values.push_back(std::move(value));
            continue;
        }
        changed.insert(argument);
        if (stored_.contains(argument)) {
            stored_[argument].push_back({formal.shape.range, {{}, parameter.name()}});
        }
        Expression place = terms_.lower(argument);
        if (!is_held_alike(place.shape, formal.shape)) {
            Variable* copy = &terms_.context().unit.variables.emplace_back(
                formal.name, formal.shape, &terms_.routine());
            block.push_back(parameter.is_input() ? declaration(copy, std::move(value))
                                                 : declaration(copy));
            copying_out.push_back(assignment(place, convert(Expression::of(copy), place.shape)));
            place = Expression::of(copy);
        }
        (parameter.is_input() ? made.values : made.targets).push_back(std::move(place));
    }
    block.push_back(std::move(made));
    block.append_range(std::move(copying_out));
    forget(changed);
}

/// Its parameters are locals.
void CodeLowering::parameterised(const Program& program, Block& block) {
    Terms arguments;
    for (const Term argument : program.arguments()) {
        arguments.push_back(own(argument));
    }
    Terms formals;
    for (const engine::Parameter& parameter : program.parameters()) {
        const Declaration formal = local(parameter.declaration);
        block.push_back(start(formal));
        if (parameter.is_input()) {
            assign({formal.name}, {logic::coerce(arguments[formals.size()], formal.name.type())},
                   block);
        }
        formals.push_back(formal.name);
    }
    lower(program.body(), block);
    for (std::size_t position = 0; position < formals.size(); ++position) {
        if (program.parameters()[position].is_output()) {
            assign({arguments[position]}, {formals[position]}, block);
        }
    }
}

} // namespace uriel::codegen
