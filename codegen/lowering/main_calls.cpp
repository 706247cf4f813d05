// The entry point of a class: `capacity=3 push x=1 pop` makes an object and calls two methods.
#include "codegen/lowering/checks.hpp"
#include "codegen/lowering/entry.hpp"
#include "logic/terms/build.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::codegen {

using logic::Declaration;
using logic::Term;

namespace {

class CallsLowering {
public:
    CallsLowering(const std::string& name, const engine::Implementation& implementation,
                  const Classes& classes, Context& context)
        : module_(*implementation.module), classes_(classes),
          subject_{.home = implementation.scope},
          main_(context.unit.routines.emplace_back(Routine::Kind::Main, name)),
          terms_(context, main_, nullptr), code_(subject_, terms_, {}) {}

    Routine& lower(std::span<const engine::ModulePtr> modules) {
        read_constants();
        code_.make_objects(modules, classes_, main_.body);
        Statement calls{Statement::Kind::Loop};
        std::string usage = "a call starts with one of:";
        Variable* object = main_.body.back().targets[0].variable;
        for (const auto [heading, method] :
             std::views::zip(module_.procedures, classes_.at(module_.id.name)->methods)) {
            const std::string name = engine::unqualified(heading->name);
            calls.values.push_back({.operation = Operation::IsCalled, .text = name});
            calls.blocks.push_back(call_of(*heading, method, object));
            usage += " " + name;
        }
        if (!calls.values.empty()) {
            main_.body.push_back(std::move(calls));
        }
        main_.body.push_back(effect(Operation::Refuse, usage, {{Operation::IsCalled}}));
        return main_;
    }

private:
    /// Null unless a constructor takes it. One may hold it in a word.
    [[nodiscard]] const Shape* shape_taken(Term constant) const {
        const Shape* found = nullptr;
        for (const ModuleClass* served : std::views::values(classes_)) {
            const Callable& made = served->constructor;
            const auto formals = made.routine->parameters | std::views::drop(made.modules.size());
            for (const auto [name, formal] : std::views::zip(made.constants, formals)) {
                if (name == constant && (found == nullptr || !found->width.is_word())) {
                    found = &formal.variable->shape;
                }
            }
        }
        return found;
    }

    void read(Variable* variable, const Shape& shape, const logic::Domain& domain, Block& block) {
        variable->shape = before_tests(shape, domain, terms_.context().shapes);
        block.push_back(declaration(
            variable, {.operation = Operation::Argument, .shape = shape, .text = variable->name}));
    }

    /// Each input comes under its own name, and as it was written.
    void check(const std::vector<std::pair<Declaration, Declaration>>& inputs, Term required,
               Block& block) {
        block.push_back(effect(Operation::FinishCall, ""));
        Checks checks(terms_, subject_.home, *terms_.context().prover, false);
        for (const auto& [own, written] : inputs) {
            block.push_back(effect(Operation::Demand, written.name.name()));
            for (Checks::Check& each : checks.of(own)) {
                block.push_back(effect(Operation::Refuse,
                                       "`" + written.name.name() + "` is not in " +
                                           logic::to_string(written.domain),
                                       {std::move(each.test)}));
            }
        }
        for (const Term conjunct : logic::conjuncts(required)) {
            for (Checks::Check& each : checks.of(code_.own(conjunct))) {
                block.push_back(
                    effect(Operation::Require, logic::to_string(conjunct), {std::move(each.test)}));
            }
        }
    }

    /// It takes those that only the specification speaks of too, as `uriel run` would.
    void read_constants() {
        std::vector<std::pair<Declaration, Declaration>> inputs;
        logic::Terms names;
        for (const Declaration& constant :
             engine::semantics::declared_in(subject_.home, engine::Role::Constant)) {
            if (const Shape* shape = shape_taken(constant.name)) {
                read(code_.introduce(constant), *shape, constant.domain, main_.body);
                inputs.emplace_back(constant, constant);
                names.push_back(constant.name);
            } else {
                main_.body.push_back(effect(Operation::Ignore, constant.name.name()));
            }
        }
        const auto space = engine::semantics::input_space(subject_.home, Term(), names);
        check(inputs, logic::conjunction(space.conditions), main_.body);
    }

    Block call_of(const engine::Procedure& heading, const Callable& method, Variable* object) {
        Block block;
        Block shown;
        Statement call{
            .kind = Statement::Kind::Call, .routine = method.routine, .receiver = object};
        std::vector<std::pair<Declaration, Declaration>> inputs;
        code_.turn_to(subject_);
        for (const auto [parameter, formal] : std::views::zip(heading.parameters, method.formals)) {
            const Declaration own = code_.parameter(parameter.declaration);
            Variable* variable = terms_.find(own.name);
            variable->shape = formal->shape;
            if (parameter.is_input()) {
                read(variable, formal->shape, own.domain, block);
                inputs.emplace_back(own, parameter.declaration);
            }
            (parameter.is_input() ? call.values : call.targets).push_back(Expression::of(variable));
            if (parameter.is_output()) {
                shown.push_back(effect(Operation::Supply, variable->name));
                shown.push_back(
                    effect(Operation::Show, variable->name, {Expression::of(variable)}));
            }
        }
        check(inputs, heading.introduced.pre(), block);
        for (const Expression& result : call.targets) {
            block.push_back(declaration(result.variable));
        }
        block.push_back(std::move(call));
        block.append_range(std::move(shown));
        return block;
    }

    const engine::ModuleInterface& module_;
    const Classes& classes_;
    Subject subject_;
    Routine& main_;
    TermLowering terms_;
    CodeLowering code_;
};

} // namespace

Routine& lower_main(const std::string& name, const engine::Implementation& implementation,
                    const Classes& classes, Context& context) {
    return CallsLowering(name, implementation, classes, context)
        .lower(engine::with_those_used({&implementation.module, 1}));
}

} // namespace uriel::codegen
