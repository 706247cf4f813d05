// A procedure is lowered as a module is that has no state and no methods. Each is lowered twice:
// first in vain, to see which constants it reads and which of its integers fit a machine word.
#include "codegen/lowering/items.hpp"

#include "codegen/lowering/checks.hpp"
#include "codegen/lowering/interface.hpp"
#include "codegen/lowering/members.hpp"
#include "codegen/passes/flow.hpp"
#include "engine/program/names.hpp"
#include "engine/program/printer.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::codegen {

using engine::Declarations;
using logic::Declaration;
using logic::Term;
using logic::Terms;

namespace {

struct Part {
    Subject subject;
    engine::ProcedurePtr heading; ///< null for `initially`
    /// Each conjunct of the heading's precondition, and what is tested for it.
    std::vector<std::pair<Term, Term>> tests;
};

struct Blueprint {
    engine::Scope scope;
    Specialisation wanted; ///< with the classes of its own modules too
    std::vector<engine::ModulePtr> shared_modules;
    std::vector<engine::ModulePtr> own_modules;
    Declarations state;
    std::vector<Part> parts; ///< a procedure; or `initially`, and then the methods

    [[nodiscard]] bool is_module() const { return !parts[0].heading; }
};

/// What the first lowering finds out.
struct Layout {
    Declarations constants;
    /// Constants that are no parameters, each with the parameter whose length it is.
    std::unordered_map<Term, Term> lengths;
    Ranges in_words;
    bool is_trial = false;
};

/// What the scope takes for granted of these constants, and of no other name.
Terms conditions_on(const Declarations& constants, const engine::Scope& scope, bool with_axioms) {
    const Terms names = engine::names_of(constants);
    const auto space = engine::semantics::input_space(scope, Term(), names);
    Terms conditions = logic::conjuncts(logic::conjunction(space.conditions));
    std::erase_if(conditions, [&](Term condition) {
        return (!with_axioms && is_axiom(condition, space)) ||
               !std::ranges::all_of(names_read_by(condition),
                                    [&](Term name) { return engine::is_among(name, names); });
    });
    return conditions;
}

/// Those that have values in code.
Declarations constants_in(const engine::Scope& scope, Shapes& shapes) {
    Declarations constants = engine::semantics::declared_in(scope, engine::Role::Constant);
    std::erase_if(constants, [&](const Declaration& each) { return !shapes.has(each.domain); });
    return constants;
}

class ItemLowering {
public:
    ItemLowering(const Blueprint& item, const Layout& layout, Context& context)
        : item_(item), layout_(layout), context_(context),
          made_(item.is_module() ? &context.unit.classes.emplace_back() : nullptr),
          parts_{{&new_routine(made_ != nullptr ? Routine::Kind::Constructor : Routine::Kind::Item,
                               item.parts[0])}},
          terms_(context, *parts_[0].routine, context.prover, item.wanted.types),
          code_(item.parts[0].subject, terms_, layout.in_words) {
        add_surroundings();
        made_ != nullptr ? lower_class() : lower_routine(0);
        for (std::size_t position = 1; position <= parts_.size(); ++position) {
            tidy(*parts_[position % parts_.size()].routine); // a constructor may call methods
        }
    }

    /// Of a trial.
    Layout findings() {
        Layout found{constants_needed()};
        for (const Declaration& input :
             made_ == nullptr ? inputs_of(item_.parts[0]) : Declarations()) {
            const Declaration length{input.domain.length().value_or(Term()),
                                     logic::Domain::natural()};
            if (std::ranges::contains(found.constants, length)) {
                found.lengths.emplace(length.name, input.name);
            }
        }
        if (context_.dialect.has_machine_integers) {
            found.in_words = words_in(code_, given_, terms_.knowledge(), context_.linker->prover());
        }
        return found;
    }

    std::vector<Callable>& parts() { return parts_; }
    Class* made() { return made_; }

private:
    static Declarations inputs_of(const Part& part) {
        Declarations inputs;
        for (const engine::Parameter& parameter :
             part.heading ? part.heading->parameters : engine::Parameters()) {
            if (parameter.is_input()) {
                inputs.push_back(parameter.declaration);
            }
        }
        return inputs;
    }

    Routine& new_routine(Routine::Kind kind, const Part& part) {
        Routine& routine = context_.unit.routines.emplace_back(kind, part.subject.name);
        routine.member_of = made_;
        return routine;
    }

    Variable* held(Variable* variable) {
        if (made_ != nullptr) {
            variable->owner = nullptr;
            variable->is_member = true;
            made_->fields.push_back(variable);
        }
        return variable;
    }

    void add_surroundings() {
        Callable& first = parts_[0];
        for (const engine::ModulePtr& module : item_.shared_modules) {
            const ModuleClass& served = *item_.wanted.classes.at(module->id.name);
            first.routine->parameters.push_back({held(code_.add_object(*module, served))});
            first.modules.push_back(module->id.name);
        }
        for (const Declaration& constant : layout_.constants) {
            Variable* variable = held(code_.introduce(constant));
            given_[constant.name];
            if (layout_.lengths.contains(constant.name)) {
                variable->shape = context_.shapes.size();
            } else if (!layout_.is_trial) { // else a recursive call would read them all
                first.routine->parameters.push_back({variable});
                first.constants.push_back(constant.name);
            }
        }
    }

    void trust_constants() {
        for (const Declaration& constant : layout_.constants) {
            code_.trust_type(constant);
        }
        for (const Term condition : conditions_on(layout_.constants, item_.scope, false)) {
            terms_.knowledge().always(condition);
        }
    }

    void lower_class() {
        Routine& constructor = *parts_[0].routine;
        add_checks(0, {});
        trust_constants();
        for (const engine::ModulePtr& module : item_.own_modules) {
            held(code_.add_object(*module, *item_.wanted.classes.at(module->id.name)));
            constructor.body.push_back(code_.construction_of(*module));
        }
        code_.trust_objects();
        for (const Declaration& variable : item_.state) {
            held(code_.introduce(variable))->name = engine::unqualified(variable.name.name());
            code_.trust_type(variable);
            terms_.knowledge().declare(variable.name, size_bound_of(variable));
            terms_.knowledge().always(size_bound_of(variable));
        }
        for (const Part& part : item_.parts | std::views::drop(1)) {
            parts_.push_back({&new_routine(Routine::Kind::Method, part)});
            lower_routine(parts_.size() - 1);
        }
        terms_.enter(constructor);
        code_.turn_to(item_.parts[0].subject);
        for (const Declaration& variable : item_.state) {
            constructor.body.push_back(code_.start(variable));
        }
        code_.lower(item_.parts[0].subject.contract.code, constructor.body);
    }

    /// Gives the parameters under their own names.
    engine::Parameters add_parameters(const Part& part, Callable& callable) {
        engine::Parameters formals;
        for (const auto& [passing, declared] : part.heading->parameters) {
            const engine::Parameter& formal =
                formals.emplace_back(passing, code_.parameter(declared));
            Variable* variable = terms_.find(formal.name());
            if (item_.wanted.held.contains(variable->name) && !variable->shape.width.is_word()) {
                variable->shape = item_.wanted.held.at(variable->name);
            }
            callable.formals.push_back(variable);
            callable.names.push_back(formal.name());
            if (formal.is_input()) {
                callable.routine->parameters.push_back({variable, formal.is_output()});
            } else {
                callable.routine->results.push_back(variable);
            }
        }
        return formals;
    }

    void lower_routine(std::size_t position) {
        const Part& part = item_.parts[position];
        Routine& routine = *parts_[position].routine;
        terms_.enter(routine);
        code_.turn_to(part.subject);
        const engine::Parameters formals = add_parameters(part, parts_[position]);
        for (const Declaration& constant : layout_.constants) {
            if (layout_.lengths.contains(constant.name)) {
                const Term length = logic::length(code_.own(layout_.lengths.at(constant.name)));
                routine.body.push_back(
                    declaration(terms_.find(constant.name), terms_.lower(length)));
                parts_[position].lengths.push_back(routine.body.back());
                terms_.knowledge().assume(logic::equal(constant.name, length));
            }
        }
        add_checks(position, formals);
        if (made_ == nullptr) {
            trust_constants();
            code_.trust_objects();
        }
        trust_caller(part, formals);
        for (const engine::Parameter& formal : formals) {
            if (!formal.is_input()) {
                routine.body.push_back(code_.start(formal.declaration));
            }
        }
        code_.add_own(parts_[position], Names(std::from_range, engine::names_of(item_.state)));
        code_.lower(part.subject.contract.code, routine.body);
        Statement& end = routine.body.emplace_back(Statement::Kind::Return);
        std::ranges::transform(routine.results, std::back_inserter(end.values), Expression::of);
    }

    /// The caller meets the precondition. The statement's has the coupling too, which the
    /// constructor and each method establish, and nothing else can break.
    void trust_caller(const Part& part, const engine::Parameters& formals) {
        Knowledge& knowledge = terms_.knowledge();
        knowledge.assume(code_.about_state(
            logic::both(part.subject.contract.specification.pre(), part.subject.home.invariant())));
        for (const engine::Parameter& formal : formals) {
            code_.trust_type(formal.declaration);
            if (formal.is_input()) {
                knowledge.declare(formal.name(), size_bound_of(formal.declaration));
                knowledge.assume(size_bound_of(formal.declaration));
            }
        }
        for (const engine::Parameter& formal : formals) {
            if (formal.is_input()) {
                given_[formal.name()] = knowledge.save();
            }
        }
        for (const Declaration& constant : made_ == nullptr ? layout_.constants : Declarations()) {
            given_[constant.name] = knowledge.save();
        }
    }

    void add_checks(std::size_t position, const engine::Parameters& formals) {
        if (layout_.is_trial || !context_.linker->is_checked()) {
            return;
        }
        const Part& part = item_.parts[position];
        Declarations inputs = position == 0 ? layout_.constants : Declarations();
        std::erase_if(inputs,
                      [&](const auto& each) { return layout_.lengths.contains(each.name); });
        logic::Substitution written;
        for (std::size_t each = 0; each < formals.size(); ++each) {
            written[formals[each].name()] = part.heading->parameters[each].name();
            if (formals[each].is_input()) {
                inputs.push_back(formals[each].declaration);
            }
        }
        Block& block = parts_[position].checks;
        Checks checks(terms_, part.subject.home, *context_.prover, true);
        const Checks::Untested untested(terms_, inputs);
        for (const Declaration& input : inputs) {
            for (auto& [formula, test] : checks.of(input)) {
                if (!gives_its_length(input, formula)) {
                    block.push_back(effect(Operation::Require,
                                           logic::to_string(logic::substitute(formula, written)),
                                           {std::move(test)}));
                }
            }
        }
        std::vector<std::pair<Term, Term>> tests;
        for (const Term condition :
             position == 0 ? conditions_on(layout_.constants, item_.scope, true) : Terms()) {
            tests.emplace_back(condition, condition);
        }
        tests.append_range(part.tests);
        for (const auto& [shown, tested] : tests) {
            for (Checks::Check& check : checks.of(code_.own(tested))) {
                block.push_back(
                    effect(Operation::Require, logic::to_string(shown), {std::move(check.test)}));
            }
        }
        if (!context_.dialect.shares_values) {
            block.append_range(alias_checks_for(*parts_[position].routine));
        }
    }

    /// Whether the formula only says that the array has the length that was taken from it.
    [[nodiscard]] bool gives_its_length(const Declaration& array, Term formula) const {
        const auto source = layout_.lengths.find(array.domain.length().value_or(Term()));
        return source != layout_.lengths.end() && code_.own(source->second) == array.name &&
               formula == logic::conjuncts(array.domain.contains(array.name))[0];
    }

    void tidy(Routine& routine) {
        drop_dead_code(routine);
        assign_fields_declared_in(routine.body);
        separate_arguments(routine, context_.unit);
        place_variables(routine);
    }

    /// Those that the code reads, and those that the types of its inputs mention.
    Declarations constants_needed() {
        std::set<const Variable*> read;
        const auto note = [&](const Expression& each) { read.insert(each.variable); };
        Names needed;
        const auto add_type = [&](const Declaration& declared) {
            for (const Term term : engine::terms_of(declared.domain)) {
                needed.insert_range(names_read_by(term));
            }
        };
        for (const auto [part, callable] : std::views::zip(item_.parts, parts_)) {
            for (const Routine* routine : with_procedures(*callable.routine)) {
                each_expression_in(routine->body, note);
            }
            std::ranges::for_each(inputs_of(part), add_type);
        }
        Declarations constants;
        for (const Declaration& constant : layout_.constants | std::views::reverse) {
            if (needed.contains(constant.name) || read.contains(terms_.find(constant.name))) {
                constants.insert(constants.begin(), constant);
                add_type(constant);
            }
        }
        return constants;
    }

    const Blueprint& item_;
    const Layout& layout_;
    Context& context_;
    Class* made_; // null for a procedure
    std::vector<Callable> parts_;
    TermLowering terms_;
    CodeLowering code_;
    std::map<Term, Terms> given_; // what is known of each input at first
};

void describe(std::vector<std::string>& lines, const std::string& label, Term formula) {
    if (!formula.is(logic::Op::True)) {
        lines.push_back(label + ": " + logic::to_string(formula));
    }
}

/// The comment and the specification.
std::vector<std::string> documentation_for(const Part& part, const Declarations& constants,
                                           const Blueprint& item) {
    std::vector<std::string> lines = part.subject.comment;
    if (!lines.empty()) {
        lines.emplace_back();
    }
    Terms required = conditions_on(constants, item.scope, true);
    if (!constants.empty()) {
        lines.push_back("Given: " + logic::to_string(constants));
    }
    if (part.heading && !part.heading->parameters.empty()) {
        lines.push_back("Parameters: " + engine::to_string(part.heading->parameters));
    }
    required.append_range(std::views::keys(part.tests));
    describe(lines, "Requires", logic::conjunction(required));
    describe(lines, "Ensures", part.subject.stated.post());
    return lines;
}

struct Lowered {
    std::vector<Callable> parts;
    Class* made = nullptr;
};

Lowered lower_twice(const Blueprint& item, Context& context) {
    Context trial = context.for_trial();
    const Layout all{.constants = constants_in(item.scope, context.shapes), .is_trial = true};
    const Layout layout = ItemLowering(item, all, trial).findings();
    ItemLowering lowering(item, layout, context);
    for (const auto [part, callable] : std::views::zip(item.parts, lowering.parts())) {
        callable.routine->documentation = documentation_for(
            part, &part == item.parts.data() ? layout.constants : Declarations(), item);
    }
    return {std::move(lowering.parts()), lowering.made()};
}

} // namespace

Callable lower_procedure(const engine::ProcedurePtr& item, const Specialisation& wanted,
                         Context& context) {
    const auto built = item->origin->item->built(*context.prover);
    const engine::Body& body = built->bodies[0];
    Part part{subject_of(item->name, body), item};
    part.subject.stated = item->introduced;
    part.subject.comment = context.linker->comment_above(item->origin->item->file(), body.line);
    for (const Term conjunct : logic::conjuncts(item->introduced.pre())) {
        part.tests.emplace_back(conjunct, conjunct);
    }
    const Blueprint blueprint{.scope = body.scope,
                              .wanted = wanted,
                              .shared_modules = {std::from_range, body.scope.modules()},
                              .parts = {part}};
    return lower_twice(blueprint, context).parts[0];
}

ModuleClass lower_module(const engine::ImplementationPtr& implementation,
                         const Specialisation& wanted, Context& context) {
    const engine::ModuleInterface& module = *implementation->module;
    Linker& linker = *context.linker;
    const auto abstract = module.item->built(*context.prover);
    const auto concrete = implementation->item->built(*context.prover);
    Blueprint blueprint{implementation->scope, wanted, engine::with_those_used(module.uses),
                        implementation->own_modules, implementation->variables};
    blueprint.wanted.classes =
        linker.classes_for(blueprint.own_modules, blueprint.scope, wanted.types, wanted.classes);
    for (const auto [position, body] : std::views::enumerate(concrete->bodies)) {
        const engine::ProcedurePtr heading =
            position > 0 ? module.procedures[position - 1] : nullptr;
        Part& part = blueprint.parts.emplace_back(
            subject_of(engine::unqualified(heading ? heading->name : module.id.name), body),
            heading);
        part.subject.stated = heading
                                  ? heading->introduced
                                  : engine::Program::specification({}, Term(), module.initially);
        if (const int line = abstract->bodies[position].line; line != abstract->item.line) {
            part.subject.comment = linker.comment_above(module.item->file(), line);
        }
        for (const Term conjunct : logic::conjuncts(part.subject.stated.pre())) {
            part.tests.emplace_back(conjunct, concrete_test_for(conjunct, *implementation,
                                                                body.scope, *context.prover));
        }
    }
    auto [parts, made] = lower_twice(blueprint, context);
    made->name = engine::unqualified(module.id.name);
    made->documentation = linker.comment_above(module.item->file(), abstract->item.line);
    if (!module.variables.empty()) {
        made->documentation.insert(made->documentation.end(), made->documentation.empty() ? 0 : 1,
                                   "");
        made->documentation.push_back("State: " + logic::to_string(module.variables));
    }
    describe(made->documentation, "Invariant", module.invariant);
    if (implementation->item != module.item) {
        made->representation =
            linker.comment_above(implementation->item->file(), concrete->item.line);
        made->representation.push_back("Refinement: " + implementation->name);
        describe(made->representation, "Coupling", implementation->representation.coupling);
    }
    for (const logic::Type parameter :
         wanted.types.empty() ? module.id.types : std::vector<logic::Type>()) {
        made->parameters.push_back(parameter.name());
    }
    complete_class(*made, parts, context.unit);
    return {
        made, module.id.types, !wanted.types.empty(), parts[0], {parts.begin() + 1, parts.end()}};
}

} // namespace uriel::codegen
